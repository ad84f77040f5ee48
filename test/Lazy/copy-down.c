// A downward copy is proved by a label over diff, with no quantifier.
// RUN: %true --engine lazy --property unreach-call --stats %s | FileCheck %s

#include <cardinal.h>

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(n > 0);
  int from[n], to[n];
  // CHECK: copy-down.c:[[@LINE+1]]:{{.*}}invariant: {{.*}}diff({{from, to|to, from}})
  for (int i = n - 1; i >= 0; i--)
    to[i] = from[i];
  for (int j = 0; j < n; j++)
    if (to[j] != from[j])
      reach_error();
}

// CHECK: lazy.diff-labels
// CHECK: VERDICT: TRUE
