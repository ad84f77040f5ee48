// Two cursors move in opposite directions, to copy backwards.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DINDEX
// RUN: %true %s --engine summary
// RUN: %false %s -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static void copy_reversed(int *to, const int *end, size_t count) {
  while (count--)
    *to++ = *--end;
}

int main(void) {
  int n = length();
  int *a = malloc(n * sizeof *a), *b = malloc(n * sizeof *b);
  fill(a, n);
#if HELPER
  copy_reversed(b, a + n, n - OFF);
#elif INDEX
  for (int from = OFF, to = n - 1 - OFF; from < n; from++, to--)
    b[to] = a[from];
#else
  for (int *from = a, *to = b + n; to > b + OFF; from++)
    *--to = *from;
#endif
  for (int i = 0; i < n; i++)
    assert(b[i] == a[n - 1 - i]);
  free(a);
  free(b);
}
