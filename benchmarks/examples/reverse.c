// Reverses an array in place, with two indexes that move towards each other.

#include <assert.h>

extern int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1)
    return 0;
  int a[n], before[n];
  for (int i = 0; i < n; i++)
    a[i] = before[i] = __VERIFIER_nondet_int();

  for (int left = 0, right = n - 1; left < right; left++, right--) {
    int saved = a[left];
    a[left] = a[right];
    a[right] = saved;
  }

  for (int i = 0; i < n; i++)
    assert(a[i] == before[n - 1 - i]);
  return 0;
}
