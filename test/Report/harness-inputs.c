// A long run, a stack past the usual limit, and inputs of several types.
// RUN: %false --data-model ILP32 --harness %t.c %s | FileCheck %s --check-prefix TEXT
// RUN: test $(wc -c < %t.c) -lt 8000
// RUN: %S/Inputs/reproduce gcc %t.c | FileCheck %s
// RUN: %S/Inputs/reproduce %clang %t.c | FileCheck %s

// TEXT: note: inputs: {{.*}}{{ \(100000 times\)|\.\.}}
// CHECK-NOT: left the counterexample
// CHECK: harness: reached reach_error

void reach_error(void);
void __VERIFIER_assume(int);
int __VERIFIER_nondet_int(void);
unsigned long long __VERIFIER_nondet_ulonglong(void);
char __VERIFIER_nondet_char(void);
short __VERIFIER_nondet_short(void);
long __VERIFIER_nondet_long(void);
int sensor(int channel);

// gcc keeps this function and its call, and clang does not.
static short unused(void) { return __VERIFIER_nondet_short(); }

int main(void) {
  int a[100000], large[4000000];
  unsigned long long wide = __VERIFIER_nondet_ulonglong();
  char small = __VERIFIER_nondet_char();
  __VERIFIER_assume(wide == 18446744073709551615ULL && small == -1);
  large[0] = sensor(3);
  for (int i = 0; i < 100000; i++)
    a[i] = __VERIFIER_nondet_int();
  if (a[99999] == a[0] || large[0] == a[1])
    reach_error();
}
