// A copy that stops at the first negative cell.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DWHILE
// RUN: %true %s --engine summary
// RUN: %false %s -DWHILE -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static int take(int *to, const int *from, int count) {
  for (const int *p = from; p < from + count; p++) {
    if (*p < OFF)
      return p - from;
    *to++ = *p;
  }
  return count;
}

int main(void) {
  int n = length(), taken = 0;
  int a[n], b[n];
  fill(a, n);
#if HELPER
  taken = take(b, a, n);
#elif WHILE
  while (taken < n && a[taken] >= OFF) {
    b[taken] = a[taken];
    taken++;
  }
#else
  for (; taken < n; taken++) {
    if (a[taken] < OFF)
      break;
    b[taken] = a[taken];
  }
#endif
  assert(taken == n || a[taken] < 0);
  for (int i = 0; i < taken; i++)
    assert(b[i] == a[i] && b[i] >= 0);
}
