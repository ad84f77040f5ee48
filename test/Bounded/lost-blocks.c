// A block that a variable in scope holds when the entry function returns is not
// lost, although clang ends the variable's life first.
//
// DEFINE: %{track} = --engine bounded --timeout 3 --property valid-memsafety
// RUN: %unknown %{track} %s
// RUN: %clang -S -emit-llvm -O1 %s -o %t.ll
// RUN: %unknown %{track} %t.ll
// RUN: %unknown %{track} --entry early %s
// RUN: %false %{track} --entry inner %s | FileCheck %s
// RUN: %false %{track} --entry callee %s | FileCheck %s
// RUN: %false %{track} --entry overwritten %s | FileCheck %s
// RUN: %false --engine bounded --property valid-memcleanup %s

// CHECK: VERDICT: FALSE(valid-memtrack)

#include <stdlib.h>

int main(void) {
  int n = 2;
  volatile int *plain = malloc(4);
  *plain = 1;
  void *table[2] = {0, malloc(1)}, *sized[n];
  sized[1] = malloc(1);
  return 0;
}

void early(void) {
  for (int i = 0; i < 3; i++) {
    void *block = malloc(1), *table[1] = {malloc(1)};
    if (i == 1)
      return;
    free(block);
    free(table[0]);
  }
}

int inner(void) {
  {
    void *block = malloc(1);
  }
  return 0;
}

static void forget(void) { void *block = malloc(1); }
void callee(void) { forget(); }

void overwritten(void) {
  void *block = malloc(1);
  block = 0;
}
