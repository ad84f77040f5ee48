// Neighbouring cells differ by a bounded, unknown step.

// RUN: %true %s
// RUN: %true %s -DDOWN
// RUN: %true %s -DPOINTER
// RUN: %true %s --property unreach-call --engine summary
// RUN: %true %s --property unreach-call --engine summary -DDOWN
// RUN: %true %s --property unreach-call --engine guess -DPOINTER
// RUN: %false %s -DPOINTER -DOFF=1 | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)

#include "Inputs/loops.h"

int main(void) {
  int n = length();
  int time[n];
#if DOWN
  time[n - 1] = 0;
  for (int i = n - 2; i >= 0; i--)
    time[i] = time[i + 1] - between(1 - OFF, 60);
#elif POINTER
  int now = 0;
  for (int *p = time; p < time + n; p++) {
    *p = now;
    now += between(1 - OFF, 60);
  }
#else
  time[0] = 0;
  for (int i = 1; i < n; i++)
    time[i] = time[i - 1] + between(1 - OFF, 60);
#endif
  for (int i = 0; i + 1 < n; i++)
    assert(time[i] < time[i + 1] && time[i + 1] - time[i] <= 60);
}
