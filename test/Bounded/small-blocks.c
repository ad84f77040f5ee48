// Where sizes wrap around, the inputs are those for which the blocks stay
// small, so that a harness can allocate them.

// RUN: %false --engine bounded --data-model ILP32 %s | sed -n 's/.*inputs: .*m = //p' > %t
// RUN: test "$(($(cat %t) % (1 << 30)))" -le "$((1 << 24))"

#include <stdlib.h>

extern unsigned __VERIFIER_nondet_uint(void);

int main(void) {
  unsigned n = __VERIFIER_nondet_uint(), m = __VERIFIER_nondet_uint();
  if (n < 99 || m < 99 || m % 8 != 3)
    return 0;
  int *first = malloc(sizeof(int) * n), *second = malloc(sizeof(int) * m);
  int cell = second[0] ? first[0] : 0;
  free(first);
  free(second);
  return cell;
}
