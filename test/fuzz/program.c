// The program against which fuzzed hints and certificates are read.
#include <cardinal.h>

struct pair {
  int low, high;
};

int main(void) {
  int n = __VERIFIER_nondet_int(), a[100], b[100], grid[4][4] = {0};
  struct pair range = {0, n};
  __VERIFIER_assume(0 < n && n < 100);
  int *p = b;
  for (int i = 0; i < n; i++)
    *p++ = a[i];
  if (b[n - 1] != a[n - 1] || grid[1][range.low] != 0)
    reach_error();
}
