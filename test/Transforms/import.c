// Import makes one function of each that may be called, with its checks.

// RUN: %cardinal --print-ir import %s > %t.ir
// RUN: FileCheck %s --implicit-check-not 'function unused' < %t.ir

// The id of a check does not depend on other code, nor on its line.
// RUN: %cardinal --print-ir import -DEDITED %s > %t.edited
// RUN: grep -o 'pick:valid-deref:.*' %t.ir | grep -Ff - %t.edited

// RUN: %expect 2 %cardinal --print-ir parse %s 2>&1 | FileCheck %s --check-prefix STEP
// STEP: --print-ir takes import, inline, ssa, simplify, promote, expand or memory, not 'parse'

int table[4];

int unused(void) { return 1; }

int pick(int at) {
#ifdef EDITED
  table[0] = at / 2;
#line 400
#endif
  return table[at];
}

int main(void) { return pick(1) / pick(2); }

// CHECK:      function main() -> (i32
// CHECK:        alloc ptr @table.0 16
// CHECK:        call pick 1
// CHECK-NEXT:   [[FIRST:%[0-9]+]] = result i32 #0
// CHECK:        call pick 2
// CHECK-NEXT:   [[SECOND:%[0-9]+]] = result i32 #0
// CHECK:        check div-by-zero {{.*}} ; main:div-by-zero:{{[0-9a-f]+$}}
// CHECK:        sdiv i32 [[FIRST]], [[SECOND]]
// CHECK:      function pick(i32 $at.{{[0-9]+}}) -> (i32
// CHECK:        advance ptr @table.0
// CHECK:        access {{%[0-9]+}}, 4 read ; pick:valid-deref:{{[0-9a-f]+$}}
// CHECK:        return
