// Bug: the index passes through 16 bits, so the cells from 65536 on are never
// set. No test on a short array shows it.

#include <assert.h>

#ifndef N
#define N 100000
#endif

int ready[N];

static void mark(unsigned short slot) { ready[slot] = 1; }

int main(void) {
  for (int i = 0; i < N; i++)
    mark(i);

  for (int i = 0; i < N; i++)
    assert(ready[i]);
  return 0;
}
