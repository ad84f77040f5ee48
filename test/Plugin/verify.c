// The pass takes plain clang output, however the plugin is loaded.
//
// DEFINE: %{verify} = -passes=cardinal-verify -disable-output
// RUN: %clang -S -emit-llvm -DLAST=7 %s -o %t.safe.ll
// RUN: %clang -S -emit-llvm -DLAST=8 -g %s -o %t.bad.ll
// RUN: %opt %{verify} %t.safe.ll | tail -n 1 | grep -x 'VERDICT: TRUE'
// RUN: %bare-opt -load-pass-plugin %plugin %{verify} < %t.bad.ll | FileCheck %s
// RUN: %opt -load-pass-plugin %plugin %{verify} %t.bad.ll | FileCheck %s

int main(void) {
  int a[8];
  for (int i = 0; i <= LAST; i++)
    a[i] = 0;
  // CHECK: verify.c:[[@LINE-1]]:{{[0-9]+}}: error:
  // CHECK: VERDICT: FALSE(valid-deref)
  // CHECK-NOT: VERDICT
}
