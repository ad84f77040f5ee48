// The models of <ctype.h>, of formats and streams, and of searching.
#include "Inputs/common.h"

#undef NULL
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// RUN: %pair valid-deref %s class_macros
// RUN: %pair valid-deref %s class_macros -D__NO_CTYPE
void class_macros(char c) {
  lock();
  int digits[10] = {0}, letters[26 - BUG] = {0};
  if (isdigit(c))
    digits[c - '0'] = 1;
  if (isalpha(c))
    letters[tolower(c) - 'a'] = 1;
}

// RUN: %pair unreach-call %s classes_agree
void classes_agree(unsigned char c) {
  lock();
  expect(!isalnum(c) == !(isupper(c) || islower(c) || isdigit(c)));
  expect(!isgraph(c) == !(isalnum(c) || ispunct(c)));
  expect(!isprint(c) == !(isgraph(c) || c == ' '));
  expect(!iscntrl(c) == (isprint(c) || c > 127));
  expect(!isxdigit(c) || toupper(c) <= 'F');
  expect(BUG ? !isspace(c) || isblank(c) : !isblank(c) || isspace(c));
}

// RUN: %pair valid-deref %s printed_numbers
void printed_numbers(void) {
  lock();
  char text[12];
  sprintf(text, "%d%%:%04x", between(-9999 - BUG, 99999), between(0, 0xffff));
}

// RUN: %pair unreach-call %s printed_length
void printed_length(void) {
  lock();
  int length =
      snprintf(NULL, 0, "%+d%*c%.2s", between(0, 9 + BUG), -3, 'x', "abc");
  expect(length == 7);
}

// RUN: %pair valid-deref %s printed_with_a_bound
void printed_with_a_bound(int x) {
  lock();
  char text[4];
  snprintf(text, sizeof text + BUG, "n=%d", x);
}

// RUN: %pair valid-deref %s chosen_format
void chosen_format(int first) {
  lock();
  char text[2] = {'a', BUG};
  printf(first ? "%.1s" : ", %s", text);
}

// RUN: %pair valid-deref %s scanned_from_a_string
void scanned_from_a_string(void) {
  char word[6 - BUG];
  sscanf("hello", "%s", word);
}

// RUN: %pair unproved %s null_stream
void null_stream(void) {
  FILE *file = fopen("input", "r");
  if (!file && !BUG)
    file = stdin;
  fgetc(file);
}

// RUN: %pair valid-deref %s read_from_a_file
void read_from_a_file(void) {
  int a[8];
  size_t count = fread(a, sizeof a[0], 8 + BUG, stdin);
  if (count > 0)
    fwrite(a, sizeof a[0], count, stdout);
}

int counter;

// RUN: %pair unproved %s the_time
void the_time(void) {
  time_t now = 0;
  counter = 1;
  srand(time(BUG ? &now : NULL));
  expect(counter == 1 && now == 0);
}

// RUN: %pair valid-deref %s span
void span(void) {
  lock();
  char line[4];
  line[3] = 0;
  line[strcspn(line, "\r\n") + BUG] = 0;
}

// RUN: %pair valid-deref %s substring
void substring(void) {
  lock();
  char text[] = "abc", *found = strstr(text, "bc");
  if (found)
    found[2 + BUG] = 0;
}

// RUN: %pair unreach-call %s tokens
void tokens(void) {
  char text[] = "a b";
  expect(strtok(text, " ") == text && text[1] == 0 && !BUG);
  expect(strtok(NULL, " ") == text + 2);
}

// RUN: %pair valid-deref %s numeral
void numeral(void) {
  lock();
  char text[] = "12", *end;
  strtol(text, &end, 10);
  end[BUG] = 0;
}

// RUN: %pair valid-memtrack %s partial_copy --property valid-memsafety
void partial_copy(void) {
  lock();
  char *copy = strndup("abc", 2);
  copy[2] = 0;
  if (!BUG)
    free(copy);
  copy = NULL;
}

static int compare(const void *left, const void *right) {
  int x = *(const int *)left, y = *(const int *)right;
  return (x > y) - (x < y);
}

// RUN: %pair unreach-call %s sorted
void sorted(void) {
  int a[2] = {2, 1};
  qsort(a, 2, sizeof a[0], compare);
  expect(BUG ? a[0] == 2 : a[0] <= 2);
}

// RUN: %pair unproved %s searched --engine lazy
void searched(int key) {
  int a[4];
  int *found = bsearch(&key, a, 4, sizeof a[0], compare);
  expect(!found || (*found == key && !BUG));
}
