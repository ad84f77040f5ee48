// The cells rise up to a peak and then fall: one formula for each region.

// RUN: %true %s
// RUN: %true %s -DDOWN
// RUN: %true %s -DPOINTER
// RUN: %true %s --engine fold
// RUN: %true %s -DDOWN --engine summary
// RUN: %false %s -DDOWN -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

int main(void) {
  int n = length(), peak = between(0, n - 1);
  int height[n];
#if DOWN
  height[peak] = 2 * peak;
  for (int i = peak; i > OFF; i--)
    height[i - 1] = height[i] - 2;
  for (int i = peak + 1; i < n; i++)
    height[i] = height[i - 1] - 1;
#elif POINTER
  int level = 0;
  for (int *p = height; p < height + n; p++) {
    *p = level;
    level += p < height + peak + OFF ? 2 : -1;
  }
#else
  height[0] = 0;
  for (int i = 1; i < n; i++)
    height[i] = i <= peak + OFF ? height[i - 1] + 2 : height[i - 1] - 1;
#endif
  for (int i = 0; i < n; i++)
    assert(height[i] == (i <= peak ? 2 * i : 3 * peak - i));
}
