// A harness gives buffers the contents that the failure needs.
//
// DEFINE: %{case} =
// DEFINE: %{check} = %false %{case} %s --harness %t.c \
// DEFINE:   && %S/Inputs/reproduce %clang %t.c | FileCheck %s
// CHECK: {{AddressSanitizer|harness: reached|runtime error}}

#include <cardinal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct header {
  short kind;
  int size;
};
int depth;

int main(void) {
// REDEFINE: %{case} = -DHEAP
// RUN: %{check}
// REDEFINE: %{case} = -DHEAP --data-model ILP32
// RUN: %{check}
#ifdef HEAP
  free(malloc(3));
  unsigned char *first = malloc(4), *second = malloc(6);
  if (first[2] == 'a' && second[0] == 200 && second[5] == 7)
    reach_error();
#endif

// REDEFINE: %{case} = -DGROWN
// RUN: %{check}
#ifdef GROWN
  int *cells = realloc(calloc(1, sizeof(int)), 3 * sizeof(int));
  if (cells[0] == 0 && cells[2] == -123456)
    reach_error();
#endif

// REDEFINE: %{case} = -DNONDET
// RUN: %{check}
#ifdef NONDET
  struct header header = {0};
  char name[4] = "";
  __VERIFIER_nondet_memory(&header, sizeof header);
  __VERIFIER_nondet_memory(name + 1, 2);
  if (header.kind == 513 && header.size == -70000 && name[2] == 'x')
    reach_error();
#endif

// REDEFINE: %{case} = -DFAILS --strict
// RUN: %{check}
#ifdef FAILS
  char *kept = malloc(1);
  if (kept) {
    char *lacking = malloc(1);
    *lacking = *kept = 0;
  }
#endif

// REDEFINE: %{case} = -DSTREAM
// RUN: %{check}
#ifdef STREAM
  FILE *file = fopen("/no/such/file", "r");
  if (file && fgetc(file) == 'q')
    reach_error();
#endif
}

// REDEFINE: %{case} = --entry push --strict
// RUN: %{check}
void push(void) {
  if (depth == 41)
    reach_error();
}
