// The memory model: one column for each member, the targets of pointers, and
// numbers for blocks of which several live at once.

// RUN: %cardinal --print-ir memory --entry f %s | FileCheck %s

#include <stdlib.h>

struct entry {
  unsigned key;
  int weight;
  char *name;
};

int f(unsigned k) {
  struct entry table[3];
  for (int i = 0; i < 3; i++) {
    char *text = malloc(8);
    table[i].name = text;
  }
  table[k].name[k] = 0;
  return table[k].key + table[k].weight;
}

// CHECK:      object [[TABLE:@table.[0-9]+]]
// CHECK-NEXT:   column 'table[].key' at 0 + 16k: u32
// CHECK-NEXT:   column 'table[].weight' at 4 + 16k: i32
// CHECK-NEXT:   column 'table[].name' at 8 + 16k: pointers to {[[TEXT:@text.[0-9]+]], null, wild} at 0
// CHECK-NEXT: object [[TEXT]], numbered
// CHECK:      advance ptr {{.*}} ; {[[TABLE]]} at 8 + 16k
// CHECK:      load ptr {{.*}} ; {[[TEXT]], null, wild} at 0
