// Counting the matches first gives the size that collecting them fills.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine fold
// RUN: %false %s -DHELPER -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static int count_positive(const int *p, int left) {
  int count = 0;
  for (; left > 0; left--)
    count += *p++ > OFF;
  return count;
}

int main(void) {
  int n = length(), count = 0, used = 0;
  int a[n], kept[n];
  fill(a, n);
#if HELPER
  count = count_positive(a, n);
#elif DOWN
  for (int i = n - 1; i >= 0; i--)
    count = a[i] > OFF ? count + 1 : count;
#else
  for (int i = 0; i < n; i++)
    if (a[i] > OFF)
      count++;
#endif
  for (int i = 0; i < n; i++)
    if (a[i] > 0)
      kept[used++] = a[i];
  assert(used == count);
}
