// Replay computes what the native library does: both reach the error at the end.
//
// RUN: %false --engine bounded %s --harness %t.c | FileCheck %s
// RUN: %S/../Report/Inputs/reproduce %clang %t.c | FileCheck %s --check-prefix=NATIVE
// RUN: %false --engine bounded %s --data-model ILP32 --harness %t.c | FileCheck %s
// RUN: %S/../Report/Inputs/reproduce %clang %t.c | FileCheck %s --check-prefix=NATIVE
// CHECK: VERDICT: FALSE(unreach-call)
// NATIVE: harness: reached

#include "Inputs/libc.h"

#define require(condition) ((condition) ? (void)0 : exit(0))

static int compare(const void *left, const void *right) {
  return *(const int *)left / 100 - *(const int *)right / 100;
}

/// Sorts within a sort.
static int by_least(const void *left, const void *right) {
  int rows[2][3];
  memcpy(rows[0], left, sizeof rows[0]);
  memcpy(rows[1], right, sizeof rows[1]);
  for (int k = 0; k < 2; k++)
    qsort(rows[k], 3, sizeof(int), compare);
  return rows[0][0] - rows[1][0];
}

static void sorting(void) {
  for (int count = 0; count < 20; count++) {
    int cells[20], missing = 9900;
    for (int k = 0; k < count; k++)
      cells[k] = k * 7 % 5 * 100 + k;
    qsort(cells, count, sizeof(int), compare);
    for (int k = 0; k < count; k++) {
      int *found = bsearch(cells + k, cells, count, sizeof(int), compare);
      require(found && *found / 100 == cells[k] / 100);
      require(k == 0 || cells[k - 1] < cells[k]);
    }
    require(!bsearch(&missing, cells, count, sizeof(int), compare));
  }
  int rows[2][3] = {{300, 900, 200}, {800, 100, 700}};
  qsort(rows, 2, sizeof rows[0], by_least);
  require(rows[0][0] == 800 && rows[1][0] == 300);
}

static void scanning(void) {
  int x = 0, y = 0;
  unsigned char small;
  double real;
  char word[8], pair[3] = "??";
  require(sscanf(" -12,0x1f", "%d,%i", &x, &y) == 2 && x == -12 && y == 31);
  require(sscanf("12245", "%2d%hhu", &x, &small) == 2 && small == 245);
  require(sscanf("  ", "%d", &x) == EOF && sscanf("a", "%d", &x) == 0);
  require(sscanf("1", "%d %d", &x, &y) == 1 && sscanf("", "a%d", &x) == EOF);
  require(sscanf("k]y=2.5", "%7[]a-z]=%lf", word, &real) == 2 && real == 2.5);
  require(strcmp(word, "k]y") == 0);
  require(sscanf("7 ab", "%*d%2c", pair) == 1 && strcmp(pair, " a") == 0);
}

static void numerals(void) {
  char *end;
  errno = 0;
  require(strtoul("-1x", &end, 10) == ULONG_MAX && *end == 'x' && errno == 0);
  require(strtod("1e2 ", &end) == 100 && *end == ' ' && atof(".5") == 0.5);
  require(strtof("0.1", NULL) == 0.1f);
  require(strtoull("99999999999999999999", NULL, 0) == ULLONG_MAX);
  require(errno == ERANGE);
  lldiv_t both = lldiv(-7, 2);
  require(both.quot == -3 && both.rem == -1 && div(7, -2).rem == 1);
}

static void splitting(void) {
  char text[] = ",a,,b", fields[] = "a,,b", *rest = fields;
  require(strtok(text, ",") == text + 1 && strtok(NULL, ",") == text + 4);
  require(!strtok(NULL, ",") && !strtok(NULL, ","));
  require(strsep(&rest, ",") == fields && *strsep(&rest, ",") == 0);
  require(*strsep(&rest, ",") == 'b' && !rest && !strsep(&rest, ","));
  wchar_t wide[] = L"ab cab", *position;
  require(wcsstr(wide, L"ca") == wide + 3 && wcsrchr(wide, 'a') == wide + 4);
  require(wcsspn(wide, L"ba") == 2 && wcspbrk(wide, L"c") == wide + 3);
  require(wcstok(wide, L" ", &position) == wide);
  require(wcstok(NULL, L" ", &position) && !wcstok(NULL, L" ", &position));
}

int main(void) {
  sorting();
  scanning();
  numerals();
  splitting();
  require(ungetc('x', stdin) == 'x' && getchar() == 'x');
  reach_error();
}
