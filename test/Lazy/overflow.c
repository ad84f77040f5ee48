// A bound on every cell rules out an overflow in a later loop.
// RUN: %true --engine lazy --property no-overflow %s
// RUN: %false --engine lazy --property no-overflow -DMOST=2000000000 %s \
// RUN:   | FileCheck %s

#include <cardinal.h>

#ifndef MOST
#define MOST 1000
#endif

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 < n && n < 1000000);
  int level[n], doubled[n];
  for (int i = 0; i < n; i++) {
    int sample = __VERIFIER_nondet_int();
    level[i] = sample < 0 ? 0 : sample > MOST ? MOST : sample;
  }
  for (int i = 0; i < n; i++)
    doubled[i] = 2 * level[i];
}

// CHECK: VERDICT: FALSE(no-overflow)
