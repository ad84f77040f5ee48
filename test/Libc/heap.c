// The allocators of POSIX and BSD.

#include "Inputs/libc.h"

// RUN: %confirmed valid-deref %s aligned
// RUN: %confirmed valid-deref %s aligned --strict
void aligned(void) {
  void *block;
  if (posix_memalign(&block, 16, 32) == 0) {
    ((char *)block)[between(0, 31 + BUG)] = 0;
    free(block);
  }
}

// RUN: %confirmed valid-deref %s aligned_fails --strict
void aligned_fails(void) {
  void *block = NULL;
  if (posix_memalign(&block, 16, 32) == 0 || BUG)
    *(char *)block = 0;
  free(block);
}

// RUN: %confirmed valid-deref %s resized
void resized(void) {
  int n = between(1, 100), *cells = reallocarray(NULL, n, sizeof *cells);
  cells[n - 1 + BUG] = 0;
  free(cells);
}
