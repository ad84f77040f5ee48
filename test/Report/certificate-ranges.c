// A check that ranges settle is not in the Program, and yet has a query.
// REQUIRES: cvc5, z3
// RUN: %cardinal --print-program --entry settled %s | not grep valid-deref
// RUN: %true --entry settled --certificate %t.smt2 %s
// RUN: FileCheck %s < %t.smt2
// RUN: %S/Inputs/all-unsat %t.smt2

void settled(void) {
  int a[10];
  // CHECK: ; range1, inferred at {{.*}}.c:[[#@LINE+5]]:3: (<= 0 $i_r1)
  // CHECK: ; - the valid-deref check at {{.*}}.c:[[#@LINE+5]]:10 passes
  // CHECK: ; - range1 at {{.*}} is preserved
  // CHECK: (assert (range1 $i_r1))
  // CHECK: (check-sat)
  for (int i = 0; i < 10; i++)
    a[i] = i;
}

// What the prover assumes of products, divisions and bits is proved too.
// RUN: %true --entry operations --certificate %t.smt2 %s
// RUN: FileCheck %s --check-prefix LAWS < %t.smt2
// RUN: %S/Inputs/all-unsat %t.smt2
// LAWS: the product of two sums that are not negative
// LAWS-DAG: Bit law 31.
// LAWS-DAG: Bit law 32.

void operations(unsigned char x, unsigned char y, signed char z, int n) {
  char a[256 * 256];
  a[x * y] = 0;
  a[(x | y) * 256] = 0;
  a[((z ^ x) + 256) * 128] = 0;
  a[x / 100 * 30000] = 0;
  if (n >= 4 && n <= 200)
    a[x / n * 1024 + x % n] = 0;
  if (n < 0)
    a[z / n + 128] = 0;
}

// So is the range of a variable after a join of loops.
// RUN: %true --entry joined --certificate %t.smt2 %s
// RUN: %S/Inputs/all-unsat %t.smt2

void joined(int n, int choice) {
  if (n < 0 || n > 50)
    return;
  int a[60], shift = 3;
  if (choice)
    for (int i = 0; i < n; i++)
      shift = i < 5 ? 1 : 0;
  for (int i = 0; i < n; i++)
    a[i + shift] = 0;
}
