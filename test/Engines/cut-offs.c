// A limit that drops work shows in --stats, and only if it is reached.

// RUN: %true %s --property unreach-call --stats -DSQUARINGS=3 \
// RUN:   | FileCheck %s --check-prefix WITHIN --implicit-check-not product-size
// WITHIN: statistics:

// RUN: %true %s --property unreach-call --stats -DSQUARINGS=5 | FileCheck %s
// CHECK: cutoff.product-size: {{[1-9]}}

#include "../Loops/Inputs/loops.h"

int main(void) {
  int x = between(0, 1);
  int power = x * x;
  power = power * power;
  power = power * power;
#if SQUARINGS == 5
  power = power * power;
  power = power * power;
#endif
  assert(x != 0 || power == 0);
}
