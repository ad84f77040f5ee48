// An object that is only accessed at constant offsets becomes slots, unless a
// subroutine shares it.

// RUN: %cardinal --print-ir promote --entry f %s \
// RUN:   | FileCheck %s --implicit-check-not @range
// CHECK: alloc ptr @cells
// CHECK: phi i32 $range.end

// RUN: %cardinal --print-ir promote --entry f --no-inline widen %s \
// RUN:   | FileCheck %s --check-prefix SHARED
// SHARED: alloc ptr @range

struct span {
  unsigned begin, end;
};

static void widen(struct span *of) { of->end++; }

int f(unsigned n) {
  struct span range = {0, 0};
  int cells[8];
  while (range.end < n)
    widen(&range);
  return cells[range.end % 8];
}
