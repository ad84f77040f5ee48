// Every iteration of the outer loop adds to the same cells.

// RUN: %true %s
// RUN: %true %s --engine fold
// RUN: %false %s -DOFF=1

#include "../Loops/Inputs/loops.h"

int main(void) {
  int n = length();
  int visits[n];
  for (int i = 0; i < n; i++)
    visits[i] = 0;
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i - OFF; j++)
      visits[j]++;
  for (int i = 0; i < n; i++)
    assert(visits[i] == n - i);
}
