// The variables of a model are saved across a recursive call like any others.

// RUN: %true -DBUG=0 %s
// RUN: %false -DBUG=1 %s | FileCheck %s
// CHECK: VERDICT: FALSE(valid-deref)

#include <stdlib.h>
static int order(const void *a, const void *b) {
  return *(const int *)a < *(const int *)b;
}
static void sort_prefixes(int *cells, int count) {
  if (count < 2)
    return;
  qsort(cells, count + BUG, sizeof *cells, order);
  sort_prefixes(cells, count - 1);
  cells[0] = 0;
}
int main(void) {
  int cells[4] = {3, 1, 2, 0};
  sort_prefixes(cells, 4);
}
