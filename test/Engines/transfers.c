// Random transfers keep mirrored cells in balance, which sampled runs reveal.

// RUN: %true %s --property unreach-call
// RUN: %false %s -DOFF=1 --property unreach-call

#include "../Loops/Inputs/loops.h"

int main(void) {
  int n = length();
  long long credit[n], debit[n], total = 0;
  for (int i = 0; i < n; i++)
    credit[i] = debit[i] = 0;
  do {
    int account = between(0, n - 1), amount = between(1, 5);
    credit[account] += amount;
    debit[n - 1 - account] -= amount + OFF;
  } while (any());
  for (int i = 0; i < n; i++)
    total += credit[i] + debit[i];
  assert(total == 0);
}
