// A key that was put in the array is found.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine summary
// RUN: %false %s -DHELPER -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static const int *find(const int *p, const int *end, int key) {
  while (p != end && *p != key)
    p++;
  return p;
}

int main(void) {
  int n = length(), key = any(), at = -1;
  int a[n];
  fill(a, n);
  a[between(0, n - 1)] = key;
#if HELPER
  at = find(a + OFF, a + n, key) - a;
#elif DOWN
  for (at = n - 1 - OFF; at >= 0; at--)
    if (a[at] == key)
      break;
#else
  for (int i = OFF; i < n && at < 0; i++)
    if (a[i] == key)
      at = i;
#endif
  assert(0 <= at && at < n && a[at] == key);
}
