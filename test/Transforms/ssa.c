// Slots become phis where two of their values meet.

// RUN: %cardinal --print-ir ssa --entry count %s \
// RUN:   | FileCheck %s --implicit-check-not '= get ' --implicit-check-not ' set '

unsigned count(unsigned n) {
  unsigned steps = 0;
  while (steps < n)
    steps++;
  return steps;
}

// CHECK:      [[N:%[0-9]+]] = input i32
// CHECK:      : loop
// CHECK-NEXT: [[STEPS:%[0-9]+]] = phi i32 $steps.{{[0-9]+}} 0 from b{{[0-9]+}}, [[NEXT:%[0-9]+]] from
// CHECK-NEXT: watch $steps.{{[0-9]+}} [[STEPS]]
// CHECK-NEXT: watch $n.{{[0-9]+}} [[N]]
// CHECK-NEXT: ult i1 [[STEPS]], [[N]]
// CHECK:      [[NEXT]] = add i32 [[STEPS]], 1
