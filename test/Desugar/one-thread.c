// Atomic operations and barriers, in a program with one thread.

// RUN: %true --entry counts %s
// RUN: %false --entry releases_twice %s | FileCheck %s --check-prefix TWICE
// TWICE: VERDICT: FALSE(valid-deref)

// RUN: %true --entry hides %s
// RUN: %false --entry hides -DLAST=8 %s

// An output that is tied to no input is whatever its register held.
// RUN: %unknown --entry invents %s | FileCheck %s --check-prefix ASM
// ASM: inline assembly is not supported

// A weak exchange may fail although the values are equal.
// RUN: %unknown --entry trusts_weak %s

#include <assert.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>

#ifndef LAST
#define LAST 7
#endif

void counts(void) {
  atomic_int users = INT_MAX;
  assert(atomic_fetch_add(&users, 1) == INT_MAX && users == INT_MIN);
  atomic_thread_fence(memory_order_seq_cst);
  int expected = 3;
  assert(!atomic_compare_exchange_strong(&users, &expected, 5));
  assert(atomic_compare_exchange_strong(&users, &expected, 5) && users == 5);
}

static void release(atomic_int *users) {
  if (atomic_fetch_sub(users, 1) == 1)
    free(users);
}

void releases_twice(void) {
  atomic_int *users = malloc(sizeof *users);
  *users = 1;
  release(users);
  release(users);
}

int hides(void) {
  int cells[8] = {0}, at = LAST, other = 1;
  __asm__ volatile("" : "+r"(other), "+r"(at), "+m"(cells) : : "memory");
  __asm__ volatile("mfence" ::: "memory");
  return cells[at] / other;
}

void invents(void) {
  int value = 0;
  __asm__("" : "=r"(value));
  assert(value == 0);
}

void trusts_weak(void) {
  atomic_int flag = 0;
  int expected = 0;
  assert(atomic_compare_exchange_weak(&flag, &expected, 1));
}
