// Partitions in place: the cells between two cursors pass one of the loop's
// tests.

// RUN: %true %s --engine guess
// RUN: %true %s --engine guess -DTHREE_WAYS
// RUN: %false %s -DOFF=1

#include "../Loops/Inputs/loops.h"

static void swap(int *x, int *y) {
  int old = *x;
  *x = *y;
  *y = old;
}

int main(void) {
  int n = length(), low = 0;
  int a[n];
  fill(a, n);
  int pivot = a[n - 1];
#if THREE_WAYS
  for (int next = 0, high = n; next < high;)
    if (a[next] < pivot)
      swap(&a[low++], &a[next++]);
    else if (a[next] > pivot)
      swap(&a[next], &a[--high]);
    else
      next++;
#else
  for (int next = OFF; next < n - 1; next++)
    if (a[next] < pivot)
      swap(&a[low++], &a[next]);
  swap(&a[low], &a[n - 1]);
#endif
  for (int i = 0; i < n; i++)
    assert((i < low) == (a[i] < pivot));
}
