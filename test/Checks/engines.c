// Each engine goes on by itself after a failure.
//
// RUN: %false --keep-going --json %t.json %s && %statuses %t.json %s
// RUN: %false --keep-going --engine lazy --json %t.json %s && %statuses %t.json %s
//
// One that finds no bugs leaves those checks open. The checker has confirmed
// what it proves.
// RUN: %unknown --keep-going --engine summary --stats %s | FileCheck %s
// RUN: %unknown --engine summary --stats %s | grep 'checks.confirmed: [1-9]'
// RUN: %unknown --keep-going --engine none %s | grep ' 0 proved, 0 failed'

#include <cardinal.h>

int main(void) {
  int n = __VERIFIER_nondet_int(), k = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 < n && n < 1000);
  int a[n];
  for (int i = 0; i < n; i++)
    a[i] = 7; // proved valid-deref
  if (k == 1)
    a[n] = 0; // failed valid-deref
  // CHECK: engines.c:[[@LINE-1]]:10: not proved impossible: write past the end
  if (k == 2 && a[0] == 7)
    reach_error(); // failed unreach-call
  // CHECK: engines.c:[[@LINE-1]]:5: not proved impossible: assertion fails
  if (a[n - 1] != 7)
    reach_error(); // proved unreach-call
  // CHECK: checks: {{[1-9][0-9]*}} proved, 0 failed, 2 open
  // CHECK: checks.confirmed: {{[1-9]}}
}
