// Sortedness is a fact about two cells.
// RUN: %true --engine lazy --property unreach-call %s | FileCheck %s

#include <cardinal.h>

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(n > 0);
  int time[n];
  time[0] = 0;
  // CHECK: two-indexes.c:[[@LINE+1]]:{{.*}}for all {{.*}}time[{{.*}}time[
  for (int i = 1; i < n; i++)
    time[i] = time[i - 1] + __VERIFIER_nondet_uchar();
  for (int late = 0; late < n; late++)
    for (int early = 0; early < late; early++)
      if (time[early] > time[late])
        reach_error();
}
