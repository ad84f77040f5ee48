// Permuting the cells keeps their sum.

// RUN: %true %s
// RUN: %true %s -DDOWN
// RUN: %true %s -DPOINTER
// RUN: %true %s --engine fold
// RUN: %false %s -DPOINTER -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static long long sum_of(const int *a, int n) {
  long long sum = 0;
  for (int i = 0; i < n; i++)
    sum += a[i];
  return sum;
}

static void exchange(int *x, int *y) {
  int saved = *x;
  *x = *y;
  *y = saved;
}

int main(void) {
  int n = length();
  int a[n];
  fill(a, n);
  long long before = sum_of(a, n);
#if DOWN
  int last = a[n - 1];
  for (int i = n - 1; i > OFF; i--)
    a[i] = a[i - 1];
  a[0] = last;
#elif POINTER
  for (int *low = a, *high = a + n - 1; low < high; low++, high--)
    exchange(low, high);
#else
  exchange(&a[between(0, n - 1)], &a[between(0, n - 1)]);
#endif
  assert(before == sum_of(a, n - OFF));
}
