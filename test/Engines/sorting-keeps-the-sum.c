// Swaps change neither the sum of an array nor the bounds on its cells.

// RUN: %true %s | FileCheck %s
// CHECK: lemma:
// RUN: %false %s -DOFF=1

#include "../Loops/Inputs/loops.h"

int main(void) {
  int n = length(), before = 0, after = 0;
  int a[n];
  for (int i = 0; i < n; i++)
    a[i] = between(0, 9);
  for (int i = 0; i < n; i++)
    before += a[i];
  for (int pass = 0; pass < n; pass++)
    for (int j = 1; j < n; j++)
      if (a[j - 1] > a[j]) {
        int saved = a[j];
        a[j] = a[j - 1];
        a[j - 1] = saved + OFF;
      }
  for (int i = 0; i < n; i++)
    after += a[i];
  assert(before == after);
}
