// Names that the harness uses itself, and names beyond ASCII.
// RUN: %false --harness %t.c %s
// RUN: %S/Inputs/reproduce gcc %t.c | FileCheck %s
// CHECK-NOT: left the counterexample
// CHECK: harness: reached reach_error

extern int next;
int température(void);
void reach_error(void);

int main(void) {
  next = température();
  if (next == 21)
    reach_error();
}
