// Pointers that leave their object, that are numbers, or that nobody has set.

#include "Inputs/common.h"

// A bounds check on a pointer is no check if the address can wrap around.
// RUN: %pair undefined-behaviour %s wrapping_check
void wrapping_check(size_t count) {
  lock();
  char buffer[8];
  if (!BUG && count > 1000)
    return;
  if (buffer + count > buffer + 8)
    return;
  expect(count <= 8);
}

// RUN: %pair undefined-behaviour %s wrapping_check --data-model ILP32
// RUN: %pair undefined-behaviour %s wrapping_elements
void wrapping_elements(size_t count) {
  lock();
  int *cells = malloc(8 * sizeof(int)), *end = cells + 8;
  if (!BUG && count > 8)
    return;
  if (cells + count <= end)
    expect(count <= 8);
}

// RUN: %pair undefined-behaviour %s wrapping_down
void wrapping_down(size_t count) {
  lock();
  char buffer[8], *end = buffer + 8;
  if (!BUG && count > 8)
    return;
  if (end - count >= buffer)
    expect(count <= 8);
}

// A loop that steps just below its array is common, and is only listed.
// RUN: %true --entry down_to_the_start %s | FileCheck %s --check-prefix=LEAVES
// RUN: %false --entry down_to_the_start --strict %s
// LEAVES: assumption: {{.*}} [pointer-arithmetic]
void down_to_the_start(void) {
  int cells[4];
  for (int *p = cells + 3; p >= cells; p--)
    *p = 0;
}

// So is a pointer that is never used, though its variable is in scope at a loop.
// RUN: %true --entry unused_end %s | FileCheck %s --check-prefix=LEAVES
void unused_end(int count) {
  char cells[4], *end = cells + count;
  for (int i = 0; i < count; i++)
    cells[i % 4] = 0;
}

// RUN: %true --entry device_register %s | FileCheck %s --check-prefix=FIXED
// RUN: %unknown --entry device_register --strict %s
// RUN: %false --entry device_register --property valid-memsafety %s
// FIXED: assumption: {{.*}} [fixed-address]
void device_register(void) {
  volatile unsigned *status = (volatile unsigned *)0x40001000;
  status[1] = status[0] | 1;
}

// A device does not keep what was written to it.
// RUN: not %cardinal --timeout 5 --entry device_forgets %s
void device_forgets(void) {
  volatile unsigned *status = (volatile unsigned *)0x40001000;
  *status = 1;
  expect(*status == 1);
}

// RUN: %false --entry near_null %s
void near_null(void) { *(volatile int *)16 = 1; }

// Nothing is known of a pointer in a parameter, so it is not taken for invalid.
// RUN: %unknown --timeout 5 --entry pointer_in_parameter %s
// RUN: %unknown --timeout 5 --entry pointer_in_array %s
struct text {
  char *data;
  int size;
};
char pointer_in_parameter(struct text text[static 1]) {
  return text->data ? *text->data : 0;
}
char pointer_in_array(char *rows[static 2]) { return rows[1] ? rows[1][0] : 0; }

// A weak function may be absent.
// RUN: %pair valid-deref %s optional_hook --strict
__attribute__((weak)) void hook(void);
void optional_hook(void) {
  lock();
  if (BUG || hook)
    hook();
}
