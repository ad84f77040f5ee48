// Variables of the environment, and the working directory.

#include "Inputs/libc.h"

// RUN: %confirmed valid-deref %s unset
void unset(void) {
  const char *home = getenv("HOME");
  if (home || BUG)
    putchar(home[0]);
}

// RUN: %confirmed valid-deref %s long_value
void long_value(void) {
  char name[8];
  const char *user = getenv("USER");
  if (user && strlen(user) < 8 + BUG)
    name[strnlen(user, 7 + BUG)] = 0;
}

// RUN: %confirmed valid-deref %s short_buffer
void short_buffer(void) {
  char path[4];
  getcwd(path, BUG ? 4096 : sizeof path);
}

// RUN: %confirmed valid-deref %s no_directory
void no_directory(void) {
  char path[PATH_MAX], *found = getcwd(path, sizeof path);
  if (found || BUG)
    putchar(*found);
}

// RUN: %confirmed valid-memtrack %s allocated_path --property valid-memsafety
void allocated_path(void) {
  char *path = getcwd(NULL, 0);
  if (!BUG)
    free(path);
  path = NULL;
}
