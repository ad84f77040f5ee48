// Ordinary code gives plain formulas, with the names of the source.
#include "Inputs/common.h"

// RUN: %cardinal --print-program --entry copy %s | FileCheck %s
// CHECK:      L0: entry
// CHECK:        uninitialised to@0: array of {{.*}}, |to@0| = n@0
// CHECK:      L1: loop at {{.*}}print.c:[[@LINE+14]]:3
// CHECK-NEXT:   var i@1: 0..2147483647
// CHECK-NEXT:   var to@1: array of
// CHECK-NEXT:   scope i = i@1, {{.*}}to = to@1{{.*}} n = n@0
// CHECK-NEXT:   hint at {{.*}}: i <= n
// CHECK-NEXT:   check valid-deref at {{.*}}: i@1 <= n@0 => i@1 < n@0 // read past the end of 'from'
// CHECK-NEXT:   check unreach-call at {{.*}}print.c:[[@LINE+12]]:{{.*}} => rd(to@1, 0) = rd(from@0, 0) div 2
// CHECK-NEXT:   goto L1 when i@1 <= n@0
// CHECK-NEXT:     i@1' = i@1 + 1
// CHECK-NEXT:     to@1' = wr(to@1, i@1, rd(from@0, i@1) div 2)
static void require(int holds) { expect(holds); }
void copy(int n) {
  assume(n > 0 && n < 1000);
  unsigned *from = malloc(sizeof(int) * n), *to = malloc(n * sizeof(int));
  for (int i = 0; i <= n; i++) {
    __cardinal_invariant("i <= n");
    to[i] = from[i] / 2;
  }
  require(to[0] == from[0] / 2);
}

// RUN: %cardinal --print-program --entry rows %s \
// RUN:   | FileCheck --check-prefix=ROWS %s
// ROWS:     |grid@0| = n@0, |grid@0[_]| = m@0
// ROWS-NOT: {{ (div|mod) }}
// ROWS:     grid@2' = wr(grid@2, i@1, wr(rd(grid@2, i@1), j@2, 7))
void rows(int n, int m) {
  assume(n > 0 && m > 0);
  int grid[n][m];
  for (int i = 0; i < n; i++)
    for (int j = 0; j < m; j++)
      grid[i][j] = 7;
  expect(grid[0][0] == 7);
}

// A pointer is an offset in cells, and each member has an array of its own.
// RUN: %cardinal --print-program --entry cursor %s \
// RUN:   | FileCheck --check-prefix=CURSOR %s
// CURSOR-NOT: a_unused
// CURSOR:     goto L1 when offset_of_p@1 <= 99
// CURSOR-NEXT:  offset_of_p@1' = offset_of_p@1 + 1
// CURSOR-NEXT:  a_key@1' = wr(a_key@1, offset_of_p@1, 3)
void cursor(void) {
  struct pair {
    char unused;
    int key;
  } a[100];
  for (struct pair *p = a; p < a + 100; p++)
    *p = (struct pair){0, 3};
  expect(a[50].key == 3);
}

// Unsigned counters that cannot wrap are plain.
// RUN: %cardinal --print-program --entry count %s \
// RUN:   | FileCheck --check-prefix=COUNT --implicit-check-not=' mod ' %s
// COUNT: found@1' = ite({{.*}}found@1 + 1
void count(size_t n, const int a[n]) {
  size_t found = 0;
  for (size_t i = 0; i != n; i++)
    if (a[i] > 0)
      found++;
  expect(found <= n);
}
