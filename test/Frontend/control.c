// Branches, calls and recursion.
#include "Inputs/common.h"

// RUN: %pair unreach-call %s cases
void cases(int x) {
  lock();
  int y = 0;
  switch (x) {
  case 1:
    y++;
  case 2:
    y++;
    break;
  case 7:
    return;
  default:
    y = -1;
  }
  expect(y == (x == 1 ? 2 - BUG : x == 2 ? 1 : -1));
}

// A loop with two entries.
// RUN: %pair valid-deref %s irreducible
void irreducible(int side) {
  lock();
  int a[2], i = 0;
  if (side)
    goto write;
test:
  if (++i >= 2 + BUG)
    return;
write:
  a[i] = 0;
  goto test;
}

// RUN: %pair unreach-call %s early_exit
void early_exit(void) {
  lock();
  int n = between(1, 100000), a[n];
  for (int i = 0; i < n; i++)
    a[i] = i;
  for (int i = 0; i < n; i++) {
    int cell = a[i];
    if (cell == 3 + 2 * BUG)
      break;
    if (cell < 2)
      continue;
    expect(cell < 4);
  }
}

static int twice(int x) { return 2 * x; }
static int negated(int x) { return -x; }
static int (*const operations[])(int) = {twice, negated};

// RUN: %pair unreach-call %s function_pointers
void function_pointers(void) {
  lock();
  int k = between(0, 1);
  expect(operations[k](4) == (k == 0 || BUG ? 8 : -4));
}

static void clear(int *a, int n) {
  if (n <= 0)
    return;
  a[n - 1 + BUG] = 0;
  clear(a, n - 1);
}

// RUN: %pair valid-deref %s tail_recursion
void tail_recursion(void) {
  lock();
  int n = between(1, 100000), a[n];
  clear(a, n);
}

static int depth(int n) { return n == 0 ? 0 : 1 + depth(n - 1); }

// RUN: %pair unreach-call %s linear_recursion --property unreach-call
void linear_recursion(void) {
  lock();
  int n = between(0, 100000);
  expect(depth(n) == (BUG && n == 2 ? 0 : n));
}

static int odd(const int *a, int i, int n);
static int even(const int *a, int i, int n) {
  return i >= n ? 0 : a[i] ^ odd(a, i + 1, n);
}
static int odd(const int *a, int i, int n) {
  return i >= n + BUG ? 0 : a[i] ^ even(a, i + 1, n);
}

// RUN: %pair valid-deref %s mutual_recursion
int mutual_recursion(void) {
  lock();
  int n = between(1, 1000), a[n];
  return even(a, 0, n);
}

static int paths(int n) { return n < 2 ? 1 : paths(n - 1) + paths(n - 2); }

// RUN: %false --entry tree_recursion %s
void tree_recursion(void) {
  lock();
  expect(paths(between(0, 2)) != 2);
}

// RUN: %pair valid-deref %s array_parameter
void array_parameter(int n, int a[n], int b[static 2]) {
  lock();
  for (int i = 0; i < n + BUG; i++)
    a[i] = b[1];
}

// RUN: %pair valid-deref %s main
int main(int argc, char **argv) {
  lock();
  return argv[argc + BUG] != NULL;
}

// A loop that folding cuts off is dropped whole.
// RUN: %pair valid-deref %s dead_loops
void dead_loops(int side) {
  int wanted = BUG, a[4], *p = a;
  if (wanted)
    do
      p++;
    while (p != a + 4);
  if (wanted) {
    if (side)
      goto second;
  first:
    if (++p == a + 6)
      return;
  second:
    if (p != a + 5)
      goto first;
  }
  *p = 0;
}
