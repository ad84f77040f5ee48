// Reading and positioning streams.

#include "Inputs/libc.h"

char *gets(char *);

// RUN: %confirmed valid-deref %s elements
void elements(void) {
  int cells[4];
  size_t count = fread(cells, sizeof *cells, 3 + BUG, stdin);
  cells[count] = 0;
}

// RUN: %confirmed valid-deref %s header
void header(void) {
  int index, cells[4];
  if (fread(&index, sizeof index, 1, stdin) == 1 && index >= 0 &&
      index < 4 + BUG)
    cells[index] = 0;
}

// RUN: %confirmed valid-deref %s written
void written(void) {
  int cells[4] = {0};
  fwrite(cells, sizeof *cells, 4 + BUG, stdout);
}

// RUN: %confirmed valid-deref %s no_line
void no_line(void) {
  char text[8], *line = fgets(text, sizeof text, stdin);
  if (line || BUG)
    putchar(*line);
}

// RUN: %confirmed valid-deref %s any_line
void any_line(void) {
  char text[4];
  BUG ? gets(text) : fgets(text, sizeof text, stdin);
}

// RUN: %confirmed valid-deref %s past_the_end
void past_the_end(void) {
  char seen[256];
  if (!feof(stdin)) {
    int next = getchar();
    if (next != EOF || (BUG && feof(stdin) && !ferror(stdin)))
      seen[next] = 1;
  }
}

// RUN: %confirmed valid-deref %s size_of_file
void size_of_file(void) {
  char text[8];
  FILE *file = fopen("data", "r");
  if (!file || fseek(file, 0, SEEK_END) != 0)
    return;
  long size = ftell(file);
  rewind(file);
  if (size >= 0 && size < 8 + BUG)
    text[size] = 0;
  fclose(file);
}

// RUN: %confirmed valid-deref %s no_temporary
void no_temporary(void) {
  char seen[1];
  FILE *file = tmpfile();
  seen[BUG && !file] = 0;
}
