// The bug finder alone decides a program whose other checks need no invariant.
//
// RUN: %false --keep-going --engine bounded --json %t.json %s && %statuses %t.json %s
// RUN: %true --keep-going --engine bounded -DLAST=3 %s | FileCheck %s
// CHECK: proved, 0 failed, 0 open
// CHECK-NEXT: VERDICT: TRUE

#include <cardinal.h>

#ifndef LAST
#define LAST 4
#endif

int main(void) {
  int a[4], b[4], i = __VERIFIER_nondet_int(), j = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 <= i && i <= j && j <= LAST);
  a[i] = 0; // failed valid-deref
  b[j] = 0; // failed valid-deref
  if (i > j)
    reach_error(); // proved unreach-call
}
