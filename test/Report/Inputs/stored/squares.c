#include <cardinal.h>

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 < n && n < 1000);
  unsigned cells[n], x = 3;
  int i = 0;
  for (; i < n; i++)
    cells[i] = x = x * x + 2;
  if (i != n)
    reach_error();
  if (cells[n - 1] == 12345678)
    reach_error();
}
