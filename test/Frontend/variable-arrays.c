// Clang's arithmetic for arrays of variable length is told from the program's.

#include "Inputs/common.h"

// The width of the program's own product may be negative.
// RUN: %pair unreach-call %s own_product --property unreach-call
void own_product(void) {
  lock();
  int cells[16] = {0}, *middle = cells + 8;
  long width = between(-2, 2), row = 2;
  (middle + row * width)[1] = 1;
  expect(!BUG || width >= 0);
}

// RUN: %pair valid-deref %s own_product_is_no_row
void own_product_is_no_row(void) {
  lock();
  int cells[16];
  long width = 2, row = between(0, 3);
  (cells + row * width)[9 + BUG] = 1;
}

// RUN: %pair valid-deref %s real_row
void real_row(void) {
  lock();
  int width = between(1, 9), cells[4][width];
  cells[1][width - 1 + BUG] = 1;
}

// An unsigned length is not negative, whatever its highest bit.
// RUN: %pair unreach-call %s narrow_length --property unreach-call
void narrow_length(void) {
  lock();
  int wide = between(1, 255);
  char cells[(unsigned char)wide];
  expect(sizeof cells < (BUG ? 128 : 256));
}

// RUN: %pair unreach-call %s unsigned_length --property unreach-call
void unsigned_length(unsigned length) {
  lock();
  char cells[length];
  expect(!BUG || length < 1U << 31);
}
