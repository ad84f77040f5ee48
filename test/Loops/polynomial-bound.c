// Steps of at most n keep every position below a product.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DWHILE
// RUN: %true %s --engine fold
// RUN: %true %s -DHELPER --engine guess
// RUN: %false %s -DWHILE -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static long long advance(long long from, int most) {
  return from + between(0, most);
}

int main(void) {
  int n = length();
  long long position[n];
  position[0] = 0;
#if HELPER
  for (long long *p = position + 1; p != position + n; p++)
    *p = advance(p[-1], n + OFF);
#elif WHILE
  long long here = 0;
  int i = 0;
  while (++i < n) {
    if (any())
      here += n + OFF;
    position[i] = here;
  }
#else
  for (int i = 1; i < n; i++)
    position[i] = position[i - 1] + (any() ? n + OFF : 1);
#endif
  for (long long i = 0; i < n; i++)
    assert(position[i] <= i * n);
}
