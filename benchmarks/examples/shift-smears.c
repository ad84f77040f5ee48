// Bug: to make room at the front, the loop must run downwards. Running upwards,
// it spreads the first cell over the whole array.

#include <assert.h>

extern int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1)
    return 0;
  int a[n], before[n];
  for (int i = 0; i < n; i++)
    a[i] = before[i] = __VERIFIER_nondet_int();

  for (int i = 1; i < n; i++)
    a[i] = a[i - 1];

  for (int i = 1; i < n; i++)
    assert(a[i] == before[i - 1]);
  return 0;
}
