// The minimum occurs in the array, though no variable records where.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine fold
// RUN: %false %s -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static int occurs(const int *p, int left, int value) {
  for (; left > 0; left--)
    if (*p++ == value)
      return 1;
  return 0;
}

int main(void) {
  int n = length(), found = 0;
  int a[n];
  fill(a, n);
  int min = a[0];
  for (int i = 1; i < n; i++)
    if (a[i] < min)
      min = a[i];
#if HELPER
  found = occurs(a, n - OFF, min);
#elif DOWN
  int i = n;
  while (!found && i > OFF)
    found = a[--i] == min;
#else
  for (int i = OFF; i < n; i++)
    if (a[i] == min)
      found = 1;
#endif
  assert(found);
}
