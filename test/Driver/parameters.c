// Only a parameter's declaration gives it a length, never a statement that
// compiles to the same code. Each function is safe if its last array has n cells.

// RUN: for f in by_int by_size by_static by_restrict by_sum two_lengths; do \
// RUN:   %true --entry $f %s || exit 1; done
// RUN: for f in unused_int unused_size unused_restrict alone one_length; do \
// RUN:   %unknown --entry $f %s | grep 'memory of unknown size' || exit 1; done
// RUN: %true --data-model ILP32 --entry by_int %s
// RUN: %unknown --data-model ILP32 --entry unused_int %s

// RUN: %clang -S -emit-llvm %s -o %t.ll
// RUN: %true --entry by_int %t.ll
// RUN: %unknown --entry unused_int %t.ll
// RUN: %unknown --entry unused_size %t.ll

// clang-format off
#define USE if (n > 0 && n < 9) a[n - 1] = 0;
typedef __SIZE_TYPE__ size;

void by_int(int n, int a[n]) { USE }
void by_size(size n, int a[n]) { USE }
void by_sum(size n, int a[       n + 1]) { USE }
void by_static(size n, int a[static n]) {
  USE
}
void by_restrict(int n, int a[restrict n]) {
  USE
}

void unused_int(int n, int *a) { (void)n; USE }
void unused_size(size n, int *a){(void)n; USE }
void unused_restrict(size n, int *restrict a) { (void)n; USE }

void alone(size n, int *restrict a) { (void)n;
  USE
}

#define TWO void two_lengths(int m, int n, int b[m], int a[n]) { if (m > 0) b[0] = 0; USE }
TWO
#define ONE void one_length(int n, int b[n], int *a) { USE }
ONE
