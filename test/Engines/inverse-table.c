// The index of a write comes from a table with a closed form.

// RUN: %true %s --engine summary
// RUN: %false %s -DOFF=1

#include "../Loops/Inputs/loops.h"

int main(void) {
  int n = length();
  int to[n], from[n];
  for (int i = 0; i < n; i++)
    to[i] = n - 1 - i;
  for (int i = 0; i < n; i++)
    from[to[i]] = i > 0 ? i - OFF : 0;
  for (int i = 0; i < n; i++)
    assert(to[from[i]] == i);
}
