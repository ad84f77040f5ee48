// REQUIRES: z3
// RUN: %unknown --engine none --emit-chc %t.smt2 -DLAST='i < n' %s
// RUN: z3 %t.smt2 | FileCheck %s --check-prefix SAFE
// RUN: FileCheck %s < %t.smt2
// RUN: %unknown --engine none --emit-chc %t.smt2 -DLAST='i <= n' %s
// RUN: z3 %t.smt2 | FileCheck %s --check-prefix UNSAFE

// A check outside the property ends the run and is no error.
// RUN: %unknown --engine none --emit-chc %t.smt2 -DLAST='i <= n' --property unreach-call %s
// RUN: z3 %t.smt2 | FileCheck %s --check-prefix SAFE

// Spacer gives up at once on a division by a variable.
// RUN: %unknown --engine none --emit-chc %t.smt2 -DLAST='i < n && n / (i + 1) > 0' %s
// RUN: FileCheck %s --implicit-check-not '(div' --implicit-check-not '(mod' < %t.smt2

// SAFE: {{^sat$}}
// UNSAFE: {{^unsat$}}
// CHECK: (set-logic HORN)
// CHECK: (declare-fun at1 ({{.*}}(Array Int Int){{.*}}) Bool)

#include <cardinal.h>

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 < n && n < 1000);
  int a[n];
  for (int i = 0; LAST; i++) {
    a[i] = i & n;
    if (i == n || a[0] < 0)
      reach_error();
  }
}
