// The wide string functions count in characters. AddressSanitizer does not see
// inside most of them, so those faults cannot be shown natively.

#include "Inputs/libc.h"

// RUN: %pair valid-deref %s copy
void copy(void) {
  wchar_t to[4 - BUG];
  wcscpy(to, L"abc");
}

// RUN: %pair valid-deref %s padded
void padded(void) {
  wchar_t to[4];
  wcsncpy(to, L"a", 4 + BUG);
}

// RUN: %pair valid-deref %s appended
void appended(void) {
  wchar_t to[4 - BUG] = L"a";
  wcsncat(to, L"bcd", 2);
}

// RUN: %confirmed unreach-call %s length
void length(void) {
  wchar_t text[] = {0x100, 0x10000, 0};
  expect(wcslen(text) == 2 + BUG && wcsnlen(text, 1) == 1);
}

// RUN: %confirmed unreach-call %s compared
void compared(void) {
  wchar_t x[] = {0x201, 0}, y[] = {BUG ? 0x102 : 0x301, 0};
  expect(wcscmp(x, y) < 0);
}

// RUN: %confirmed unreach-call %s found
void found(void) {
  wchar_t text[] = {0x161, 'a', 0};
  expect(wcschr(text, 'a') == text + 1 - BUG);
}

// RUN: %confirmed unreach-call %s filled
void filled(void) {
  int n = between(1, 1000), k = between(0, n - 1);
  wchar_t text[n];
  wmemset(text, 0x1234, n);
  expect(text[k] == (BUG ? 0x34 : 0x1234));
}

// RUN: %pair valid-deref %s moved
void moved(void) {
  wchar_t from[4] = L"abc", to[3];
  wmemcpy(to, from, 3 + BUG);
}

// RUN: %confirmed valid-deref %s duplicate
void duplicate(void) {
  wchar_t *copy = wcsdup(L"ab");
  copy[2 + BUG] = 0;
  free(copy);
}

// RUN: %confirmed unreach-call %s tokens
void tokens(void) {
  wchar_t text[] = L"a b", *rest;
  expect(wcstok(text, L" ", &rest) == text && text[1] == BUG);
}
