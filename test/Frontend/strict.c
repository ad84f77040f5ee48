// Each assumption is listed by default, and dropped by --strict.

#include "Inputs/common.h"

// RUN: %assumes allocation valid-deref %s unchecked_malloc
void unchecked_malloc(void) {
  lock();
  int *cell = malloc(sizeof *cell);
  if (BUG || cell)
    *cell = 1;
  free(cell);
}

// RUN: %assumes allocation valid-deref %s unchecked_copy
char *strdup(const char *);
void unchecked_copy(void) {
  lock();
  char *copy = strdup("a");
  if (BUG || copy)
    *copy = 'b';
}

// A realloc that fails leaves the block as it was.
// RUN: %assumes allocation valid-free %s failed_realloc
void failed_realloc(void) {
  lock();
  char *block = calloc(4, 1);
  if (!block)
    return;
  char *larger = realloc(block, 8);
  if (larger)
    return;
  expect(block[3] == 0);
  if (BUG)
    free(block);
  free(block);
}

// RUN: %assumes realloc valid-free %s realloc_to_nothing
void realloc_to_nothing(void) {
  lock();
  char *block = malloc(4);
  if (block && !realloc(block, 1 - BUG))
    free(block);
}

// RUN: %assumes realloc unreach-call %s realloc_in_place
void realloc_in_place(void) {
  lock();
  char *block = malloc(4);
  if (!block)
    return;
  char *smaller = realloc(block, 2);
  if (BUG)
    expect(smaller != block);
}

// RUN: %assumes volatile valid-deref %s volatile_index
void volatile_index(void) {
  lock();
  volatile unsigned index = 0;
  int cells[4];
  if (BUG) {
    if (index < 4)
      cells[index] = 1;
  } else {
    unsigned copy = index;
    if (copy < 4)
      cells[copy] = 1;
  }
}

// RUN: %assumes initial-globals valid-deref %s global_state
int depth;
const int limit = 4;
void global_state(void) {
  lock();
  int stack[4];
  if (BUG || (0 <= depth && depth < limit))
    stack[depth] = 1;
}

// RUN: %assumes alignment undefined-behaviour %s misaligned
int misaligned(void) {
  lock();
  _Alignas(int) char bytes[16] = {0};
  return *(int *)(bytes + 4 + BUG);
}

// RUN: %assumes alignment undefined-behaviour %s misaligned_block
void misaligned_block(void) {
  lock();
  char *bytes = calloc(32, 1);
  int word = 1;
  if (bytes && BUG)
    *(int *)(bytes + between(0, 8)) = word;
  else if (bytes)
    memcpy(bytes + between(0, 8), &word, sizeof word);
}

// RUN: %assumes float-conversion undefined-behaviour %s large_float
int large_float(void) {
  lock();
  double large = 1e30;
  return BUG ? (int)large : 0;
}

// RUN: %assumes bool-value undefined-behaviour %s odd_bool
int odd_bool(void) {
  lock();
  _Bool flag;
  unsigned char byte = between(0, 1 + BUG);
  memcpy(&flag, &byte, 1);
  return flag;
}

// RUN: %assumes array-length undefined-behaviour %s empty_array
void empty_array(void) {
  lock();
  int cells[between(1 - BUG, 9)];
}

// RUN: %assumes null-argument undefined-behaviour %s copy_nothing
void copy_nothing(void) {
  lock();
  char to[4], from[4] = "";
  int size = between(0, 4);
  memcpy(to, size == 0 && BUG ? NULL : from, size);
}

// RUN: %assumes member-bounds valid-deref %s copy_over_member
void copy_over_member(void) {
  lock();
  struct {
    char name[4];
    int flags;
  } record;
  memcpy(record.name, "abcdefg", 4 + BUG);
}

struct user {
  int id;
  char name[4];
  int rights[4];
};

static void fill(char *text, int size) {
  for (char *end = text + size; text < end; text++)
    *text = 'a';
}

// RUN: %assumes member-bounds unknown %s walk_over_member
void walk_over_member(void) {
  struct user user;
  fill(user.name, between(0, 4 + BUG));
}

// RUN: %assumes member-bounds unknown %s member_in_variable
void member_in_variable(void) {
  struct user user;
  char *name = user.name;
  name[3 + BUG] = 0;
}

// RUN: %assumes pointer-arithmetic undefined-behaviour %s beyond_the_end
int beyond_the_end(void) {
  lock();
  int cells[4], *end = cells + between(0, 4 + BUG);
  return end > cells;
}

static int counter(int *count) { return ++*count; }
static int less(int a, int b) { return a < b; }

// RUN: %assumes evaluation-order unknown %s argument_order
void argument_order(void) {
  int count = 0;
  if (BUG) {
    expect(less(counter(&count), counter(&count)));
  } else {
    int first = counter(&count);
    expect(less(first, counter(&count)));
  }
}

// RUN: %assumes evaluation-order unknown %s operand_order
void operand_order(void) {
  int count = 0, other = 0;
  if (BUG)
    expect(count + counter(&count) == 1);
  else
    expect(other + counter(&count) == 1);
}

static int *checked_block(int size) {
  int *block = calloc(size, sizeof(int));
  if (!block)
    abort();
  return block;
}

static int positive(int value) {
  if (value <= 0)
    exit(1);
  return value;
}

// An exit may hide the fault of a later operand, but not if only a failed
// allocation leads to it.
// RUN: %assumes evaluation-order unknown %s exit_in_operand
void exit_in_operand(void) {
  int cells[4] = {0}, index = between(-1, 3);
  if (BUG)
    less(positive(index), cells[index]);
  else
    less(*checked_block(1), cells[index + (index < 0)]);
}

static void add(int *restrict to, const int *restrict from) { *to += *from; }

// RUN: %assumes restrict unknown %s aliased
void aliased(void) {
  int one = 1, other = 2;
  if (BUG)
    add(&one, &one);
  else
    add(&one, &other);
}

// RUN: %assumes distinct-addresses unknown %s adjacent
void adjacent(void) {
  int one[1], other[1];
  expect(one + BUG != other);
}

// RUN: %assumes missing-function unknown %s handed_over
void consume(char *);
void handed_over(void) {
  char *block = malloc(1);
  if (!block)
    return;
  if (BUG)
    consume(block);
  *block = 1;
}
