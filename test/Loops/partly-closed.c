// A hash with no closed form does not hide the copy in the same loop.

// RUN: %true %s
// RUN: %true %s -DPOINTER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine summary
// RUN: %false %s -DPOINTER -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static unsigned mix(unsigned hash, int value) {
  return (hash * hash) ^ (hash >> 3) ^ value;
}

int main(void) {
  int n = length();
  int a[n], b[n];
  unsigned hash = 17, trail[n];
  fill(a, n);
#if POINTER
  for (int *from = a, *to = b; from != a + n - OFF; from++, to++)
    hash = mix(hash, *to = *from);
#elif DOWN
  for (int i = n - 1; i >= OFF; i--) {
    b[i] = a[i];
    if (hash & 1)
      trail[i] = hash;
    hash = mix(hash, b[i]);
  }
#else
  for (int i = 0; i < n - OFF; i++) {
    trail[i] = hash = mix(hash, a[i]);
    b[i] = a[i];
  }
#endif
  for (int i = 0; i < n; i++)
    assert(b[i] == a[i]);
}
