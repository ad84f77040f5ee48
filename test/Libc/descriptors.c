// The functions on file descriptors.

#include "Inputs/libc.h"

// RUN: %confirmed valid-deref %s terminated
// RUN: %confirmed valid-deref %s terminated --data-model ILP32
void terminated(void) {
  char text[16];
  int file = open("data", O_RDONLY);
  ssize_t count = read(file, text, sizeof text - 1 + BUG);
  if (count >= 0)
    text[count] = 0;
  close(file);
}

// RUN: %confirmed valid-deref %s unchecked
void unchecked(void) {
  char text[16];
  ssize_t count = read(0, text, 8);
  if (count >= 0 || BUG)
    text[count] = 0;
}

// RUN: %confirmed valid-deref %s at_an_offset
void at_an_offset(void) {
  char text[16];
  pread(open("data", O_RDONLY), text, BUG ? 64 : 16, 0);
}

// RUN: %confirmed valid-deref %s received
void received(void) {
  unsigned char header[2];
  char body[200];
  if (recv(3, header, 2, 0) == 2 && header[0] == 'L' && header[1] < 200 + BUG)
    body[header[1]] = 0;
}

// RUN: %confirmed valid-deref %s written
void written(void) {
  char text[4] = "abc";
  write(1, text, 4 + BUG);
}

// RUN: %confirmed unreach-call %s short_write
void short_write(void) {
  expect(send(3, "abc", 3, 0) <= 3 - BUG);
}
