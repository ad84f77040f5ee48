// Each kind of memory error is found, named and placed.
//
// RUN: %false --engine bounded --entry past_end %s \
// RUN:   | FileCheck %s --check-prefix=PAST-END
// RUN: %false --engine bounded --entry row %s \
// RUN:   | FileCheck %s --check-prefix=ROW
// RUN: %false --engine bounded --entry after_free %s \
// RUN:   | FileCheck %s --check-prefix=AFTER-FREE
// RUN: %false --engine bounded --entry earlier_round %s \
// RUN:   | FileCheck %s --check-prefix=EARLIER-ROUND
// RUN: %false --engine bounded --entry twice %s \
// RUN:   | FileCheck %s --check-prefix=TWICE
// RUN: %false --engine bounded --entry lost --property valid-memsafety %s \
// RUN:   | FileCheck %s --check-prefix=LOST
// RUN: %false --engine bounded --entry kept --property valid-memcleanup %s \
// RUN:   | FileCheck %s --check-prefix=KEPT
// RUN: %false --engine bounded --entry terminator %s \
// RUN:   | FileCheck %s --check-prefix=TERMINATOR
// RUN: %false --engine bounded --entry huge --data-model ILP32 %s \
// RUN:   | FileCheck %s --check-prefix=HUGE

#include <stdlib.h>
#include <string.h>

int __VERIFIER_nondet_int(void);
unsigned __VERIFIER_nondet_uint(void);
void __VERIFIER_assume(int);
void reach_error(void);

void past_end(void) {
  int dst[8];
  for (int i = 0; i <= 8; i++)
    dst[i] = i;
}
// PAST-END: memory.c:[[#@LINE-2]]:{{.*}} write past the end of 'dst'
// PAST-END: i = 8, and 'dst' has 8 elements
// PAST-END: VERDICT: FALSE(valid-deref)

void row(void) {
  int m[2][3];
  for (int j = 0; j <= 3; j++)
    m[0][j] = 0;
}
// ROW: subscript out of the bounds of an array in 'm'
// ROW: j = 3, and the array has 3 elements
// ROW: VERDICT: FALSE(valid-deref)

int after_free(void) {
  int *p = calloc(2, sizeof *p), *table[2] = {0, p}, *copy[2];
  for (size_t k = 0; k < sizeof table; k++)
    ((char *)copy)[k] = ((char *)table)[k];
  copy[1][1] = 5;
  free(p);
  return copy[1][1];
}
// AFTER-FREE: read of 'p' after it was freed
// AFTER-FREE: VERDICT: FALSE(valid-deref)

void earlier_round(void) {
  int *last = 0;
  for (int i = 0; i < 2; i++) {
    int cell[1] = {i};
    if (last)
      *last = 1;
    last = cell;
  }
}
// EARLIER-ROUND: whose life has ended
// EARLIER-ROUND: VERDICT: FALSE(valid-deref)

void twice(void) {
  char *p = malloc(4), *q = realloc(p, 8);
  free(q);
  free(p);
}
// TWICE: double free of 'p'
// TWICE: VERDICT: FALSE(valid-free)

void lost(void) {
  void **outer = malloc(sizeof *outer);
  *outer = malloc(3);
  *outer = 0;
  free(outer);
}
// LOST: memory.c:[[#@LINE-3]]:{{.*}} the last pointer to
// LOST: VERDICT: FALSE(valid-memtrack)

void kept(void) {
  static char *block;
  block = strdup("abc");
  exit(0);
}
// KEPT: VERDICT: FALSE(valid-memcleanup)

void terminator(void) {
  char name[5] = "ab";
  strcat(name, "cde");
}
// TERMINATOR: write past the end of 'name'
// TERMINATOR: VERDICT: FALSE(valid-deref)

void huge(void) {
  int i, n = 3000;
  struct page {
    char bytes[1 << 22];
  } book[n];
  for (i = 0; i <= n; i++)
    book[i].bytes[5] = 1;
}
// HUGE: the index is 3000, and {{.*}} has 3000 elements
// HUGE: VERDICT: FALSE(valid-deref)
