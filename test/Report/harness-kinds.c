// Each kind of violation shows natively, under the sanitizer that the harness
// names.
// DEFINE: %{kind} =
// DEFINE: %{flags} =
// DEFINE: %{check} = %false %{flags} -D%{kind} --harness %t.c %s && \
// DEFINE:   %S/Inputs/reproduce gcc %t.c | FileCheck %s --check-prefix %{kind}

// REDEFINE: %{kind} = PAST
// RUN: %{check}
// RUN: %S/Inputs/reproduce %clang %t.c | FileCheck %s --check-prefix PAST
// PAST: heap-buffer-overflow

// REDEFINE: %{kind} = TWICE
// RUN: %{check}
// TWICE: double-free

// REDEFINE: %{kind} = SUM
// RUN: %{check}
// SUM: runtime error: signed integer overflow

// REDEFINE: %{kind} = ZERO
// RUN: %{check}
// ZERO: runtime error: division by zero

// REDEFINE: %{kind} = QUIET
// RUN: %{check}
// RUN: %S/Inputs/reproduce %clang %t.c | FileCheck %s --check-prefix QUIET
// QUIET: harness: reached reach_error

// REDEFINE: %{kind} = UNSET
// RUN: %{check}
// RUN: grep "depends on uninitialised memory" %t.c
// UNSET: harness: the failure depends on uninitialised memory
// UNSET-NEXT: harness: reached reach_error

// REDEFINE: %{flags} = --property valid-memsafety
// REDEFINE: %{kind} = LOST
// RUN: %{check}
// LOST: detected memory leaks

#include <stdlib.h>

int __VERIFIER_nondet_int(void);
void reach_error(void) {}

int main(void) {
  int n = __VERIFIER_nondet_int();
  char *block = malloc(5);
#if defined PAST
  if (0 <= n && n <= 5)
    block[n] = 1;
#elif defined TWICE
  if (n == 7)
    free(block);
#elif defined SUM
  n = n + 2;
#elif defined ZERO
  n = 100 / n;
#elif defined QUIET
  if (n == 7)
    reach_error();
#elif defined UNSET
  int cells[4];
  if (cells[2] == 1234)
    reach_error();
#elif defined LOST
  if (n == 7)
    block = NULL;
#endif
  free(block);
  return 0;
}
