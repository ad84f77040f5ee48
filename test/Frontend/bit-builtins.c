// The builtins on bits are exact.

// RUN: %true --entry sizes %s
// RUN: %false --entry sizes -DCLASSES=7 %s
// RUN: %true --entry swaps %s
// RUN: %true --entry known %s
// RUN: %false --entry finds_rotation %s | FileCheck %s
// CHECK: x = 2018915346

#include <assert.h>

#ifndef CLASSES
#define CLASSES 8
#endif

int sizes(unsigned char size) {
  int used[CLASSES] = {0};
  return size ? used[31 - __builtin_clz(size)] : 0;
}

void swaps(unsigned short x) {
  assert(__builtin_bswap16(x) == x % 256 * 256 + x / 256);
}

/// The values come through memory, so that clang does not fold them.
void known(void) {
  unsigned x[] = {0x00f01200, 36};
  assert(__builtin_clz(x[0]) == 8 && __builtin_ctz(x[0]) == 9);
  assert(__builtin_popcount(x[0]) == 6);
  assert(__builtin_bswap32(x[0]) == 0x0012f000);
  assert(__builtin_bitreverse32(x[0]) == 0x00480f00);
  assert(__builtin_rotateleft32(x[0], x[1]) == 0x0f012000);
  assert(__builtin_rotateright32(x[0], 12) == 0x20000f01);
  assert(__builtin_rotateright32(x[0], x[1] - 4) == x[0]);
}

void finds_rotation(unsigned x) {
  assert(__builtin_rotateleft32(x, 8) != 0x56341278);
}
