// The string functions of POSIX, BSD and GNU.

#include "Inputs/libc.h"

size_t strlcpy(char *, const char *, size_t);
size_t strlcat(char *, const char *, size_t);

// RUN: %confirmed valid-deref %s bounded_copy
void bounded_copy(void) {
  char to[4];
  strlcpy(to, "abcdef", 4 + BUG);
}

// RUN: %confirmed unreach-call %s bounded_append
void bounded_append(void) {
  char to[4] = "a";
  expect(strlcat(to, "bcde", sizeof to) == 5 && to[3] == (BUG ? 'd' : 0));
}

// RUN: %confirmed unreach-call %s end_of_copy
void end_of_copy(void) {
  char to[8];
  expect(stpncpy(to, "ab", 8) == to + 2 && mempcpy(to, "ab", 2) == to + 2 + BUG);
}

// RUN: %pair valid-deref %s up_to_a_byte
void up_to_a_byte(void) {
  char to[2];
  memccpy(to, "abcd", 'b' + BUG, 4);
}

// RUN: %confirmed unreach-call %s wiped
void wiped(void) {
  char key[4] = "abc";
  explicit_bzero(key, 3 - BUG);
  expect(key[2] == 0);
}

// RUN: %confirmed unreach-call %s any_case
void any_case(void) {
  char word[] = {between('A', 'Z' + BUG), 0}, lower[] = {word[0] + 32, 0};
  expect(strcasecmp(word, lower) == 0);
}

// RUN: %confirmed unreach-call %s from_the_end
void from_the_end(void) {
  char text[] = "aba";
  expect(memrchr(text, 'a', 3 - BUG) == text + 2);
}

// RUN: %confirmed unreach-call %s or_the_end
void or_the_end(void) {
  char text[] = "ab";
  expect(strchrnul(text, BUG ? 'b' : 'c') == text + 2);
}

// RUN: %confirmed unreach-call %s tokens
void tokens(void) {
  char text[] = ",a,b", *rest;
  expect(strtok_r(text, ",", &rest) == text + 1);
  expect(strtok_r(NULL, ",", &rest) == text + 3 - BUG);
}

// RUN: %confirmed unreach-call %s empty_field
void empty_field(void) {
  char text[] = ",a", *rest = text;
  expect(strsep(&rest, ",") == text + BUG && rest == text + 1);
}

// RUN: %confirmed valid-deref %s message
void message(void) {
  char text[8];
  if (BUG)
    strcpy(text, strerror(EINVAL));
  snprintf(text, sizeof text, "%s", strerror(EINVAL));
}

// RUN: %confirmed valid-deref %s scanned
void scanned(void) {
  char word[4];
  int number;
  sscanf("abcdef 4", BUG ? "%4s %d" : "%3s %d", word, &number);
}

// RUN: %confirmed valid-deref %s unsigned_numeral
void unsigned_numeral(void) {
  char text[] = "12", *end;
  strtoul(text, &end, 10);
  end[BUG] = 0;
}
