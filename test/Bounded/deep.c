// Bugs far into long loops, on inputs that no guess hits.
//
// RUN: %false --engine bounded --entry one_cell %s \
// RUN:   | FileCheck %s --check-prefix=ONE-CELL
// RUN: %false --engine bounded --entry exact_size %s \
// RUN:   | FileCheck %s --check-prefix=EXACT-SIZE
// RUN: %false --engine bounded --entry recurrence %s \
// RUN:   | FileCheck %s --check-prefix=RECURRENCE
// RUN: %false --engine bounded --entry sorted_input %s \
// RUN:   | FileCheck %s --check-prefix=SORTED-INPUT
// RUN: %false --engine bounded --entry unwritten %s \
// RUN:   | FileCheck %s --check-prefix=UNWRITTEN
// RUN: %false --engine bounded --entry nest %s \
// RUN:   | FileCheck %s --check-prefix=NEST

#include <assert.h>
#include <stdlib.h>

int __VERIFIER_nondet_int(void);
unsigned __VERIFIER_nondet_uint(void);
void __VERIFIER_assume(int);
void reach_error(void);

void one_cell(void) {
  static int a[200000];
  for (int i = 0; i < 200000; i++)
    a[i] = __VERIFIER_nondet_int();
  int key = __VERIFIER_nondet_int();
  for (int i = 0; i < 200000; i++)
    if (3 * i + 5 == 183707 && a[i] > 9000)
      assert(a[i] - 4321 != key / 3 || a[i - 1] == a[i]);
}
// ONE-CELL: i = 61234
// ONE-CELL: VERDICT: FALSE(unreach-call)

void exact_size(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(n > 0 && n < 1000000);
  int *a = malloc(n * sizeof *a), total = 7;
  for (int *p = a; p < a + n; p++)
    *p = 2;
  for (int i = n - 1; i >= 0; i--)
    total += a[i];
  assert(total != 86427);
}
// EXACT-SIZE: n = 43210
// EXACT-SIZE: VERDICT: FALSE(unreach-call)

void recurrence(void) {
  int n = __VERIFIER_nondet_int(), k = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 <= k && k < n && n < 1000000);
  int a[n];
  a[0] = 11;
  for (int i = 1; i < n; i++)
    a[i] = a[i - 1] + 3;
  assert(a[k] != 70010);
}
// RECURRENCE: VERDICT: FALSE(unreach-call)

void sorted_input(void) {
  static int a[50000];
  for (int i = 0; i < 50000; i++) {
    a[i] = __VERIFIER_nondet_int();
    __VERIFIER_assume(i == 0 || a[i] > a[i - 1]);
  }
  assert(a[40000] / 7 != 123456);
}
// SORTED-INPUT: VERDICT: FALSE(unreach-call)

void unwritten(void) {
  int a[90000], i = 0;
  while (i < 90000 && a[i] / 5 != 777)
    i++;
  assert(2 * i != 110000);
}
// UNWRITTEN: VERDICT: FALSE(unreach-call)

void nest(void) {
  static int m[300][300];
  int key = __VERIFIER_nondet_int(), found = 0;
  for (int i = 0; i < 300; i++)
    for (int j = 0; j < 300; j++)
      m[i][j] = __VERIFIER_nondet_int();
  for (int i = 0; i < 300; i++)
    for (int j = 0; j < 300; j++)
      if (m[i][j] / 3 == 41152 && key / 2 == m[i][j])
        found = 1;
  assert(!found);
}
// NEST: VERDICT: FALSE(unreach-call)
