// qsort and bsearch, which call back into the program.

#include "Inputs/libc.h"

static int compare(const void *left, const void *right) {
  int x = *(const int *)left, y = *(const int *)right;
  return (x > y) - (x < y);
}

// RUN: %confirmed valid-deref %s wrong_size
void wrong_size(void) {
  int cells[4] = {3, 1, 2, 0};
  qsort(cells, 4, BUG ? sizeof(long long) : sizeof(int), compare);
}

// RUN: %confirmed valid-deref %s wrong_count
void wrong_count(void) {
  int cells[3] = {1, 2, 3}, key = 4;
  bsearch(&key, cells, 3 + BUG, sizeof(int), compare);
}
