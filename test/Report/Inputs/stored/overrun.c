#include <cardinal.h>

static void clear(int *cells, int last) {
  for (int i = 0; i <= last; i++)
    cells[i] = 0;
}

int main(void) {
  int cells[3], last = __VERIFIER_nondet_int();
  __VERIFIER_assume(last <= 3);
  clear(cells, last);
}
