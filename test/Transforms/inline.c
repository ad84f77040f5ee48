// A call becomes a copy, a jump with a stack, a plain jump, or a branch to a
// subroutine.

// RUN: %cardinal --print-ir inline --entry copies %s \
// RUN:   | FileCheck %s --check-prefix COPY --implicit-check-not ' call '
// COPY: function copies
// COPY: check div-by-zero {{.*}} ; [[ID:share:div-by-zero:[0-9a-f]+]]
// COPY: check div-by-zero {{.*}} ; [[ID]]

// RUN: %cardinal --print-ir inline --entry stacks %s | FileCheck %s --check-prefix STACK
// STACK: set $depth.{{[0-9]+}} 0
// STACK: alloc ptr @saved_n
// STACK: : loop

// RUN: %cardinal --print-ir inline --entry jumps %s \
// RUN:   | FileCheck %s --check-prefix TAIL --implicit-check-not saved_
// TAIL: : loop

// RUN: %cardinal --print-ir inline --entry copies --no-inline share %s > %t.kept
// RUN: FileCheck %s --check-prefix KEPT < %t.kept
// RUN: test "$(grep -c 'check div-by-zero' %t.kept)" = 1
// RUN: test "$(grep -c 'call share' %t.kept)" = 2
// KEPT: : entry of share
// KEPT: : exit of share
// KEPT-NEXT: phi i32 $result

// RUN: %unknown --engine none --entry words --no-inline next,absent %s \
// RUN:   | FileCheck %s --check-prefix POLICY
// POLICY: warning: 'next' is not kept as a procedure: it uses state that all functions share
// POLICY: warning: 'absent' is not kept as a procedure: no function with a body is called by that name

char *strtok(char *, const char *);

int share(int parts) { return 60 / parts; }
int copies(void) { return share(2) ^ share(3); }

unsigned total(unsigned n) { return n == 0 ? 0 : total(n - 1) + n; }
unsigned stacks(unsigned n) { return total(n); }

unsigned down(unsigned n) {
  if (n == 0)
    return 0;
  return down(n - 1);
}
unsigned jumps(unsigned n) { return down(n); }

char *next(char *text) { return strtok(text, " "); }
void words(void) {
  char line[] = "a b";
  next(line);
}
