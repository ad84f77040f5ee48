// Copies an array of a fixed size. The proof is the same for -DN=100000000.

#include <assert.h>

extern int __VERIFIER_nondet_int(void);

#ifndef N
#define N 100000
#endif

int src[N], dst[N];

int main(void) {
  for (int i = 0; i < N; i++)
    src[i] = __VERIFIER_nondet_int();

  for (int i = 0; i < N; i++)
    dst[i] = src[i];

  for (int i = 0; i < N; i++)
    assert(dst[i] == src[i]);
  return 0;
}
