// Accesses that look like subscripts out of bounds, and are none.
//
// RUN: %false --engine bounded %s | FileCheck %s
// RUN: %false --engine bounded --property unreach-call --data-model ILP32 %s \
// RUN:   | FileCheck %s
// RUN: %clang -g -S -emit-llvm %s -o %t.ll
// RUN: %false --engine bounded %t.ll | FileCheck %s
// RUN: %unknown --engine bounded --entry wide_product --timeout 1 %s
// RUN: %unknown --engine bounded --entry real_length --timeout 1 %s

#include <stdlib.h>

void reach_error(void);

struct __attribute__((aligned(16))) padded {
  int length;
  char text[1];
};

union cells {
  int words[1];
  char bytes[1];
};

int main(void) {
  int a[16];
  long i = 1, n = 2, width, k = 5;
  (a + i * n++)[k] = 0;
  (a + 2 * (width = n))[k] = 0;
  struct padded *p = malloc(64);
  p->text[k] = 0;
  union cells *u = malloc(64);
  u->words[k] = 0;
  reach_error();
}
// CHECK: valid-accesses.c:[[#@LINE-2]]:{{.*}} call of 'reach_error'

void wide_product(unsigned n, unsigned m, char a[(size_t)n * m]) {
  if (n > 9 && m > 9)
    a[50] = 0;
}

void real_length(double x, int a[(int)x]) {
  if (x >= 2 && x < 9)
    a[1] = 0;
}
