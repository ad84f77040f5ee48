#include <cardinal.h>

int main(void) {
  int n = __VERIFIER_nondet_int(), total = 0;
  __VERIFIER_assume(0 < n && n < 1000);
  for (int i = 0; i < n; i++)
    total += 2;
  if (total != 2 * n)
    reach_error();
}
