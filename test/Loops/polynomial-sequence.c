// A polynomial in the size is carried through several loops.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine summary
// RUN: %false %s -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static void add_to_all(long long *p, int count, long long amount) {
  while (count-- > 0)
    *p++ += amount;
}

int main(void) {
  int n = between(1, 100000);
  long long a[n], sum = 0;
  for (int i = 0; i < n; i++)
    a[i] = 3;
  for (int i = 0; i < n; i++)
    sum += a[i];
#if HELPER
  add_to_all(a, n - OFF, sum);
#elif DOWN
  for (int i = n; i > OFF; i--)
    a[i - 1] = sum + a[i - 1];
#else
  for (int i = OFF; i < n; i++)
    a[i] += sum;
#endif
  sum = 0;
  for (int i = 0; i < n; i++)
    sum += a[i];
  assert(sum == 3LL * n * (n + 1));
}
