// Loops in sequence are proved at their real size, each from interpolants and
// without unwinding.
// RUN: %true --engine lazy --property unreach-call --stats %s \
// RUN:   | FileCheck %s --implicit-check-not lazy.path-refinements
// RUN: %unknown --engine lazy --property unreach-call --timeout 1 -DFIRST=1 %s

#include <cardinal.h>

#ifndef FIRST
#define FIRST 0
#endif
enum { Size = 2000000 };

int main(void) {
  int raw[Size], mirrored[Size], shifted[Size];
  int offset = __VERIFIER_nondet_int();
  // CHECK: pipeline.c:[[@LINE+1]]:{{.*}}for all {{.*}}raw[
  for (int i = 0; i < Size; i++)
    raw[i] = 3 * i;
  for (int i = 0; i < Size; i++)
    mirrored[Size - 1 - i] = raw[i];
  for (int i = FIRST; i < Size; i++)
    shifted[i] = mirrored[i];
  for (int i = 0; i < Size; i++)
    shifted[i] += offset;
  for (int i = 0; i < Size; i++)
    if (shifted[i] != 3 * (Size - 1 - i) + offset)
      reach_error();
}

// CHECK: lazy.covers{{[ :=]+[1-9]}}
// CHECK: lazy.interpolants{{[ :=]+[1-9]}}
// CHECK: lazy.refinements{{[ :=]+[1-9]}}
// CHECK: VERDICT: TRUE
