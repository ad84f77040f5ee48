// A failure that takes a long run is found after the provers have moved to
// processes of their own. They start again without its check, and finish.
//
// RUN: %false --keep-going --jobs 2 --timeout 240 --json %t.json %s
// RUN: %statuses %t.json %s

#include <cardinal.h>

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(0 < n && n < 100);
  int a[n];
  for (int i = 0; i < n; i++)
    a[i] = i;
  if (a[n - 1] != n - 1)
    reach_error(); // proved unreach-call
  if (n == 2)
    reach_error(); // failed unreach-call
  if (n == 1) {
    float x = 0;
    for (int i = 0; i < 6000000; i++)
      x += 1;
    if (x > 1)
      reach_error(); // failed unreach-call
  }
}
