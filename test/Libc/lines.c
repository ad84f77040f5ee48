// getline and getdelim.

#include "Inputs/libc.h"

// RUN: %confirmed valid-free %s replaced
void replaced(void) {
  size_t size = 2;
  char *line = malloc(size), *old = line;
  getline(&line, &size, stdin);
  free(BUG ? old : line);
}

// RUN: %confirmed valid-deref %s last_character
// RUN: %confirmed valid-deref %s last_character --data-model ILP32
void last_character(void) {
  size_t size;
  char *line = NULL;
  ssize_t length = getline(&line, &size, stdin);
  if (length > 0 || BUG)
    line[length - 1] = 0;
  free(line);
}

// RUN: %confirmed valid-deref %s wrong_size
void wrong_size(void) {
  size_t size = 4 + BUG;
  char *line = malloc(4);
  getdelim(&line, &size, ':', stdin);
  free(line);
}

// The block must be freed even if there is no line.
// RUN: %confirmed valid-memtrack %s at_the_end --property valid-memsafety
void at_the_end(void) {
  size_t size = 0;
  char *line = NULL;
  if (getline(&line, &size, stdin) >= 0 || !BUG)
    free(line);
  line = NULL;
}

// RUN: %confirmed unreach-call %s contents
void contents(void) {
  size_t size = 0;
  char *line = NULL;
  ssize_t length = getline(&line, &size, stdin);
  if (length == 3 && line[0] == 'o' && line[1] == 'k')
    expect(line[3 - BUG] == 0);
  free(line);
}
