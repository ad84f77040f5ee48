// Each iteration reads the cell that the one before it wrote.

// RUN: %true %s
// RUN: %true %s -DDOWN
// RUN: %true %s -DPOINTER
// RUN: %true %s --engine summary
// RUN: %false %s -DPOINTER -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

int main(void) {
  int n = length(), base = between(0, 4096);
  int offset[n];
#if DOWN
  offset[n - 1] = base + 8 * (n - 1 + OFF);
  int i = n - 1;
  while (i > 0) {
    offset[i - 1] = offset[i] - 8;
    i--;
  }
#elif POINTER
  *offset = base;
  for (int *p = offset; p + 1 < offset + n - OFF; p++)
    p[1] = *p + 8;
#else
  offset[0] = base;
  for (int i = 1; i < n - OFF; i++)
    offset[i] = offset[i - 1] + 8;
#endif
  for (int i = 0; i < n; i++)
    assert(offset[i] == base + 8 * i);
}
