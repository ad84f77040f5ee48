// A copy has the same hash as its original, though the step does not commute.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine fold
// RUN: %false %s -DHELPER -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static unsigned hash_of(const int *p, const int *end) {
  unsigned hash = 7;
  for (; p < end; p++)
    hash = hash * 31 + *p;
  return hash;
}

int main(void) {
  int n = length();
  int a[n], b[n];
  fill(a, n);
  unsigned original = 7, copy = 7;
  for (int i = 0; i < n; i++)
    original = original * 31 + a[i];
  for (int i = 0; i < n; i++)
    b[i] = a[i];
#if HELPER
  copy = hash_of(b, b + n - OFF);
#elif DOWN
  int left = n;
  while (left > OFF)
    copy = b[n - left--] + 31 * copy;
#else
  for (int i = OFF; i < n; i++)
    copy = copy * 31 + b[i];
#endif
  assert(original == copy);
}
