#include <cardinal.h>

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 < n && n < 1000);
  int cells[n];
  long long before = 0, after = 0;
  for (int i = 0; i < n; i++)
    before += cells[i];
  while (__VERIFIER_nondet_int()) {
    int from = __VERIFIER_nondet_int(), to = __VERIFIER_nondet_int();
    __VERIFIER_assume(0 <= from && from < to && to < n);
    int saved = cells[from];
    cells[from] = cells[to];
    cells[to] = saved;
  }
  for (int i = 0; i < n; i++)
    after += cells[i];
  if (after != before)
    reach_error();
}
