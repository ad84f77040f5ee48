// What the C library keeps between calls, and what it asks of its arguments.

#include "Inputs/common.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// There is one errno, however its address was obtained.
// RUN: %pair unreach-call %s one_errno
void one_errno(void) {
  lock();
  int *saved = &errno;
  *saved = 3;
  errno = 4;
  expect(*saved == 4 - BUG);
}

// RUN: %pair unproved %s errno_after_call
void errno_after_call(void) {
  lock();
  errno = 0;
  if (BUG)
    strtol("99999999999999999999", NULL, 10);
  expect(errno == 0);
}

// DEFINE: %{closed} = %pair valid-deref %s closed_stream
// RUN: %{closed} '-DUSE=fclose(file)'
// RUN: %{closed} '-DUSE=fgetc(file)'
// RUN: %{closed} '-DUSE=fputs("a", file)'
// RUN: %{closed} '-DUSE=fflush(file)'
#ifdef USE
void closed_stream(void) {
  lock();
  FILE *file = fopen("data", "r+");
  if (!file)
    return;
  if (BUG)
    fclose(file);
  USE;
}
#endif

// RUN: %pair valid-deref %s streams_in_loop
void streams_in_loop(int count) {
  lock();
  for (int i = 0; i < count; i++) {
    FILE *file = fopen("data", "r");
    if (!file)
      return;
    fclose(file);
    if (BUG && i == 2)
      fclose(file);
  }
}

// A stream writes to the buffer that it was given.
// RUN: %unknown --timeout 5 --entry memory_stream %s
// RUN: %unknown --timeout 5 --entry own_buffer %s
void memory_stream(void) {
  char text[8];
  FILE *file = fmemopen(text, sizeof text, "w");
  text[0] = 0;
  if (file && fputs("a", file) >= 0 && fflush(file) == 0)
    expect(text[0] == 0);
}

void own_buffer(void) {
  static char text[BUFSIZ];
  setbuf(stdout, text);
  text[0] = 0;
  putchar('a');
  expect(text[0] == 0);
}

// What scanf left unread is no digit, so no run fails here.
// RUN: %unknown --timeout 5 --entry after_numeral %s
void after_numeral(void) {
  int number;
  if (scanf("%d", &number) == 1)
    expect(getchar() != '7');
}

// `%ld` stores a long of the target, which has 32 bits on Windows.
// RUN: %clang --target=x86_64-windows-msvc -g -S -emit-llvm %S/Inputs/scan-long.c -o %t.ll
// RUN: %true %t.ll
// RUN: %true %S/Inputs/scan-long.c

// DEFINE: %{overlap} = %pair valid-deref %s overlap
// RUN: %{overlap} '-DCOPY=strcpy(to, text)'
// RUN: %{overlap} '-DCOPY=strncpy(to, text, 4)'
// RUN: %{overlap} '-DCOPY=strcat(to, text)'
// RUN: %{overlap} '-DCOPY=sprintf(to, "-%%s", text)'
#ifdef COPY
void overlap(void) {
  lock();
  char text[32] = "abc", *to = text + (BUG ? 2 : 8);
  COPY;
}
#endif

// RUN: %pair valid-deref %s unterminated_format
void unterminated_format(void) {
  lock();
  static const char format[3 - BUG] = "ab";
  printf(format);
}

// DEFINE: %{format} = %pair undefined-behaviour %s format
// RUN: %{format} '-DGOOD="%%d %%d", 1, 2' '-DBAD="%%d %%d", 1'
// RUN: %{format} '-DGOOD="%%ld", 1L' '-DBAD="%%ld", 1'
// RUN: %{format} '-DGOOD="%%f", 1.0' '-DBAD="%%f", 1'
// RUN: %{format} '-DGOOD="%%s", "a"' '-DBAD="%%s", 1'
#ifdef GOOD
void format(void) {
  lock();
  if (BUG)
    printf(BAD);
  printf(GOOD);
}
#endif
