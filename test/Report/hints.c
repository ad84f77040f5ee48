// RUN: %true -DHINT='"0 <= i <= n && forall k in [0, i): a[k] == k"' %s | FileCheck %s
// CHECK: hints.c:[[#@LINE+20]]:3: loop invariant: {{.*}}for all k in [0, i): a[k] == k

// A hint that would prove a false program is checked like any other candidate.
// RUN: %false -DHINT='"forall k: a[k] == k"' -DSKIP=1 %s
// RUN: %false -DHINT='"false"' -DSKIP=1 %s

// RUN: %expect 2 %cardinal -DHINT='"0 <= i <= size"' %s 2>&1 | FileCheck %s --check-prefix BAD
// BAD: hints.c:[[#@LINE+14]]:5: error: bad invariant hint, at character 11: 'size' has no value
// BAD-NOT: VERDICT

#include <cardinal.h>

#ifndef SKIP
#define SKIP 0
#endif

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 < n && n < 100000);
  int a[n];
  for (int i = SKIP; i < n; i++) {
    __cardinal_invariant(HINT);
    a[i] = i;
  }
  for (int j = 0; j < n; j++)
    if (a[j] != j)
      reach_error();
}
