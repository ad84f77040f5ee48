// Written pages of a large object share their states, which must not leak from
// one page into another.
//
// RUN: %false --engine bounded --entry pointer %s | FileCheck %s --check-prefix=POINTER
// RUN: %false --engine bounded --entry overwritten %s | FileCheck %s --check-prefix=OVERWRITTEN
// RUN: %false --engine bounded --entry gap %s | FileCheck %s --check-prefix=GAP

#include <assert.h>
#include <stdlib.h>

void reach_error(void);
void fill(long *);

enum { Cells = 1 << 21, PageCells = 2048 };

static long *touched(void) {
  long *a = calloc(Cells, sizeof *a);
  for (int i = 0; i < Cells; i += PageCells)
    a[i] = 7;
  return a;
}

void pointer(void) {
  long *a = touched(), x = 3;
  *(long **)a = &x;
  if (a[PageCells] == 7 && **(long **)a == 3)
    reach_error();
}
// POINTER: VERDICT: FALSE(unreach-call)

void overwritten(void) {
  long *a = touched(), *b = touched();
  fill(a);
  assert(b[0] == 7 && b[PageCells] == 7);
  if (a[0] != 7)
    reach_error();
}
// OVERWRITTEN: call of 'reach_error'

void gap(void) {
  long *a = malloc(Cells * sizeof *a);
  for (int i = 0; i < 100 * PageCells; i++)
    if (i != 5)
      a[i] = 0;
  if (a[5] != 0)
    reach_error();
}
// GAP: VERDICT: FALSE(unreach-call)
