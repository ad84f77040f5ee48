// A run ends at its first failure, so a check that only such runs would fail is
// proved. A check in a function is one check, however often that is called.
//
// RUN: %false --keep-going --json %t.json %s && %statuses %t.json %s
//
// Without the flag the search ends at one failure, and proves nothing more.
// RUN: %false --json %t.json --harness %t.c %s > %t.plain
// RUN: FileCheck %s --implicit-check-not=error: --implicit-check-not=checks: < %t.plain
// RUN: grep -c '"status": "failed"' %t.json | grep -x 1
// RUN: not grep '"status": "proved"' %t.json
// CHECK: error:
//
// With it, the verdict and the harness are still those of that failure.
// RUN: mv %t.c %t.plain.c && %false --keep-going --harness %t.c %s > %t.all
// RUN: diff <(tail -n 1 %t.plain) <(tail -n 1 %t.all) && diff %t.plain.c %t.c

#include <cardinal.h>

int cells[8];

int at(int i) {
  return cells[i]; // failed valid-deref
}

int main(void) {
  int i = __VERIFIER_nondet_int(), j = __VERIFIER_nondet_int();
  at(3);
  at(i);
  at(j);
  cells[i] = 1; // proved valid-deref
  if (j > 7)
    reach_error();    // proved unreach-call
  return 8 / (j - 6); // failed div-by-zero
}
