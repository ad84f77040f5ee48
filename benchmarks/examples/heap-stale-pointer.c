// Bug: `last` still points into the old block after realloc.

#include <stdlib.h>

extern int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1 || n > 1000000)
    return 0;
  int *a = calloc(n, sizeof *a);
  int *last = &a[n - 1];

  a = realloc(a, 2 * n * sizeof *a);
  for (int i = n; i < 2 * n; i++)
    a[i] = *last;

  free(a);
  return 0;
}
