// Cells are filled with inputs, and keep what was checked of each.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DWHILE
// RUN: %true %s --engine summary
// RUN: %true %s -DWHILE --engine guess
// RUN: %false %s -DHELPER -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static int read_digit(void) {
  int value = any();
  return value < 0 || value > 9 + OFF ? 0 : value;
}

int main(void) {
  int n = length();
  int digits[n];
#if HELPER
  for (int *p = digits + n; p > digits;)
    *--p = read_digit();
#elif WHILE
  int count = 0;
  while (count < n) {
    digits[count] = any();
    if (0 <= digits[count] && digits[count] <= 9 + OFF)
      count++;
  }
#else
  for (int i = 0; i < n; i++)
    digits[i] = between(0, 9 + OFF);
#endif
  for (int i = 0; i < n; i++)
    assert(0 <= digits[i] && digits[i] < 10);
}
