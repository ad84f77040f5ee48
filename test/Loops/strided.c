// A loop that writes every third cell, and leaves the others alone.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine summary
// RUN: %false %s -DDOWN -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static void mark(int *cells, int count, int step) {
  int at = 0;
  do {
    cells[at] = 1;
    at += step;
  } while (at < count - OFF);
}

int main(void) {
  int n = length();
  int *a = calloc(n, sizeof *a);
#if HELPER
  mark(a, n, 3);
#elif DOWN
  for (int k = (n - 1) / 3; k >= OFF; k--)
    a[3 * k] = 1;
#else
  for (int i = 0; i < n - OFF; i += 3)
    a[i] = 1;
#endif
  for (int i = 0; i < n; i++)
    assert(a[i] == (i % 3 == 0));
  free(a);
}
