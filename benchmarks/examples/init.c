// Fills an array with one value. Set the size with -DN=...

#include <assert.h>

extern int __VERIFIER_nondet_int(void);

#ifndef N
#define N 100000
#endif

int main(void) {
  int a[N];
  int value = __VERIFIER_nondet_int();
  for (int i = 0; i < N; i++)
    a[i] = value;

  for (int i = 0; i < N; i++)
    assert(a[i] == value);
  return 0;
}
