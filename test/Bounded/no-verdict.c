// Runs that reach an error only by what replay must not assume give no FALSE.
//
// RUN: %unknown --engine bounded --entry alignment --timeout 2 %s \
// RUN:   | FileCheck %s --check-prefix=ALIGNMENT
// RUN: %unknown --engine bounded --entry order --timeout 2 %s \
// RUN:   | FileCheck %s --check-prefix=ORDER
// RUN: %unknown --engine bounded --entry after_overflow --timeout 2 --property unreach-call %s \
// RUN:   | FileCheck %s --check-prefix=AFTER-OVERFLOW
// RUN: %unknown --engine bounded --entry stable --timeout 2 %s \
// RUN:   | FileCheck %s --check-prefix=STABLE
// RUN: %unknown --engine bounded --entry library --timeout 2 %s \
// RUN:   | FileCheck %s --check-prefix=LIBRARY
// RUN: %unknown --engine bounded --entry no_length --timeout 2 %s \
// RUN:   | FileCheck %s --check-prefix=NO-LENGTH

#include <stdint.h>
#include <stdlib.h>

int __VERIFIER_nondet_int(void);
unsigned __VERIFIER_nondet_uint(void);
void __VERIFIER_assume(int);
void reach_error(void);

void alignment(void) {
  long cell;
  if ((uintptr_t)&cell % 4096 == 0)
    reach_error();
}
// ALIGNMENT: VERDICT: UNKNOWN

void order(void) {
  int a, b;
  if (&a < &b || &a >= &b)
    reach_error();
}
// ORDER: VERDICT: UNKNOWN

void after_overflow(void) {
  int x = 2147483647;
  if (x + 1 < x)
    reach_error();
}
// AFTER-OVERFLOW: VERDICT: UNKNOWN

void stable(void) {
  struct {
    int a[2];
  } first, second;
  second = first;
  if (first.a[1] != second.a[1])
    reach_error();
}
// STABLE: VERDICT: UNKNOWN

void library(void) {
  if (a64l("/") != 1)
    reach_error();
}
// LIBRARY: VERDICT: UNKNOWN

int no_length(int *p) { return p[-1]; }
// NO-LENGTH: VERDICT: UNKNOWN
