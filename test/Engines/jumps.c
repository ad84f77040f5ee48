// Cursors and sums that do not advance step by step.

// RUN: %true %s -DBISECT
// RUN: %true %s -DBORDERS
// RUN: %true %s
// RUN: %false %s -DBISECT -DOFF=1

#include "../Loops/Inputs/loops.h"

int main(void) {
  int n = length();
  int a[n];
#if BISECT
  fill(a, n);
  for (int i = 1; i < n; i++)
    __VERIFIER_assume(a[i - 1] <= a[i]);
  int key = any();
  for (int low = 0, high = n; low < high;) {
    int middle = low + (high - low) / 2;
    if (a[middle] == key)
      return 0;
    if (a[middle] < key)
      low = middle + 1 + OFF;
    else
      high = middle;
  }
  for (int i = 0; i < n; i++)
    assert(a[i] != key);
#elif BORDERS
  // The failure function of Knuth, Morris and Pratt stays in bounds.
  int border[n];
  fill(a, n);
  border[0] = 0;
  for (int i = 1, k = 0; i < n; i++) {
    while (k > 0 && a[i] != a[k])
      k = border[k - 1];
    border[i] = k += a[i] == a[k];
  }
#else
  // The best sum of a run that ends here does not overflow.
  for (int i = 0; i < n; i++)
    a[i] = between(-999, 999);
  int run = 0;
  for (int i = 0; i < n; i++)
    run = run > 0 ? run + a[i] : a[i];
  return run;
#endif
}
