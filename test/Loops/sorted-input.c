// In a sorted array, a search may skip cells and still miss no key.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine summary
// RUN: %false %s -DHELPER -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static int bisect(const int *a, int low, int high, int key) {
  while (low < high) {
    int middle = low + (high - low) / 2;
    if (a[middle] < key)
      low = middle + 1 + OFF;
    else
      high = middle;
  }
  return low;
}

int main(void) {
  int n = length(), key = any(), at = 0;
  int a[n];
  fill(a, n);
  for (int i = 1; i < n; i++)
    __VERIFIER_assume(a[i - 1] <= a[i]);
#if HELPER
  at = bisect(a, 0, n, key);
#elif DOWN
  for (at = n; at > OFF && a[at - 1] >= key;)
    at--;
#else
  while (at < n - OFF && a[at] < key)
    at++;
#endif
  for (int i = 0; i < n; i++)
    assert((i < at) == (a[i] < key));
}
