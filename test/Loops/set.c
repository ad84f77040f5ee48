// A value is added only if it is new, so all members differ.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine guess
// RUN: %false %s -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static int contains(const int *p, const int *end, int value) {
  for (; p < end; p++)
    if (*p == value)
      return 1;
  return 0;
}

int main(void) {
  int n = length(), size = 0;
  int set[n];
  for (int round = 0; round < n; round++) {
    int value = any();
#if HELPER
    int known = contains(set + OFF, set + size, value);
#elif DOWN
    int at = size - 1;
    while (at >= OFF && set[at] != value)
      at--;
    int known = at >= OFF;
#else
    int known = 0;
    for (int i = OFF; i < size; i++)
      if (set[i] == value)
        known = 1;
#endif
    if (!known)
      set[size++] = value;
  }
  for (int i = 0; i < size; i++)
    for (int j = 0; j < i; j++)
      assert(set[i] != set[j]);
}
