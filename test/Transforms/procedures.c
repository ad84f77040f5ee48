// A function that is not inlined is verified once. What its callers pass is an
// invariant at its entry; what it returns is arbitrary without a summary.

// RUN: %cardinal --print-program --entry twice --no-inline clear %s \
// RUN:   | FileCheck %s --check-prefix PROGRAM
// PROGRAM: call clear(8)
// PROGRAM: call clear(16)
// PROGRAM: entry of clear
// PROGRAM: exit of clear

// RUN: %true --entry twice --no-inline clear --certificate %t.smt2 %s
// RUN: grep -x ';! procedures clear' %t.smt2
// RUN: %true --check-certificate %t.smt2 --stats %s | FileCheck %s --check-prefix AGAIN
// AGAIN: engine: certificate

// RUN: %false --entry too_far --no-inline clear %s | FileCheck %s --check-prefix FAR
// FAR: note: called from 'too_far'
// FAR: VERDICT: FALSE(valid-deref)

// The engines find no summaries, so what a call writes is lost.
// RUN: %true --entry uses_effect %s
// RUN: %unknown --entry uses_effect --no-inline clear --engine summary %s
// RUN: %unknown --entry relies_on_old --no-inline clear --engine summary %s

// Each call of a recursion has its own array.
// RUN: %cardinal --print-ir memory --entry nests --no-inline nest %s \
// RUN:   | FileCheck %s --check-prefix NEST
// NEST: object @own.{{[0-9]+}}, numbered

// RUN: %expect 2 %cardinal --no-inline clear, %s 2>&1 | FileCheck %s --check-prefix LIST
// LIST: --no-inline takes names of functions

#include <assert.h>

void clear(int *cells, int count) {
  for (int i = 0; i < count; i++)
    cells[i] = 0;
}

void twice(void) {
  int cells[16];
  clear(cells, 8);
  clear(cells, 16);
}

void too_far(void) {
  int cells[16];
  clear(cells, 8);
  clear(cells, 17);
}

void uses_effect(void) {
  int cells[16];
  clear(cells, 16);
  assert(cells[3] == 0);
}

void relies_on_old(void) {
  int cells[16];
  cells[3] = 1;
  clear(cells, 16);
  assert(cells[3] == 1);
}

int nest(int depth) {
  int own[2] = {depth, depth};
  if (depth > 0)
    nest(depth - 1);
  return 1 / (own[depth & 1] + 1);
}

void nests(void) { nest(3); }
