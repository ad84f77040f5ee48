// A triangular nest visits a quadratic number of pairs.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine summary
// RUN: %false %s -DHELPER -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static void visit(long long *pairs, int partners) {
  while (partners--)
    ++*pairs;
}

int main(void) {
  int n = length();
  long long pairs = 0, before[n];
  for (int i = 0; i < n; i++) {
    before[i] = pairs;
#if HELPER
    visit(&pairs, i + OFF);
#elif DOWN
    for (int j = n - 1; j >= n - i - OFF; j--)
      pairs++;
#else
    for (int j = 0; j < i + OFF; j++)
      pairs++;
#endif
  }
  for (long long i = 0; i < n; i++)
    assert(2 * before[i] == i * (i - 1));
}
