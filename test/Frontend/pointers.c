// Pointers, the heap and lifetimes.
#include "Inputs/common.h"

// RUN: %pair unreach-call %s two_targets
void two_targets(int which) {
  lock();
  int a[10] = {0}, b[20] = {0}, k = between(0, 9);
  int *p = which ? a : b + 5;
  p[k] = 1;
  expect(a[k] + b[k + 5] == 1 && (p == a) == (which != 0));
  expect(!BUG || a[k] == 0);
}

// RUN: %pair valid-deref %s cursors
// RUN: %pair valid-deref %s cursors --data-model ILP32
void cursors(void) {
  lock();
  int n = between(0, 5000);
  long *start = malloc(n * sizeof *start), *end = start + n;
  for (long *p = start; p < end + BUG; p++)
    *p = end - p;
  if (n > 0)
    end[-1] = end[-n];
  free(start);
}

// RUN: %pair unreach-call %s stored
void stored(void) {
  lock();
  int x = 1, y = 2, k = between(0, 2);
  struct {
    int *at;
  } slots[3] = {{&x}, {&y}, {NULL}};
  if (slots[k].at)
    *slots[k].at = 0;
  expect(x + y == (k == 0 ? 2 : k == 1 ? 1 : 3 + BUG));
}

// RUN: %pair valid-deref %s null
void null(int flag) {
  lock();
  int x, *p = flag ? &x : NULL;
  if (p || BUG)
    *p = 0;
}

// RUN: %pair valid-deref %s scope
void scope(void) {
  lock();
  int outer[2], *p = outer;
  {
    int inner[2];
    if (BUG)
      p = inner;
    p[0] = 1;
  }
  p[1] = 2;
}

static int *escape(int *given) {
  int own = 0, *p = BUG ? &own : given;
  return p;
}

// RUN: %pair valid-deref %s returned
int returned(void) {
  lock();
  int x = 1;
  return *escape(&x);
}

// RUN: %pair valid-deref %s earlier_round
void earlier_round(void) {
  lock();
  int *last = NULL;
  for (int round = 0; round < 2; round++) {
    int cell[1];
    if (!BUG || round == 0)
      last = cell;
    *last = 1;
  }
}

// RUN: %pair valid-deref %s empty_block
void empty_block(void) {
  lock();
  int n = between(0, 9), *a = malloc(n * sizeof *a);
  if (n > 0 || BUG)
    a[0] = 1;
  free(a);
}

// RUN: %pair valid-deref %s wrapped_size --data-model ILP32
void wrapped_size(unsigned n) {
  lock();
  assume(n >= 4 && (BUG || n < 1u << 30));
  int *a = malloc(n * sizeof *a);
  a[3] = 0;
  free(a);
}

// RUN: %pair valid-deref %s moved
void moved(void) {
  lock();
  int *old = calloc(2, sizeof *old), *new = realloc(old, 4 * sizeof *old);
  (BUG ? old : new)[1] = new[3];
  free(new);
}

// RUN: %pair unreach-call %s grown
void grown(void) {
  lock();
  int n = between(1, 1000), k = between(0, n - 1);
  int *a = calloc(n, sizeof *a);
  a = realloc(a, 2 * n * sizeof *a);
  expect(a[k + BUG * n] == 0);
  free(a);
}

// RUN: %pair valid-free %s inner_free
void inner_free(void) {
  lock();
  char *p = malloc(4);
  free(NULL);
  free(p + between(0, BUG));
}

// RUN: %pair valid-free %s double_free
void double_free(int flag) {
  lock();
  char *p = malloc(4);
  if (flag)
    free(p);
  if (!flag || BUG)
    free(p);
}

// RUN: %pair unreach-call %s blocks_in_loop
void blocks_in_loop(void) {
  lock();
  int *previous = malloc(sizeof(int));
  for (int n = any(); n > 0; n--) {
    int *next = BUG && n == 1 ? previous : malloc(sizeof(int));
    *next = 1;
    *previous = 0;
    expect(*next == 1);
  }
}

// RUN: %pair valid-memtrack %s overwritten --property valid-memsafety
void overwritten(void) {
  lock();
  char *p = malloc(1), *kept = BUG ? NULL : p;
  p = NULL;
  // The run never ends.
  while (1)
    (void)kept;
}

void *registry[4];

// RUN: %pair valid-memtrack %s lost_then_abort --property valid-memsafety
void lost_then_abort(void) {
  lock();
  int k = between(0, 3);
  registry[k] = malloc(1);
  registry[BUG ? 2 : (k + 1) % 4] = NULL;
  abort();
}

// RUN: %pair valid-memtrack %s lost_then_overflow --property valid-memsafety
void lost_then_overflow(void) {
  lock();
  int most = 2147483647;
  char *p = malloc(1);
  if (BUG)
    p = NULL;
  most++;
}

// RUN: %pair valid-memtrack %s container --property valid-memsafety
void container(void) {
  lock();
  struct box {
    int *content;
  } *b = malloc(sizeof *b);
  b->content = malloc(sizeof(int));
  if (!BUG)
    free(b->content);
  free(b);
}

// RUN: %pair valid-memtrack %s each_round --property valid-memsafety
void each_round(int n) {
  lock();
  for (int i = 0; i < n; i++) {
    char *p = malloc(8);
    if (!BUG || i != 1)
      free(p);
  }
}

// A variable in scope holds its block at `exit`, but ends at a return.
// RUN: %pair valid-memtrack %s held_to_the_end --property valid-memsafety
void held_to_the_end(int early) {
  lock();
  char *outer = malloc(1);
  if (early && BUG)
    return;
  exit(0);
}

// RUN: %pair valid-memtrack %s inner_scope --property valid-memsafety
void inner_scope(void) {
  lock();
  char *outer = malloc(1);
  if (BUG) {
    char *inner = malloc(1);
  }
  abort();
}

// The caller of the entry function holds its result.
// RUN: %pair valid-memtrack %s handed_back --property valid-memsafety
char *handed_back(void) {
  lock();
  char *block = malloc(1);
  return BUG ? NULL : block;
}

// RUN: %pair valid-memcleanup %s cleanup_at_abort --property valid-memcleanup
void cleanup_at_abort(int flag) {
  lock();
  char *block = malloc(1);
  if (flag && BUG)
    abort();
  free(block);
}

// RUN: %pair valid-memcleanup %s cleanup --property valid-memcleanup
void cleanup(int flag) {
  lock();
  registry[0] = malloc(1);
  if (flag && BUG)
    exit(0);
  free(registry[0]);
}

// The program's own product is not the offset of a row, whose length is never
// negative.
// RUN: %pair unreach-call %s stepped_factor --property unreach-call
void stepped_factor(void) {
  lock();
  int a[8] = {0}, *middle = a + 4;
  long step = -1;
  middle[2 * step++] = 1;
  expect(a[2] == 1 - BUG);
}
