// Each iteration writes two cells, to interleave two arrays.

// RUN: %true %s
// RUN: %true %s -DPOINTER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine summary
// RUN: %false %s -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

int main(void) {
  int n = length();
  int left[n], right[n], both[2 * n];
  fill(left, n);
  fill(right, n);
#if POINTER
  int *out = both;
  for (int i = 0; i < n - OFF; i++) {
    *out++ = left[i];
    *out++ = right[i];
  }
#elif DOWN
  int from = n, to = 2 * n;
  while (from > OFF) {
    from--;
    both[--to] = right[from];
    both[--to] = left[from];
  }
#else
  for (int i = 0; i < n - OFF; i++) {
    both[2 * i] = left[i];
    both[2 * i + 1] = right[i];
  }
#endif
  for (int i = 0; i < n; i++)
    assert(both[2 * i] == left[i] && both[2 * i + 1] == right[i]);
}
