// Integers have their C widths.
#include "Inputs/common.h"

// RUN: %pair unreach-call %s wrapping
void wrapping(unsigned u, unsigned char small) {
  lock();
  unsigned down = u - 1;
  expect(down + 1 == u);
  expect(u != 0 || (int)down == -1);
  expect(u != 1u << 31 || u * 2 == 0);
  signed char narrow = small;
  expect(narrow == (small < 128 ? small : small - 256));
  small += 200;
  expect(small >= 200 * BUG);
}

// RUN: %pair unreach-call %s division
void division(int x, unsigned u) {
  lock();
  expect(x / 4 * 4 + x % 4 == x);
  expect(x != -9 || (x / 4 == -2 && x % 4 == -1 && x >> 2 == -3));
  expect(x != -9 || (x / -4 == 2 && x % -4 == -1));
  expect(u != -9u || (u / 4 == 1073741821 && u % 4 == 3));
  expect(x % 2 == 0 || x % 2 == 1 || (!BUG && x % 2 == -1));
}

// RUN: %pair unreach-call %s masks
void masks(int x, unsigned u) {
  lock();
  expect((x & 7) >= 0 && (x & 7) < 8);
  expect((x & ~3) + (x & 3) == x);
  expect((x | 1) % 2 != 0 && ~x == -1 - x);
  expect((u >> 8 << 8) + (u & 0xff) == u);
  expect(x != 0x1234 || ((x ^ 0x0ff0) == 0x1dc4 && (x & 0xf0f0) == 0x1030));
  int count = between(0, 4);
  expect(1 << count <= 16 - BUG);
}

// RUN: %pair valid-deref %s bitwise
void bitwise(unsigned char x, unsigned char y) {
  lock();
  int table[256 - BUG];
  table[x & y & 15] = table[x ^ y] = 0;
  table[x | 255] = 0;
}

// RUN: %pair unreach-call %s comparisons
void comparisons(int x, long long wide) {
  lock();
  expect(x >= 0 || (unsigned)x > 2147483647u);
  expect((int)(long long)x == x);
  _Bool flag = wide;
  expect(flag == (wide != 0));
  expect(!BUG || wide != 1LL << 32 || (int)wide != 0);
}

// RUN: %pair unreach-call %s model --data-model ILP32
// RUN: %false --entry model --data-model LP64 %s
void model(unsigned long x) {
  lock();
  assume(x == 0xffffffff);
  expect(x + 1 == BUG && sizeof(void *) == 4);
}

// RUN: %pair no-overflow %s sum --property no-overflow
int sum(int a, int b) {
  lock();
  assume(0 <= a && a <= b);
  short narrowed = a;
  return BUG ? (a + b) / 2 : a + (b - a) / 2 + 0 * narrowed;
}

// RUN: %pair no-overflow %s folded
int folded(void) {
  lock();
  return 2147483646 + 1 + BUG;
}

// RUN: %pair no-overflow %s shifted
int shifted(void) {
  lock();
  return 3 << between(0, 29 + BUG);
}

// RUN: %pair no-overflow %s quotient
int quotient(int x) {
  lock();
  return x / between(-5, -2 + BUG);
}

// RUN: %pair div-by-zero %s divisor
unsigned divisor(unsigned x) {
  lock();
  return x % between(1 - BUG, 9);
}

// A run ends at undefined behaviour that the property does not cover.
// RUN: %pair unreach-call %s assumed --property unreach-call
void assumed(int x) {
  lock();
  int next = BUG ? (int)(x + 1u) : x + 1;
  expect(next > x);
}

// Floats are arbitrary, which is enough for bounds.
// RUN: %pair valid-deref %s floats
double floats(void) {
  lock();
  int n = between(1, 1000);
  double a[n], total = 0;
  for (int i = 0; i < n; i++)
    a[i] = i * 0.5;
  for (int i = 0; i < n + BUG; i++)
    total += a[i] > 3 ? a[i] : 1;
  return total;
}

// What a remainder comes to on one branch says nothing on another.
// RUN: %pair unreach-call %s remainder_on_a_branch
int remainder_on_a_branch(void) {
  lock();
  int rest = any(), k = between(-100, 100), result = 0;
  if (rest == 0)
    result = (4 * k + rest) % 4;
  if (rest != 0)
    expect(rest != 4 * BUG);
  return result;
}

// RUN: %pair unreach-call %s narrowed_remainder
void narrowed_remainder(void) {
  lock();
  if (!(char)(between(-255 - BUG, -200) % 1000))
    reach_error();
}

// RUN: %pair valid-deref %s bit_counts
void bit_counts(unsigned x) {
  lock();
  int seen[32 - BUG];
  assume(x == 1 || !BUG);
  if (x != 0)
    seen[__builtin_clz(x)] = seen[__builtin_ctz(x)];
}
