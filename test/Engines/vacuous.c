// A proof by which no assertion is reached gets a warning, and no other does.

// RUN: %true %s -DLIMIT=0 2>&1 | FileCheck %s
// RUN: %true %s -DLIMIT=9 -DSTOP 2>&1 | FileCheck %s
// RUN: %true %s -DLIMIT=0 --certificate %t.smt2
// RUN: %true %s -DLIMIT=0 --check-certificate %t.smt2 2>&1 | FileCheck %s
// CHECK: warning: {{.*}}assertion
// RUN: %true %s -DLIMIT=9 2>&1 | FileCheck %s --check-prefix=REACHED
// REACHED-NOT: warning
// REACHED: VERDICT: TRUE

#include "../Loops/Inputs/loops.h"

int main(void) {
  int n = length(), i = 0;
#ifdef STOP
  __VERIFIER_assume(0);
#endif
  while (i < n)
    i++;
  if (i - n < LIMIT)
    assert(i == n);
}
