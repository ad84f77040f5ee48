// Constants fold, a branch to a failure becomes a check, and dead code goes. A
// check that can fail stays, even if its result is not used.

// RUN: %cardinal --print-ir simplify --entry f %s \
// RUN:   | FileCheck %s --implicit-check-not branch --implicit-check-not xor \
// RUN:       --implicit-check-not sdiv

void reach_error(void);

void f(int x) {
  int limit = 6;
  if (limit * 7 != 42)
    x ^= 1;
  int unused = 100 / x;
  if (x == limit)
    reach_error();
}

// CHECK:      check div-by-zero
// CHECK:      [[SAME:%[0-9]+]] = eq i1 %{{[0-9]+}}, 6
// CHECK-NEXT: [[OTHER:%[0-9]+]] = not i1 [[SAME]]
// CHECK-NEXT: check unreach-call [[OTHER]]
