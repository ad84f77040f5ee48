// The run reaches the error only if every call before it gives the exact result.
//
// RUN: %false --engine bounded --entry strings %s \
// RUN:   | FileCheck %s --check-prefix=STRINGS
// RUN: %false --engine bounded --entry numbers %s \
// RUN:   | FileCheck %s --check-prefix=NUMBERS
// RUN: %false --engine bounded --entry scanned %s \
// RUN:   | FileCheck %s --check-prefix=SCANNED
// RUN: %false --engine bounded --entry unknown %s \
// RUN:   | FileCheck %s --check-prefix=UNKNOWN
// RUN: %false --engine bounded --entry recursion %s \
// RUN:   | FileCheck %s --check-prefix=RECURSION
// RUN: %false --engine bounded --entry main %s \
// RUN:   | FileCheck %s --check-prefix=MAIN

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int __VERIFIER_nondet_int(void);
unsigned __VERIFIER_nondet_uint(void);
void __VERIFIER_assume(int);
void reach_error(void);

void strings(void) {
  char text[16], *end;
  int length = snprintf(text, 8, "%-3s|%04x|%c", "a", 171u, 'z');
  strncat(text, "-12 and more", 4);
  if (length == 10 && strcmp(text, "a  |00a-12 ") == 0 &&
      strtol(strrchr(text, '-'), &end, 10) == -12 && end - text == 10 &&
      strstr(text, "0a") == text + 5 && strspn(text, " a") == 3 &&
      isdigit(text[4]) && !isalpha(text[4]) && isspace(text[1]) &&
      ispunct(text[3]) && islower(*text) && toupper(*text) == 65)
    reach_error();
}
// STRINGS: VERDICT: FALSE(unreach-call)

void numbers(void) {
  volatile float third = 1;
  volatile unsigned long long big = -1;
  third /= 3;
  int product;
  if (third != 1.0 / 3 && (int)(third * -7) == -2 &&
      (unsigned __int128)big * big >> 64 == big - 1 &&
      __builtin_mul_overflow((int)big, 1u << 31, &product) == 0 &&
      __builtin_popcountll(big) == 64)
    reach_error();
}
// NUMBERS: VERDICT: FALSE(unreach-call)

void scanned(void) {
  char word[4];
  int count;
  if (scanf("%d", &count) == 1 && count == 3)
    scanf("%4s", word);
}
// SCANNED: write past the end of 'word'
// SCANNED: VERDICT: FALSE(valid-deref)

void fill(int *);
void unknown(void) {
  int cell = 0;
  fill(&cell);
  if (cell != 0)
    reach_error();
}
// UNKNOWN: VERDICT: FALSE(unreach-call)

static int paths(int n) { return n < 2 ? 1 : paths(n - 1) + paths(n - 2); }
void recursion(int n) {
  int (*count)(int) = paths;
  if (n < 25 && count(n) == 233)
    reach_error();
}
// RECURSION: VERDICT: FALSE(unreach-call)

int main(int argc, char **argv) {
  int cells[10];
  if (argc == 2 && atoi(argv[1]) > 0)
    cells[atoi(argv[1])] = 0;
}
// MAIN: argc = 2
// MAIN: VERDICT: FALSE(valid-deref)
