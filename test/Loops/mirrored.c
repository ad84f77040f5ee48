// Writes at arbitrary places keep each cell equal to its mirror image.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DPOINTER
// RUN: %true %s --engine guess
// RUN: %true %s -DPOINTER --engine summary
// RUN: %false %s -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static void set_both(int *first, int *last, int depth, int value) {
  first[depth] = value;
  last[-depth] = value;
}

int main(void) {
  int n = between(2, 1000000);
  int *a = calloc(n, sizeof *a);
#if HELPER
  for (int left = length(); left > 0; left--)
    set_both(a, a + n - 1 - OFF, between(0, n - 2), any());
#elif POINTER
  for (int *low = a, *high = a + n - 1 - OFF; low < high; low++, high--)
    *low = *high = any();
#else
  while (any()) {
    int at = between(0, n - 2);
    a[at] = a[n - 1 - OFF - at] = any();
  }
#endif
  for (int i = 0; i < n; i++)
    assert(a[i] == a[n - 1 - i]);
  free(a);
}
