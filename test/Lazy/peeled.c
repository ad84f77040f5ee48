// Where the first iteration differs, several nodes of one cut point stay
// uncovered, and the invariant is a disjunction of quantified labels.
// RUN: %true --engine lazy --property unreach-call %s

#include <cardinal.h>

int main(void) {
  int n = __VERIFIER_nondet_int(), drift = __VERIFIER_nondet_int();
  __VERIFIER_assume(n > 0);
  int step[n];
  for (int i = 0; i < n; i++)
    step[i] = 0;
  for (int i = 0; i < n; i++)
    drift = i == 0 ? 7 : drift - step[i];
  if (drift != 7)
    reach_error();
}
