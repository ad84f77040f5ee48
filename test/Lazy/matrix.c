// Covers are forced through a nest of loops, with an index for each dimension.
// RUN: %true --engine lazy --property unreach-call %s

#include <cardinal.h>

enum { Rows = 700, Columns = 900 };

int main(void) {
  int image[Rows][Columns], clipped[Rows][Columns];
  for (int y = 0; y < Rows; y++)
    for (int x = 0; x < Columns; x++)
      clipped[y][x] = image[y][x] > 255 ? 255 : image[y][x];
  int y = __VERIFIER_nondet_int(), x = __VERIFIER_nondet_int();
  if (0 <= y && y < Rows && 0 <= x && x < Columns && clipped[y][x] > 255)
    reach_error();
}
