// Arrays, structs and their contents.
#include "Inputs/common.h"

// RUN: %pair unreach-call %s uninitialised
void uninitialised(int flag) {
  lock();
  int cells[4], set;
  int k = between(0, 3);
  expect(cells[k] == cells[k]);
  if (flag || !BUG)
    set = 1;
  expect(set == 1);
}

// RUN: %pair unreach-call %s renewed
void renewed(void) {
  lock();
  for (int round = 0; round < 2; round++) {
    int fresh;
    if (round == 0 || !BUG)
      fresh = 7;
    expect(fresh == 7);
  }
}

int primes[12] = {2, 3, 5, 7};
const char *const names[] = {"one", "three"};

// RUN: %pair unreach-call %s initialisers
void initialisers(void) {
  lock();
  int k = between(0, 11), grid[2][3] = {{1, 2}, {4}};
  char word[8] = "cell";
  expect(k < 4 ? primes[k] > 1 : primes[k] == 0);
  expect(grid[k % 2][2] == 0 && grid[1][0] == 4);
  expect(names[k % 2][2] == (k % 2 ? 'r' : 'e'));
  expect((word[k % 8] == 0) == (k % 8 >= 4 + BUG));
}

struct item {
  char tag;
  long weight;
  short parts[3];
};

// RUN: %pair unreach-call %s members
void members(void) {
  lock();
  struct item items[50];
  int i = between(0, 49), j = between(0, 49), k = between(0, 2);
  items[i].weight = 5;
  items[j].tag = 1;
  items[j].parts[k] = 2;
  expect(items[i].weight == 5);
  struct item copy = items[j];
  items[0] = copy;
  expect(items[0].tag == 1 && items[0].parts[BUG ? 0 : k] == 2);
}

struct point {
  int x, y;
};
static struct point mirror(struct point p) { return (struct point){p.y, p.x}; }
static long spoil(struct item it) { return it.weight++; }

// RUN: %pair unreach-call %s by_value
// RUN: %pair unreach-call %s by_value --data-model ILP32
void by_value(int x, int y) {
  lock();
  struct point p = {x, y}, q = mirror(p);
  struct item it = {.weight = 3};
  expect(spoil(it) == 3 && it.weight == 3);
  expect(q.x == y && q.y == (BUG ? y : x));
}

// RUN: %pair valid-deref %s flexible
void flexible(void) {
  lock();
  int n = between(0, 1000);
  struct packet {
    int length;
    short data[];
  } *p = malloc(sizeof *p + n * sizeof(short));
  p->length = n;
  for (int i = 0; i < p->length + BUG; i++)
    p->data[i] = 0;
  free(p);
}

// RUN: %pair unreach-call %s byte_views
void byte_views(unsigned value) {
  lock();
  unsigned cells[4] = {0};
  int k = between(0, 3);
  cells[k] = value;
  unsigned char *bytes = (unsigned char *)cells;
  expect(bytes[4 * k + 1] == (value >> 8 & 0xff));
  union {
    int whole;
    char part[4];
  } u = {0x01020304};
  u.part[3] = -1;
  expect(u.whole == (int)0xff020304 + BUG);
}

// RUN: %pair unreach-call %s bit_fields
void bit_fields(void) {
  lock();
  struct {
    unsigned low : 3;
    int high : 5;
  } bits = {0};
  int value = between(0, 7 + BUG);
  bits.high = -3;
  bits.low = value;
  expect(bits.low == value && bits.high == -3);
}

// RUN: %pair unreach-call %s flat_walk
void flat_walk(void) {
  lock();
  int grid[3][4] = {{0}}, *flat = &grid[0][0], k = between(0, 11);
  flat[k] = 1;
  expect(grid[k / 4][BUG ? 0 : k % 4] == 1);
}

// RUN: %pair valid-deref %s variable_rows
// RUN: %pair valid-deref %s variable_rows --data-model ILP32
void variable_rows(void) {
  lock();
  int rows = between(1, 100), columns = between(1, 100);
  int grid[rows][columns];
  for (int i = 0; i < rows + BUG; i++)
    for (int j = 0; j < columns; j++)
      grid[i][columns - 1 - j] = 0;
}

// RUN: %pair valid-deref %s unused_access
void unused_access(void) {
  lock();
  int a[2] = {0, 1};
  int ignored = a[1 + BUG];
  (void)ignored;
}

// RUN: %pair valid-deref %s read_only
void read_only(void) {
  lock();
  char own[] = "text", *p = BUG ? "text" : own;
  p[1] = 0;
}

// Clang folds these addresses, and the subscript is still bounded by its row.
int table[2][3];

// RUN: %pair unproved %s constant_subscript
void constant_subscript(void) { (&table[0][0])[4] = table[0][2 + BUG]; }
