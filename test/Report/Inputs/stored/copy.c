#include <cardinal.h>

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 < n && n < 1000);
  int from[n], to[n];
  for (int i = 0; i < n; i++)
    to[i] = from[i];
  for (int j = 0; j < n; j++)
    if (to[j] != from[j])
      reach_error();
}
