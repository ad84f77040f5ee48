// Two passes over one array give the same sum.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine fold
// RUN: %false %s -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static long long sum_of(const int *p, const int *end) {
  long long sum = 0;
  while (p != end)
    sum += *p++;
  return sum;
}

int main(void) {
  int n = length();
  int a[n];
  fill(a, n);
  long long first = 0, second = 0;
  for (int i = 0; i < n; i++)
    first += a[i];
#if HELPER
  second = sum_of(a, a + n / 2) + sum_of(a + n / 2 + OFF, a + n);
#elif DOWN
  for (int i = n; i > OFF; i--)
    second = a[i - 1] + second;
#else
  for (int i = OFF; i < n; i++)
    second += a[i];
#endif
  assert(first == second);
}
