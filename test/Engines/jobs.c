// A three-way partition gets the same verdict with any number of jobs.

// RUN: %true %s --jobs 1
// RUN: %true %s --jobs 2
// RUN: %true %s --jobs 3
// RUN: %false %s -DOFF=1 --jobs 2

#include "../Loops/Inputs/loops.h"

int main(void) {
  int n = length(), low = 0, next = 0, high = n - 1;
  int a[n];
  fill(a, n);
  while (next <= high) {
    int value = a[next];
    if (value < 0) {
      a[next++] = a[low];
      a[low++] = value;
    } else if (value <= OFF) {
      next++;
    } else {
      a[next] = a[high];
      a[high--] = value;
    }
  }
  for (int i = 0; i < n; i++)
    assert(i < low ? a[i] < 0 : i < next ? a[i] == 0 : a[i] > 0);
}
