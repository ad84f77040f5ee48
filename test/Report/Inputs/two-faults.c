#include <cardinal.h>

int main(void) {
  int n = __VERIFIER_nondet_int(), cells[4];
  for (int i = 0; i < n && i < 4; i++)
    cells[i] = i;
  if (n == 4)
    cells[n] = 0;
  if (n == 3)
    reach_error();
  if (n > 0 && cells[0] != 0)
    reach_error();
}
