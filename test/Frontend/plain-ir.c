// IR as users have it: without debug information, and optimised.
//
// RUN: %clang -S -emit-llvm -DLAST=n-1 %s -o %t.plain.ll
// RUN: %true %t.plain.ll | FileCheck --check-prefix=PLAIN %s
// RUN: %clang -S -emit-llvm -DLAST=n %s -o %t.bad.ll
// RUN: %false %t.bad.ll
// RUN: %clang -S -emit-llvm -O1 -DLAST=n-1 %s -o %t.O1.ll
// RUN: %true %t.O1.ll | FileCheck --check-prefix=O1 %s
// PLAIN-NOT: optimised
// O1: warning: the IR is optimised

int __VERIFIER_nondet_int(void);
void reach_error(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1 || n > 100000)
    return 0;
  int a[n];
  for (int i = 0; i <= LAST; i++)
    a[i] = i + 1;
  for (int i = 0; i < n; i++)
    if (a[i] <= 0)
      reach_error();
  return 0;
}
