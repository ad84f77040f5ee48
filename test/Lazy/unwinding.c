// With no linear invariant, the tree is unwound and labelled by sequence
// interpolants. A feasible path becomes the inputs of a replay.
// RUN: %true --engine lazy --property unreach-call --stats -DLIMIT=243 %s \
// RUN:   | FileCheck %s --check-prefix SAFE
// RUN: %false --engine lazy --property unreach-call -DLIMIT=242 %s \
// RUN:   | FileCheck %s --check-prefix BUG

#include <cardinal.h>

int main(void) {
  int product = 1;
  for (int i = 0; i < 5; i++)
    product = __VERIFIER_nondet_int() == i ? 3 * product : product;
  if (product > LIMIT)
    // BUG: unwinding.c:[[@LINE+1]]:{{.*}}error
    reach_error();
}

// SAFE: lazy.path-refinements
// BUG: VERDICT: FALSE(unreach-call)
