// Bug: the copy has room for the characters, but not for the final zero.

#include <stdlib.h>
#include <string.h>

extern char __VERIFIER_nondet_char(void);

static char *duplicate(const char *text) {
  char *copy = malloc(strlen(text));
  strcpy(copy, text);
  return copy;
}

int main(void) {
  char name[16];
  for (int i = 0; i < 15; i++)
    name[i] = __VERIFIER_nondet_char();
  name[15] = '\0';

  free(duplicate(name));
  return 0;
}
