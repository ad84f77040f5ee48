// Bug: the maximum starts at 0, which is wrong when every cell is negative.

#include <assert.h>

extern int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1)
    return 0;
  int a[n];
  for (int i = 0; i < n; i++)
    a[i] = __VERIFIER_nondet_int();

  int max = 0;
  for (int i = 0; i < n; i++)
    if (a[i] > max)
      max = a[i];

  int occurs = 0;
  for (int i = 0; i < n; i++)
    if (a[i] == max)
      occurs = 1;
  assert(occurs);
  return 0;
}
