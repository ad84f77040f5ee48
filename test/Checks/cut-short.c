// The failures outlast a worker that dies while it looks for more.
//
// RUN: rm -f %t.*
// RUN: %false --keep-going --memory-limit 300 --json %t.json --sarif %t.sarif \
// RUN:   --html %t.html --harness %t.c %s | FileCheck %s
// RUN: grep -c '"status": "failed"' %t.json | grep -x 2
// RUN: grep '"open_reason": "out of memory"' %t.json
// RUN: grep -c '"kind": "fail"' %t.sarif | grep -x 2
// RUN: grep 'further failures (out of memory)' %t.html && test -s %t.c

#include <cardinal.h>
#include <stdlib.h>

int main(void) {
  int k = __VERIFIER_nondet_int();
  if (k == 0)
    reach_error();
  // CHECK: cut-short.c:[[@LINE-1]]:5: error:
  if (k == 1)
    reach_error();
  // CHECK: cut-short.c:[[@LINE-1]]:5: error:
  // No guess leads here, so this run comes after the others.
  if (k * 7LL == 864192) {
    char *huge = malloc(1 << 29);
    for (int i = 0; i < 1 << 29; i += 512)
      huge[i] = 1;
    reach_error();
  }
  // CHECK: note: there may be further failures (out of memory)
  // CHECK: 2 failed
  // CHECK-NEXT: VERDICT: FALSE(unreach-call)
}
