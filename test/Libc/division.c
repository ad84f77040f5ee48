// div and its kind, whose result each target returns in its own way.

#include "Inputs/libc.h"

// RUN: %confirmed div-by-zero %s by_zero
// RUN: %confirmed div-by-zero %s by_zero --data-model ILP32
void by_zero(void) {
  div(10, between(1 - BUG, 3));
}

// RUN: %confirmed unreach-call %s parts
// RUN: %confirmed unreach-call %s parts --data-model ILP32
void parts(void) {
  div_t both = div(-7, between(2, 3));
  expect(both.rem == -1 && (both.quot == -3 || both.quot == -2 + BUG));
}

// RUN: %confirmed unreach-call %s wide_parts
// RUN: %confirmed unreach-call %s wide_parts --data-model ILP32
void wide_parts(void) {
  ldiv_t both = ldiv(between(20, 29), 10);
  expect(both.quot == 2 && both.rem <= 9 - BUG);
}

// RUN: %confirmed no-overflow %s least
void least(void) {
  div(INT_MIN + between(1 - BUG, 1), -1);
}
