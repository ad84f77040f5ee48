// The loop bound is hidden behind the counter, be it a variable or a numeral.
// RUN: %true --engine lazy --property unreach-call -DSIZE=n %s
// RUN: %true --engine lazy --property unreach-call -DSIZE=500000 %s

#include <cardinal.h>

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(n > 0);
  int weight[SIZE], total = 0;
  for (int i = 0; i < SIZE; i++)
    weight[i] = 3;
  for (int i = 0; i < SIZE; i++)
    total += weight[i];
  if (total != 3 * SIZE)
    reach_error();
}
