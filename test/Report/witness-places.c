// A witness points at tokens of the input file, where they really stand.

// RUN: %false -DHEADER --witness %t.yml %s
// RUN: FileCheck %s --check-prefix HEADER --implicit-check-not inline-check < %t.yml
// RUN: %false --property valid-memsafety --witness %t.yml --witness %t.graphml %s > %t.out
// RUN: FileCheck %s < %t.yml
// RUN: FileCheck %s --check-prefix TEXT < %t.out
// TEXT: elsewhere.c:[[#LINE:]]:7: error
// TEXT-NEXT: [[#LINE]] | cells[n];
// RUN: FileCheck %s --check-prefix GRAPH < %t.graphml
// GRAPH: "specification">CHECK( init(main()), LTL(G valid-free) )</data>
// GRAPH: "specification">CHECK( init(main()), LTL(G valid-deref) )</data>

int __VERIFIER_nondet_int(void);
void reach_error(void);
#include "Inputs/inline-check.h"

// clang-format off
#line 500 "elsewhere.c"
int main(void) {
  // CHECK: file_name: "{{.*}}witness-places.c"
  // CHECK-NEXT: line: [[#@LINE+3]]
  // CHECK-NEXT: column: 9
  int n = __VERIFIER_nondet_int(/* )
    ) */);
#ifdef HEADER
  // HEADER: "target"
  // HEADER: line: [[#@LINE+1]]
  check(n);
#endif
  int cells[4] = {0};
  switch (n) {
  case 4:
    // CHECK: "target"
    // CHECK: line: [[#@LINE+2]]
    // CHECK-NEXT: column: 5
    n = (n < 0) ? 0 :
      cells[n];
  }
}
