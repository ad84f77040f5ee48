// clang-format off
// This is before.c with code added ahead of each check, and much like it.
#include <assert.h>
#include <cardinal.h>

const char *greeting = "hello";

int get_next(int *a, int i) {
  return a[i + 1];
}

int get(int *a, int i)
{
    return a[ i ];
}

int main(void) {
  int t = __VERIFIER_nondet_int(), b[4];
  int a[4], k = __VERIFIER_nondet_int(), s = __VERIFIER_nondet_int();
  assert(b[0] != 1);
  assert(a[0] != 1);
  if (k == 3) reach_error();
  if (k == 2) reach_error();
  if (t)
    t += a[k];
  s += a[k];
  t /= a[1];
  s /= a[1];
  a[1] = __VERIFIER_nondet_int();
  s /= a[1];
  get_next(b, t);
  return get(a, s);
}
