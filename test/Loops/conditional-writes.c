// Only the cells above a limit are written.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine summary
// RUN: %false %s -DHELPER -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static void clamp(int *cell, int limit) {
  if (*cell > limit + OFF)
    *cell = limit;
}

int main(void) {
  int n = length(), limit = between(0, 100);
  int a[n], old[n];
  for (int i = 0; i < n; i++)
    a[i] = old[i] = any();
#if HELPER
  for (int *p = a; p != a + n; p++)
    clamp(p, limit);
#elif DOWN
  for (int i = n; i--;) {
    if (a[i] <= limit + OFF)
      continue;
    a[i] = limit;
  }
#else
  for (int i = 0; i < n; i++)
    if (a[i] > limit + OFF)
      a[i] = limit;
#endif
  for (int i = 0; i < n; i++)
    assert(a[i] == (old[i] > limit ? limit : old[i]));
}
