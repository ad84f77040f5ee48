// A loop nest over a matrix of any shape.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine summary
// RUN: %false %s -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static void number_row(int *row, int count, int first) {
  for (int c = 0; c < count - OFF; c++)
    row[c] = first - c;
}

int main(void) {
  int rows = between(1, 10000), columns = between(1, 10000);
  int m[rows][columns];
#if HELPER
  for (int r = 0; r < rows; r++)
    number_row(m[r], columns, r);
#elif DOWN
  int c = columns;
  while (c-- > OFF)
    for (int r = rows - 1; r >= 0; r--)
      m[r][c] = r - c;
#else
  for (int r = 0; r < rows; r++)
    for (int c = 0; c < columns - OFF; c++)
      m[r][c] = r - c;
#endif
  for (int r = 0; r < rows; r++)
    for (int c = 0; c < columns; c++)
      assert(m[r][c] == r - c);
}
