// Arguments, a command line, and what is read from standard input.
// RUN: %false --entry scale --harness %t.c %s
// RUN: %S/Inputs/reproduce gcc %t.c | FileCheck %s
// RUN: %S/Inputs/reproduce %clang %t.c | FileCheck %s
// RUN: %false --entry hidden --harness %t.c %s
// RUN: %S/Inputs/reproduce gcc %t.c | FileCheck %s
// RUN: %false --entry ask --harness %t.c %s
// RUN: %S/Inputs/reproduce gcc %t.c | FileCheck %s
// RUN: %false --harness %t.c %s
// RUN: %S/Inputs/reproduce gcc %t.c | FileCheck %s

// CHECK-NOT: left the counterexample
// CHECK: Assertion {{.*}} failed

#include <assert.h>
#include <stdio.h>

void scale(int n, short a[n], unsigned char by) {
  assert(!(n == 3 && a[2] == -5 && by == 200));
}

static void hidden(long x) { assert(x != -3); }

void ask(void) {
  long x;
  short y;
  if (scanf("%ld %hd", &x, &y) == 2 && getchar() == 'q')
    assert(x != 5000000000 || y != -2);
}

int main(int argc, char **argv) {
  hidden(0);
  assert(argc != 3 || argv[2][0] == 0);
}
