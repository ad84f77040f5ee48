// Bug: the early return loses the only pointer to the block.

#include <stdlib.h>

extern int __VERIFIER_nondet_int(void);

static int read_samples(int n) {
  int *samples = malloc(n * sizeof *samples);
  for (int i = 0; i < n; i++) {
    samples[i] = __VERIFIER_nondet_int();
    if (samples[i] < 0)
      return -1;
  }
  free(samples);
  return 0;
}

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1)
    return 0;
  return read_samples(n);
}
