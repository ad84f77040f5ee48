// Finds where the largest cell is.

#include <assert.h>

extern int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1)
    return 0;
  int a[n];
  for (int i = 0; i < n; i++)
    a[i] = __VERIFIER_nondet_int();

  int best = 0;
  for (int i = 1; i < n; i++)
    if (a[i] > a[best])
      best = i;

  for (int i = 0; i < n; i++)
    assert(a[i] <= a[best]);
  return 0;
}
