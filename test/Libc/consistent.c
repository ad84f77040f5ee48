// What a run has been told stays true, so none of these errors is reported.
//
// RUN: %unknown --engine bounded --timeout 2 %s

#include "Inputs/libc.h"

static void environment(void) {
  char first[8], second[8];
  expect(getenv("HOME") == getenv("HOME") && !getenv("A=B"));
  if (getcwd(first, 8) && getcwd(second, 8))
    expect(first[0] == '/' && first[1] != '/' && strcmp(first, second) == 0);
}

static void line(void) {
  size_t size = 0;
  char *text = NULL;
  ssize_t length = getline(&text, &size, stdin);
  expect(length != 0 && length < (ssize_t)size);
  if (length > 0)
    expect(!memchr(text, '\n', length - 1));
  if (length < 0 || text[length - 1] != '\n')
    expect(feof(stdin) && getchar() == EOF);
  free(text);
}

static void elements(void) {
  char text[4];
  expect(!feof(stdin));
  if (fread(text, 1, 4, stdin) < 4)
    expect(feof(stdin) && !fgets(text, 4, stdin));
}

static void descriptors(void) {
  char byte;
  int file = open("data", O_RDONLY), other = open("more", O_RDONLY);
  expect(file < 0 || (file != other && write(file, "a", 1) == -1));
  close(file);
  expect(read(file, &byte, 1) == -1 && errno == EBADF);
}

int main(void) {
  void (*parts[])(void) = {environment, line, elements, descriptors};
  parts[between(0, 3)]();
}
