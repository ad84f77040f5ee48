// The minimum and the maximum do not depend on the order of the pass.

// RUN: %true %s
// RUN: %true %s -DPOINTER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine fold
// RUN: %false %s -DDOWN -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static void widen(int value, int *least, int *most) {
  *least = value < *least ? value : *least;
  *most = value > *most ? value : *most;
}

int main(void) {
  int n = length();
  int a[n];
  fill(a, n);
  int min = a[0], max = a[0], least = a[0], most = a[0];
  for (int i = 1; i < n; i++) {
    if (a[i] < min)
      min = a[i];
    if (a[i] > max)
      max = a[i];
  }
#if POINTER
  for (int *p = a; p < a + n - OFF; p++)
    widen(*p, &least, &most);
#elif DOWN
  int i = n - OFF;
  while (i--)
    widen(a[i], &least, &most);
#else
  for (int i = 1; i < n - OFF; i++)
    widen(a[i], &least, &most);
#endif
  assert(min == least && max == most);
}
