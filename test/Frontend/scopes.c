// Clang marks no scope for these objects, but each ends with its block.

#include "Inputs/common.h"

// RUN: %pair valid-deref %s literal
void literal(void) {
  lock();
  int *kept;
  {
    kept = (int[]){1, 2};
    kept[1] = 3;
  }
  if (BUG)
    kept[1] = 4;
}

// RUN: %pair valid-deref %s literal_in_loop
void literal_in_loop(void) {
  lock();
  int outer = 0, *earlier = &outer;
  for (int i = 0; i < 2; i++) {
    int *current = &(int){i};
    *current += 1;
    if (BUG)
      earlier = current;
  }
  *earlier = 1;
}

// RUN: %pair valid-deref %s after_label
void after_label(void) {
  lock();
  int *kept;
  {
  again:;
    int local = 0;
    kept = &local;
    *kept = 1;
  }
  if (BUG)
    *kept = 2;
}

// RUN: %pair valid-deref %s jumped_over
void jumped_over(int choice) {
  lock();
  int outer, *kept = &outer;
  {
    if (choice)
      goto past;
    int bypassed;
  past:
    bypassed = 1;
    if (BUG)
      kept = &bypassed;
  }
  *kept = 2;
}

// Nothing tells the scope of a declaration that cannot be reached.
// RUN: %true --entry never_declared %s | FileCheck %s
// RUN: %unknown --strict --timeout 5 --entry never_declared %s
// CHECK: assumption: {{.*}} [scope]
void never_declared(int choice) {
  int outer, *kept = &outer;
  switch (choice) {
    int bypassed;
  case 1:
    kept = &bypassed;
  }
  *kept = 2;
}

// A jump within the block does not end the variable.
// RUN: %pair unreach-call %s jump_back
void jump_back(void) {
  lock();
  int *kept = NULL;
  {
  again:;
    if (kept) {
      expect(*kept == 7 + BUG);
      return;
    }
    int local = 7;
    kept = &local;
    goto again;
  }
}

// RUN: %pair unreach-call %s literal_of_the_function
void literal_of_the_function(int flag) {
  lock();
  int *cells = (int[]){1, 2};
  if (flag) {
    cells[0] = 2;
  }
  expect(cells[1] == 2 + BUG);
}
