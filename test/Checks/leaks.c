// Lost blocks are one check, which is placed where a run shows the loss.
//
// RUN: %false --keep-going --property valid-memsafety --json %t.json %s
// RUN: %statuses %t.json %s && grep '"id": "valid-memtrack"' %t.json

#include <cardinal.h>
#include <stdlib.h>

int main(void) {
  int k = __VERIFIER_nondet_int();
  char *block = malloc(4);
  if (k == 1)
    block = 0; // failed valid-memtrack
  else
    block[k] = 0; // failed valid-deref
  free(block);
}
