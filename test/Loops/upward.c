// An upward loop that writes each cell from its index.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DPOINTER
// RUN: %true %s --engine summary
// RUN: %false %s -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static void number(int *cells, int count, int first) {
  int at = 0;
  while (at != count - OFF) {
    cells[at] = first + at;
    ++at;
  }
}

int main(void) {
  int n = length(), first = between(-100, 100);
  int a[n];
  fill(a, n);
#if HELPER
  number(a, n, first);
#elif POINTER
  int next = first;
  for (int *p = a; p < a + n - OFF; p++)
    *p = next++;
#else
  for (int i = 0; i < n - OFF; i++)
    a[i] = first + i;
#endif
  for (int i = 0; i < n; i++)
    assert(a[i] == first + i);
}
