// One run finds a failure of each kind, at the check that the front end has
// listed for it, and proves the rest.
//
// RUN: %false --keep-going --json %t.json %s | FileCheck %s
// RUN: %statuses %t.json %s
// RUN: %false --keep-going --jobs 3 --json %t.json %s && %statuses %t.json %s
//
// The same holds for IR with no debug information, and in the plugin.
// RUN: %clang -S -emit-llvm -I%root/include %s -o %t.ll
// RUN: %opt -passes=cardinal-verify -cardinal-keep-going -cardinal-stats -disable-output %t.ll | \
// RUN:   FileCheck %s --check-prefix=BARE --implicit-check-not=checks.unlisted
// BARE: checks: {{[1-9][0-9]*}} proved, 12 failed, 0 open

#include <assert.h>
#include <cardinal.h>
#include <stdlib.h>
#include <string.h>

void __VERIFIER_assert(int holds) {
  if (!holds)
    reach_error();
}

void require(int holds) { __VERIFIER_assert(holds); }

struct {
  struct {
    int x, y;
  } points[4];
  int length;
} path;

int is_rare(int k) { return k == 77; }

// It does more than pass on its argument, so the failure is its own.
void refuse_rare(int k) {
  if (is_rare(k))
    reach_error(); // failed unreach-call
  // CHECK: kinds.c:[[@LINE-1]]:5: error: call of 'reach_error'
  // CHECK: note: called from 'main'
  // CHECK: note: inputs: {{.*}}k = 77
}

int main(void) {
  int n = __VERIFIER_nondet_int(), k = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 < n && n < 1000);
  int *a = malloc(n * sizeof *a);
  for (int i = 0; i < n; i++)
    a[i] = i; // proved valid-deref
  char small[4];
  switch (__VERIFIER_nondet_int()) {
  case 0:
    return a[k]; // failed valid-deref
    // CHECK: kinds.c:[[@LINE-1]]:12: error: read
  case 1:
    return k + n; // failed no-overflow
    // CHECK: kinds.c:[[@LINE-1]]:14: error: signed overflow
  case 2:
    return n / k; // failed div-by-zero
    // CHECK: kinds.c:[[@LINE-1]]:14: error: division by zero
  case 3:
    __VERIFIER_assert(k != 123456); // failed unreach-call
    // CHECK: kinds.c:[[@LINE-1]]:5: error: assertion fails
    // CHECK: note: inputs: {{.*}}k = 123456
    break;
  case 4:
    require(k != -5); // failed unreach-call
    break;
  case 5:
    assert(k * 3LL != 300009); // failed unreach-call
    break;
  case 6:
    free(a); // proved valid-free
    break;
  case 7:
    memset(small, 0, n); // failed valid-deref
    break;
  case 8:
    refuse_rare(k);
    break;
  case 9:
    strcpy(small, k ? "abc" : "abcd"); // failed valid-deref
    break;
  case 10:
    __builtin_unreachable(); // failed undefined-behaviour
  case 11:
    path.points[k].y = 1; // failed valid-deref
    break;
  }
  __VERIFIER_assert(n > 0); // proved unreach-call
  free(a);                  // failed valid-free
  // CHECK: kinds.c:[[@LINE-1]]:3: error: double free
  // CHECK: assumption: {{.*}} [allocation]
  // CHECK-NEXT: note: {{[0-9]+}} checks: {{[0-9]+}} proved, 12 failed, 0 open
  // CHECK-NEXT: VERDICT: FALSE(
}
