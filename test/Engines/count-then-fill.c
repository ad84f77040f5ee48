// A first pass counts what a second pass stores.

// RUN: %true %s --engine fold | FileCheck %s
// CHECK: loop invariant: {{.*}}others == sum(
// RUN: %false %s -DOFF=1

#include "../Loops/Inputs/loops.h"

int main(void) {
  int n = length(), count = 0, others = 0, next = 0;
  int a[n];
  fill(a, n);
  for (int i = 0; i < n; i++)
    count += a[i] > 0;
  int kept[count + 1];
  for (int i = 0; i < n; i++)
    if (a[i] > -OFF)
      kept[next++] = a[i];
    else
      others++;
  assert(next == count && count + others == n);
}
