// Shallow bugs whose inputs only a solver finds.
//
// RUN: %false --engine bounded --entry equations %s \
// RUN:   | FileCheck %s --check-prefix=EQUATIONS
// RUN: %false --engine bounded --entry cells %s \
// RUN:   | FileCheck %s --check-prefix=CELLS
// RUN: %false --engine bounded --entry bits %s \
// RUN:   | FileCheck %s --check-prefix=BITS
// RUN: %false --engine bounded --entry fields %s \
// RUN:   | FileCheck %s --check-prefix=FIELDS

#include <assert.h>
#include <string.h>

int __VERIFIER_nondet_int(void);
unsigned __VERIFIER_nondet_uint(void);
void __VERIFIER_assume(int);
void reach_error(void);

void equations(int x, int y) {
  __VERIFIER_assume(-9999 < x && x < 9999 && -9999 < y && y < 9999);
  assert(x + y != 667 || x - y != 1801);
}
// EQUATIONS: x = 1234, y = -567
// EQUATIONS: VERDICT: FALSE(unreach-call)

void cells(int n, short a[n]) {
  int run = 0;
  for (int i = 1; i < n && run < 3; i++)
    run = a[i] - a[i - 1] == 111 * i ? run + 1 : 0;
  assert(run < 3);
}
// CELLS: VERDICT: FALSE(unreach-call)

void bits(unsigned char a, unsigned char b, unsigned char c) {
  assert((a ^ b) != 0x5a || (b & c) != 0x81 || a + c != 400);
}
// BITS: VERDICT: FALSE(unreach-call)

void fields(void) {
  struct {
    char tag;
    long long weight;
  } items[3];
  assert(items[2].tag != 'q' - 'a' || items[1].weight / 2 != -4000000000);
}
// FIELDS: VERDICT: FALSE(unreach-call)
