// RUN: %true --entry step %s
// RUN: %false --entry step -DROOM=2 %s | FileCheck %s
// CHECK: error: write past the end of 'stack'

// RUN: %false --entry strays %s | FileCheck %s --check-prefix STRAY
// STRAY: VERDICT: FALSE(undefined-behaviour)

#ifndef ROOM
#define ROOM 3
#endif

int step(unsigned code) {
  static void *const actions[] = {&&push, &&twice, &&done};
  int stack[ROOM], top = 1;
  goto *actions[code % 3];
twice:
  stack[top++] = 1;
push:
  stack[top++] = 1;
done:
  return top;
}

int strays(int taken) {
  void *next = taken ? &&out : (void *)0;
  goto *next;
out:
  return 0;
}
