// The variables of the entry function end when it returns, so a block that only
// they hold is lost. At `exit` they still hold it.
//
// DEFINE: %{track} = --engine bounded --timeout 3 --property valid-memsafety
// RUN: %false %{track} %s | FileCheck %s
// RUN: %unknown %{track} '-DEND=exit(0)' %s
// RUN: %clang -S -emit-llvm -O1 %s -o %t.ll
// RUN: %false %{track} %t.ll | FileCheck %s
// RUN: %clang -S -emit-llvm -O1 '-DEND=exit(0)' %s -o %t.ll
// RUN: %unknown %{track} %t.ll
// RUN: %false %{track} --entry early %s | FileCheck %s
// RUN: %unknown %{track} --entry early '-DEND=abort()' %s
// RUN: %false %{track} --entry inner %s | FileCheck %s
// RUN: %false %{track} --entry callee %s | FileCheck %s
// RUN: %false %{track} --entry overwritten %s | FileCheck %s
// RUN: %unknown %{track} --entry global %s
// RUN: %false --engine bounded --property valid-memcleanup %s
// RUN: %false --engine bounded --property valid-memcleanup '-DEND=abort()' %s

// CHECK: VERDICT: FALSE(valid-memtrack)

#include <stdlib.h>

#ifndef END
#define END return 0
#endif

int main(void) {
  int n = 2;
  volatile int *plain = malloc(4);
  *plain = 1;
  void *table[2] = {0, malloc(1)}, *sized[n];
  sized[1] = malloc(1);
  END;
}

int early(void) {
  for (int i = 0; i < 3; i++) {
    void *block = malloc(1), *table[1] = {malloc(1)};
    if (i == 1)
      END;
    free(block);
    free(table[0]);
  }
  return 0;
}

void inner(void) {
  {
    void *block = malloc(1);
  }
  exit(0);
}

static void forget(void) { void *block = malloc(1); }
void callee(void) {
  forget();
  exit(0);
}

void overwritten(void) {
  void *block = malloc(1);
  block = 0;
  exit(0);
}

void *kept;
void global(void) { kept = malloc(1); }
