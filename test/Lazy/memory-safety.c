// Indexes that are stored in one array are in bounds for another.
// RUN: %true --engine lazy --property valid-memsafety %s
// RUN: %false --engine lazy --property valid-memsafety -DSLIP=1 %s \
// RUN:   | FileCheck %s

#include <cardinal.h>

#ifndef SLIP
#define SLIP 0
#endif

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 < n && n < 1000000);
  int data[n], chosen[n], count = 0;
  for (int i = 0; i < n; i++)
    if (__VERIFIER_nondet_int())
      chosen[count++] = i + SLIP;
  for (int j = 0; j < count; j++)
    // CHECK: memory-safety.c:[[@LINE+1]]:{{.*}}error
    data[chosen[j]] = 0;
}

// CHECK: VERDICT: FALSE(valid-deref)
