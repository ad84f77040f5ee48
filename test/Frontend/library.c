// The models of the C library.
#include "Inputs/common.h"

// RUN: %pair unreach-call %s fill
void fill(void) {
  lock();
  int n = between(1, 100000), a[n], k = between(0, n - 1);
  memset(a, 2, sizeof a);
  expect(a[k] == (BUG ? 2 : 0x02020202));
}

// RUN: %pair unreach-call %s copy
void copy(void) {
  lock();
  int n = between(1, 1000), k = between(0, n - 1), from[n + 1], to[n + 2];
  to[k] = 0;
  from[k] = 1;
  memcpy(to, from, BUG ? n : n * sizeof(int));
  expect(to[k] == 1);
}

// RUN: %pair unreach-call %s move
void move(void) {
  lock();
  int n = between(2, 1000), k = between(0, n - 2), a[n];
  a[k + 1] = 1;
  a[k] = 2;
  memmove(a + 1, a, (n - 1) * sizeof(int));
  expect(a[k + 1] == 2 - BUG);
}

// RUN: %pair unreach-call %s part_of_a_row
void part_of_a_row(void) {
  lock();
  short grid[2][3] = {{0}};
  memset((char *)grid + 7, 0xff, 3);
  expect(grid[1][0] == -256 && grid[1][1] == -1 && grid[1][2] == BUG);
}

// RUN: %pair valid-deref %s range
void range(void) {
  lock();
  char to[16], from[32] = {0};
  memcpy(to, from, between(0, 16 + BUG));
}

// RUN: %pair unreach-call %s compare
void compare(int x) {
  lock();
  int a[2] = {x, 0x0100}, b[2] = {x, 0x0001};
  expect(memcmp(a, b, sizeof(int)) == 0);
  expect(BUG ? memcmp(a, b, sizeof a) > 0 : memcmp(a, b, sizeof a) < 0);
}

// RUN: %pair valid-deref %s length
size_t length(void) {
  lock();
  int n = between(1, 1000);
  char text[n];
  text[n - 1] = BUG;
  return strlen(text);
}

// RUN: %pair valid-deref %s duplicate
void duplicate(void) {
  lock();
  int n = between(1, 1000);
  char from[n], to[n - BUG];
  from[n - 1] = 0;
  strcpy(to, from);
}

// RUN: %pair valid-deref %s bounded_copy
void bounded_copy(void) {
  lock();
  char to[8];
  strncpy(to, "abc", 8 + BUG);
}

// RUN: %pair valid-deref %s append
void append(void) {
  lock();
  char to[6 - BUG] = "ab";
  strcat(to, "cde");
}

// RUN: %pair unreach-call %s search
void search(char wanted) {
  lock();
  char text[5];
  text[4] = 0;
  char *found = strchr(text, wanted);
  expect(BUG ? found != NULL : !found || *found == wanted);
}

// RUN: %pair unreach-call %s order
void order(char first) {
  lock();
  char a[] = {first, 0};
  assume(first != 0);
  expect(BUG ? strcmp(a, "") < 0 : strcmp(a, "") > 0);
}

// RUN: %pair valid-deref %s output
void output(void) {
  lock();
  char text[3] = {'a', 'b', BUG};
  printf("%d %.3s %s\n", 1, text, text);
}

// RUN: %pair valid-deref %s input
void input(void) {
  lock();
  int a[10], k = 0;
  if (scanf("%d", &k) == 1 && k >= 0 && k < 10 + BUG)
    a[k] = a[rand() % 10];
}

// A function without a body may write what it can reach, and nothing else.
// RUN: %true --entry unknown %s | FileCheck %s
// RUN: not %cardinal -DBUG=1 --entry unknown %s | FileCheck %s
// CHECK: warning: 'external' has no body
void external(int **);
void unknown(void) {
  int hidden = 1, reachable = 1, *p = &reachable;
  external(&p);
  expect((BUG ? reachable : hidden) == 1);
}

// RUN: %pair unproved %s address_as_integer
void address_as_integer(void) {
  void control(unsigned long);
  int hidden = 1, reachable = 1;
  unsigned long address = (unsigned long)&reachable;
  control(address);
  expect((BUG ? reachable : hidden) == 1);
}

// RUN: %pair unproved %s address_in_union
void address_in_union(void) {
  void control(unsigned long);
  int hidden = 1, reachable = 1;
  union {
    int *pointer;
    unsigned long bits;
  } word = {&reachable};
  control(word.bits);
  expect((BUG ? reachable : hidden) == 1);
}

// RUN: %pair unproved %s arbitrary_memory
void arbitrary_memory(void) {
  void __VERIFIER_nondet_memory(void *, size_t);
  int a[2] = {1, 1};
  __VERIFIER_nondet_memory(a, sizeof a[0]);
  expect(a[1 - BUG] == 1);
}
