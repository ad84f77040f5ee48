// Cells that are set at random bound their sum, piece by piece.

// RUN: %true %s
// RUN: %true %s --engine fold
// RUN: %false %s -DOFF=1

#include "../Loops/Inputs/loops.h"

int main(void) {
  int n = between(1, 1000), marks = 0;
  char seen[n][n];
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      seen[i][j] = 0;
  while (any()) {
    int i = between(0, n - 1), j = between(0, n - 1);
    if (i < j + OFF)
      seen[i][j] = 1;
  }
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      marks += seen[i][j];
  assert(2 * marks <= n * (n - 1));
}
