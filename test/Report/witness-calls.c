// The invariant in a witness holds in every call of the loop's function, also
// in one where the loop never repeats, and which the proof says nothing about.

// RUN: %true --witness %t.yml %s | FileCheck %s --check-prefix TEXT
// RUN: FileCheck %s < %t.yml
// TEXT: note: 'count' is called in several ways
// CHECK: value: "1"
// CHECK: value: "({{.*}}) || ({{.*}})"

#include <cardinal.h>

static int count(int wanted, int n) {
  int i = 0;
  while (wanted && i < n)
    i++;
  return i;
}

static int climb(int from, int to) {
  while (from < to)
    from++;
  return from;
}

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 < n && n < 1000);
  if (count(0, -n) != 0 || count(1, n) != n)
    reach_error();
  if (climb(0, n) != n || climb(-5, n) != n)
    reach_error();
}
