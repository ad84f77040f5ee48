// A parity word follows the update of one cell.

// RUN: %true %s
// RUN: %true %s -DHELPER
// RUN: %true %s --engine fold
// RUN: %false %s -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

static unsigned parity_of(const unsigned *p, size_t count) {
  unsigned parity = 0;
  while (count--)
    parity ^= *p++;
  return parity;
}

int main(void) {
  int n = length(), at = between(0, n - 1);
  unsigned a[n], parity = 0, again = 0, value = any();
  for (int i = 0; i < n; i++)
    a[i] = any();
  for (int i = 0; i < n; i++)
    parity ^= a[i];
  parity ^= a[at] ^ value;
  a[at] = value;
#if HELPER
  again = parity_of(a, n - OFF);
#else
  for (int i = OFF; i < n; i++)
    again ^= a[i];
#endif
  assert(parity == again);
}
