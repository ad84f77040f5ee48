// A counter that starts again gives one formula for each residue.

// RUN: %true %s
// RUN: %true %s -DPOINTER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine guess
// RUN: %true %s -DPOINTER --engine fold
// RUN: %false %s -DDOWN -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

int main(void) {
  int n = length();
  int lane[n];
#if POINTER
  *lane = 0;
  for (int *p = lane + 1; p < lane + n; p++)
    *p = (p[-1] + 1) % (3 + OFF);
#elif DOWN
  int next = (n - 1) % 3, i = n;
  while (i--) {
    lane[i] = next;
    next = next == 0 ? 2 + OFF : next - 1;
  }
#else
  int next = 0;
  for (int i = 0; i < n; i++) {
    lane[i] = next;
    if (++next == 3 + OFF)
      next = 0;
  }
#endif
  for (int i = 0; i < n; i++)
    assert(lane[i] == i % 3);
}
