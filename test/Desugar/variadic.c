// The program's own functions with variable arguments, in both data models.

// RUN: %true --entry mixes %s
// RUN: %true --entry mixes --data-model ILP32 %s
// RUN: %true --entry adds %s
// RUN: %true --entry adds --data-model ILP32 %s

// RUN: %false --entry adds -DCOUNT=4 %s | FileCheck %s --check-prefix SHORT
// RUN: %false --entry adds -DCOUNT=4 --data-model ILP32 %s | FileCheck %s --check-prefix SHORT
// SHORT: note: called from 'adds'
// SHORT: VERDICT: FALSE(valid-deref)

// On i386 a float is on the stack like the rest. On x86-64 it is not modelled,
// and reading one that was not passed is a fault.
// RUN: %true --entry real -DGIVEN=0.5 --data-model ILP32 %s
// RUN: %unknown --entry real -DGIVEN=0.5 %s | FileCheck %s --check-prefix POINTER
// RUN: %false --entry real -DGIVEN=1L %s

// RUN: %true --entry unordered %s | FileCheck %s --check-prefix ORDER
// ORDER: [evaluation-order]

// The library would read the list by a format that is not known.
// RUN: %unknown --entry formats %s | FileCheck %s --check-prefix LIBRARY
// LIBRARY: 'vsnprintf' is not supported

// RUN: %unknown --entry indirect -DINDIRECT %s | FileCheck %s --check-prefix POINTER
// POINTER: a function with variable arguments is not supported

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

#ifndef COUNT
#define COUNT 3
#endif

struct small {
  int a, b, c;
};
struct large {
  long cells[5];
};

static void takes(int first, ...) {
  va_list list, again;
  va_start(list, first);
  assert(va_arg(list, int) == 'x');
  va_copy(again, list);
  assert(va_arg(list, long long) == 1LL << 40);
  assert(va_arg(list, struct small).c == 3);
  assert(va_arg(list, struct large).cells[4] == 5);
  *va_arg(list, int *) = first;
  assert(va_arg(again, long long) == 1LL << 40);
  va_end(again);
  va_end(list);
}

void mixes(void) {
  int out = 0;
  struct small s = {1, 2, 3};
  struct large l = {{1, 2, 3, 4, 5}};
  takes(9, (char)'x', 1LL << 40, s, l, &out);
  assert(out == 9);
}

static unsigned total(int count, ...) {
  va_list list;
  unsigned sum = 0;
  va_start(list, count);
  for (int i = 0; i < count; i++)
    sum += va_arg(list, unsigned);
  va_end(list);
  return sum;
}

void adds(void) { total(COUNT, 1u, 2u, 3u); }

static unsigned calls;
static unsigned next(void) { return ++calls; }
void unordered(void) { total(0, next(), next()); }

static void print(char *to, const char *format, ...) {
  va_list list;
  va_start(list, format);
  vsnprintf(to, 64, format, list);
  va_end(list);
}

void formats(void) {
  char line[4];
  print(line, "%d", 123456);
}

#ifdef GIVEN
static void skips_real(int first, ...) {
  va_list list;
  va_start(list, first);
  (void)va_arg(list, double);
  assert(va_arg(list, int) == 7);
  va_end(list);
}

void real(void) { skips_real(0, GIVEN, 7); }
#endif

#ifdef INDIRECT
void indirect(void) {
  unsigned (*volatile add)(int, ...) = total;
  add(1, 1u);
}
#endif
