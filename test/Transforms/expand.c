// A copy of a few cells is unrolled, and a longer one is a loop over cells and
// not over bytes.

// RUN: %cardinal --print-ir expand --entry few %s \
// RUN:   | FileCheck %s --check-prefix FEW --implicit-check-not ': loop'
// FEW:         access {{.*}}, 8 write
// FEW-COUNT-2: load i32
// FEW-COUNT-2: store

// RUN: %cardinal --print-ir expand --entry many %s | FileCheck %s --check-prefix MANY
// MANY:      covers
// MANY:      copyall
// MANY:      udiv int %{{[0-9]+}}, 4
// MANY:      : loop
// MANY:      add int 0,
// MANY-NEXT: by 4
// MANY-NEXT: by 4
// MANY-NEXT: [[CELL:%[0-9]+]] = load i32
// MANY-NEXT: store {{%[0-9]+}}, [[CELL]]

#include <string.h>

int few(unsigned k) {
  int from[100], to[100];
  from[k] = 1;
  memcpy(to, from, 2 * sizeof(int));
  return 1 / to[k];
}

int many(unsigned k) {
  int from[100], to[100];
  from[k] = 1;
  memcpy(to, from, k * sizeof(int));
  return 1 / to[k];
}
