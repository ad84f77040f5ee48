// What is not modelled gives UNKNOWN with its line, if a run can get there.
#include "Inputs/common.h"

// RUN: %unknown --entry assembly %s | FileCheck --check-prefix=ASM %s
// ASM: VERDICT: UNKNOWN ({{.*}}inline assembly{{.*}}unsupported.c:[[@LINE+1]]
void assembly(void) { __asm__("nop"); }

int pthread_create(void *, void *, void *(*)(void *), void *);
static void *work(void *given) { return given; }

// RUN: %unknown --entry threads %s | FileCheck --check-prefix=THREADS %s
// THREADS: unsupported.c:[[@LINE+3]]{{.*}}threads
void threads(void) {
  long id;
  pthread_create(&id, NULL, work, NULL);
}

// RUN: %unknown --entry no_length %s | FileCheck --check-prefix=LENGTH %s
// LENGTH: unsupported.c:[[@LINE+1]]{{.*}}unknown size
int no_length(int *a) { return a ? a[0] : 0; }

void later(void (*)(void));

// RUN: %unknown --entry callback %s | FileCheck --check-prefix=CALLBACK %s
// CALLBACK: unsupported.c:[[@LINE+1]]{{.*}}passing a function
void callback(void) { later(reach_error); }

// RUN: %true --entry out_of_reach %s
void out_of_reach(unsigned char x) {
  if (x + 1 > 256)
    __asm__("nop");
}

// Thirty levels of two calls each.
#define LEVEL(name, next)                                                      \
  static int name(int x) { return next(x) ^ next(x ^ 1); }
#define FIVE(n, next)                                                          \
  LEVEL(n##a, next)                                                            \
  LEVEL(n##b, n##a) LEVEL(n##c, n##b) LEVEL(n##d, n##c) LEVEL(n, n##d)
static int f0(int x) { return x; }
FIVE(f1, f0) FIVE(f2, f1) FIVE(f3, f2) FIVE(f4, f3) FIVE(f5, f4) FIVE(f6, f5)

// RUN: %cardinal --entry growth --print-program %s > %t 2>&1 || true
// RUN: FileCheck --check-prefix=GROWTH %s < %t
// GROWTH: more than 1000000 operations once its calls are inlined
int growth(int x) { return f6(x); }
