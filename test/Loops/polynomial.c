// Running totals of the indexes are a polynomial in the index.

// RUN: %true %s
// RUN: %true %s -DPOINTER
// RUN: %true %s -DDOWN --stats | not grep prover.nonlinear
// RUN: %true %s --engine summary
// RUN: %false %s -DPOINTER -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

int main(void) {
  int n = length();
  long long total[n];
#if POINTER
  long long sum = 0, step = OFF, *p = total;
  while (p < total + n) {
    sum += step++;
    *p++ = sum;
  }
#elif DOWN
  total[n - 1] = (long long)n * (n - 1) / 2;
  for (int i = n - 1; i > 0; i--)
    total[i - 1] = total[i] - i + OFF;
#else
  total[0] = 0;
  for (int i = 1; i < n; i++)
    total[i] = total[i - 1] + i - OFF;
#endif
  for (long long i = 0; i < n; i++)
    assert(2 * total[i] == i * (i + 1));
}
