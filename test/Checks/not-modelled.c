// A run that leaves what is modelled may go on to fail anywhere. So no check is
// proved while it can, though the formulas have no run that fails the last one.
//
// RUN: %false --keep-going --json %t.json %s | FileCheck %s
// RUN: not grep '"status": "proved"' %t.json && grep '"open_reason": ' %t.json
// RUN: %unknown --engine summary %s | FileCheck %s --check-prefix=PLAIN
// PLAIN: checks proved, for runs that reach nothing that is not modelled

#include <cardinal.h>

int main(void) {
  int k = __VERIFIER_nondet_int(), j = __VERIFIER_nondet_int();
  if (j < k && k < j)
    reach_error();
  if (k == 1)
    reach_error();
  // CHECK: not-modelled.c:[[@LINE-1]]:5: error:
  if (k == 2)
    reach_error();
  // CHECK: not-modelled.c:[[@LINE-1]]:5: error:
  if (k == 3) {
    __asm__ volatile("cpuid" ::: "eax", "ebx", "ecx", "edx");
    // CHECK: not-modelled.c:[[@LINE-1]]:5: not proved impossible:
    reach_error();
  }
  // CHECK: note: there may be further failures ({{.*}}not-modelled.c:[[@LINE-4]]:5)
  // CHECK-NEXT: checks: 0 proved, 2 failed, {{[1-9]}} open
}
