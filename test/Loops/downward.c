// A downward loop that moves every cell up by one.

// RUN: %true %s
// RUN: %true %s -DUNSIGNED
// RUN: %true %s -DPOINTER
// RUN: %true %s --engine summary
// RUN: %false %s -DUNSIGNED -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

int main(void) {
  int n = length();
  int a[n + 1], old[n];
  for (int i = 0; i < n; i++)
    a[i] = old[i] = any();
#if UNSIGNED
  for (size_t left = n; left-- > OFF;)
    a[left + 1] = a[left];
#elif POINTER
  int *p = a + n;
  while (p != a + OFF) {
    *p = p[-1];
    p--;
  }
#else
  for (int i = n; i > OFF; i--)
    a[i] = a[i - 1];
#endif
  for (int i = 0; i < n; i++)
    assert(a[i + 1] == old[i]);
}
