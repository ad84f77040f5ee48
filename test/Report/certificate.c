// REQUIRES: cvc5, z3
// RUN: %true --certificate %t.smt2 --harness %t.none %s
// RUN: not test -e %t.none
// RUN: %S/Inputs/all-unsat %t.smt2

// The path, comments and line numbers do not matter.
// RUN: (echo "/* moved */"; echo; cat %s) > %t.moved.c
// RUN: %true --check-certificate %t.smt2 %t.moved.c

// A change does, even one that leaves the program correct.
// RUN: %unknown --check-certificate %t.smt2 -DSTART=1 %s | FileCheck %s
// RUN: %unknown --check-certificate %t.smt2 -DMOST=999 %s | FileCheck %s
// CHECK: VERDICT: UNKNOWN (certificate rejected: the program has changed

// RUN: sed 's/^(assert (not/(assert (and/' %t.smt2 > %t.edited.smt2
// RUN: %unknown --check-certificate %t.edited.smt2 %s | FileCheck %s --check-prefix EDITED
// EDITED: certificate rejected: it has been altered
// RUN: %expect 2 %cardinal --check-certificate %s %s

// A proof with nothing to show still has a query.
// RUN: echo "int main(void) { return 0; }" > %t.empty.c
// RUN: %true --certificate %t.smt2 %t.empty.c
// RUN: %S/Inputs/all-unsat %t.smt2

#include <assert.h>
#include <cardinal.h>

#ifndef START
#define START 0
#endif
#ifndef MOST
#define MOST 1000
#endif

int main(void) {
  // Names that a solver has a meaning for.
  int card = __VERIFIER_nondet_int(), store = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 < card && card <= MOST);
  int select[card], exp[card], total = 0;
  for (int i = START; i < card; i++) {
    __cardinal_invariant("0 <= i <= card && 2 * total == i * (i - 1), and "
                         "for all k in [0, i): exp[k] == (select[k] & store)");
    exp[i] = select[i] & store;
    total += i;
  }
  assert(2 * total == card * card - card);
  for (int i = 0; i < card; i++)
    assert(store < 0 || exp[i] <= store);
}
