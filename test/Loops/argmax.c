// The result is the first index of the largest cell.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s -DHELPER --engine guess
// RUN: %false %s -DDOWN -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static const int *largest(const int *p, const int *end) {
  const int *best = p;
  while (++p < end)
    if (*p > *best)
      best = p;
  return best;
}

int main(void) {
  int n = length(), best = 0;
  int a[n];
  fill(a, n);
#if HELPER
  best = largest(a, a + n - OFF) - a;
#elif DOWN
  best = n - 1;
  for (int i = n - 2; i >= OFF; i--)
    if (a[i] >= a[best])
      best = i;
#else
  int max = a[0];
  for (int i = 1 + OFF; i < n; i++)
    if (a[i] > max) {
      max = a[i];
      best = i;
    }
#endif
  for (int i = 0; i < n; i++)
    assert(i < best ? a[i] < a[best] : a[i] <= a[best]);
}
