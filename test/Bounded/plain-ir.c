// Replay runs IR as users make it, and blames the caller of the wrapper.
//
// RUN: %clang -S -emit-llvm -g %s -o %t.ll
// RUN: %false --engine bounded %t.ll | FileCheck %s --check-prefixes=CHECK,LINE
// RUN: %clang -S -emit-llvm -g -O1 %s -o %t.ll
// RUN: %false --engine bounded %t.ll | FileCheck %s --check-prefixes=CHECK,LINE
// RUN: %clang -S -emit-llvm -m32 %s -o %t.ll
// RUN: %false --engine bounded %t.ll | FileCheck %s
// RUN: %clang -S -emit-llvm -DSTART=2147483640 %s -o %t.ll
// RUN: %false --engine bounded %t.ll | FileCheck %s --check-prefix=OVERFLOW

int __VERIFIER_nondet_int(void);
unsigned __VERIFIER_nondet_uint(void);
void __VERIFIER_assume(int);
void reach_error(void);

#ifndef START
#define START 0
#endif

void require(int holds) {
  if (!holds)
    reach_error();
}

int main(void) {
  int a[100], n = __VERIFIER_nondet_int();
  __VERIFIER_assume(n > 0 && n <= 100);
  for (int i = 0; i < n; i++)
    a[i] = START + i;
  // LINE: plain-ir.c:[[#@LINE+1]]:
  require(a[n - 1] != 41);
}
// CHECK: VERDICT: FALSE(unreach-call)
// OVERFLOW: 2147483640 + 8 does not fit in 32 bits
// OVERFLOW: VERDICT: FALSE(no-overflow)
