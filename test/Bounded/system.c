// What the C library defines is run as it is, or not at all.
//
// RUN: %false --engine bounded --entry exact %s | FileCheck %s --check-prefix=EXACT
// RUN: %unknown --engine bounded --entry function %s | FileCheck %s --check-prefix=FUNCTION
// RUN: %unknown --engine bounded --entry variable %s
// RUN: %unknown --engine bounded --entry constant --timeout 1 %s
// RUN: %unknown --engine bounded --entry seeded --timeout 1 %s
// RUN: %unknown --engine bounded --entry skipped_space --timeout 1 %s
// RUN: %unknown --engine bounded --entry negative_letter --timeout 1 %s
// RUN: %unknown --engine bounded --timeout 1 %s

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void reach_error(void);

void exact(void) {
  time_t stored;
  clock_t start = clock();
  srand(time(&stored));
  int first = rand();
  srand(stored + 1);
  assert(clock() >= start && stdin != stdout);
  assert((isxdigit)('f') && !(isxdigit)('g') && (ispunct)('_') && (isblank)(9));
  if (rand() != first)
    reach_error();
}
// EXACT: system.c:[[#@LINE-2]]:{{.*}} call of 'reach_error'

void function(void) { assert(a64l("/") == 1); }
// FUNCTION: a call of 'a64l' cannot be run

extern char **environ;
char *variable(void) { return *environ; }

int square(int) __attribute__((const));
void constant(void) { assert(square(3) == square(3)); }

void seeded(void) {
  int first = rand();
  srand(1);
  assert(rand() == first);
}

void skipped_space(void) {
  char c;
  if (scanf(" %c", &c) == 1)
    assert(c != ' ');
}

void negative_letter(void) { assert((toupper)(-56) == 200); }

int main(int argc) { assert(argc > 0); }
