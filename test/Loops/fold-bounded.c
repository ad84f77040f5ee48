// A sum of bytes fits in an int up to the length at which it just fits.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s -DDOWN
// RUN: %true %s --engine fold
// RUN: %false %s -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static int sum_of(const unsigned char *p, const unsigned char *end) {
  int sum = 0;
  while (p < end)
    sum += *p++;
  return sum;
}

int main(void) {
  int n = between(1, __INT_MAX__ / 255), sum = 0;
  unsigned char bytes[n];
  for (int i = 0; i < n; i++)
    bytes[i] = any();
#if HELPER
  sum = sum_of(bytes, bytes + n);
#elif DOWN
  for (int i = n; i-- > 0;)
    sum += bytes[i];
#else
  for (int i = 0; i < n; i++)
    sum += bytes[i];
#endif
  assert(0 <= sum && sum <= 255 * n - OFF);
}
