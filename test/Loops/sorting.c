// Sorting by exchanges: the invariants relate two cells.

// RUN: %true %s
// RUN: %true %s -DDOWN
// RUN: %true %s -DWHILE
// RUN: %true %s --engine guess
// RUN: %false %s -DWHILE -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static void order(int *low, int *high) {
  if (*low > *high) {
    int saved = *low;
    *low = *high;
    *high = saved;
  }
}

int main(void) {
  int n = length();
  int a[n];
  fill(a, n);
#if DOWN
  for (int end = n - 1; end > OFF; end--)
    for (int j = 0; j < end; j++)
      order(&a[j], &a[j + 1]);
#elif WHILE
  for (int i = 1; i < n; i++) {
    int value = a[i], j = i;
    while (j > OFF && a[j - 1] > value) {
      a[j] = a[j - 1];
      j--;
    }
    a[j] = value;
  }
#else
  for (int i = 0; i < n; i++)
    for (int j = i + 1 + OFF; j < n; j++)
      order(&a[i], &a[j]);
#endif
  for (int i = 0; i < n; i++)
    for (int j = i + 1; j < n; j++)
      assert(a[i] <= a[j]);
}
