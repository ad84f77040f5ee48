// clang-format off
#include <assert.h>
#include <cardinal.h>

int get(int *a, int i) {
  return a[i];
}

int main(void) {
  int a[4], k = __VERIFIER_nondet_int(), s = __VERIFIER_nondet_int();
  assert(a[0] != 1);
  if (k == 2) reach_error();
  s += a[k];
  s /= a[1];
  a[1] = __VERIFIER_nondet_int();
  s /= a[1];
  return get(a, s);
}
