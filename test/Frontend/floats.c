// Under --strict, conversions of floats to integers are proved to fit.

#include "Inputs/common.h"

// RUN: %pair undefined-behaviour %s scaled --strict
int scaled(void) {
  lock();
  double scaled = between(BUG * 100, 100) * (BUG ? 1e9 : 1e7);
  return (int)scaled;
}

// RUN: %pair undefined-behaviour %s rounded --strict
unsigned char rounded(void) {
  lock();
  float share = between(BUG * 100, 100) / 100.0F;
  return (unsigned char)(share * (BUG ? 256 : 64) + 0.5);
}

// RUN: %pair undefined-behaviour %s negated --strict
unsigned negated(void) {
  lock();
  double count = between(1, 9);
  return (unsigned)(BUG ? -count : count);
}

// RUN: %pair undefined-behaviour %s guarded --strict
int guarded(double value) {
  lock();
  if (value >= -2147483648.0 && value < 2147483648.0 + BUG)
    return (int)value;
  return 0;
}

// A test that only excludes large values lets NaN pass.
// RUN: %pair undefined-behaviour %s not_a_number --strict
int not_a_number(float value) {
  lock();
  if (value < 0.0 || value > 100.0 || (!BUG && value != value))
    return 0;
  return (int)value;
}

// RUN: %pair undefined-behaviour %s divided --strict
long long divided(double divisor) {
  lock();
  if (divisor >= 1 - BUG && divisor <= 1000)
    return (long long)(float)(1e6 / divisor);
  return 0;
}

// No bound excludes the true result, for operands at the edges of the format.
// RUN: %python %S/Inputs/float_samples.py > %t.c
// RUN: %false --strict --engine lazy %t.c | FileCheck %s
// CHECK: VERDICT: FALSE(unreach-call)
