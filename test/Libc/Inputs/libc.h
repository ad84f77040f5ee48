// Each test function is safe as it stands, and has a fault with -DBUG=1.

#define _GNU_SOURCE
#include <cardinal.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>
#include <wchar.h>

#ifndef BUG
#define BUG 0
#endif

#define expect(condition) ((condition) ? (void)0 : reach_error())

static inline int between(int low, int high) {
  int value = __VERIFIER_nondet_int();
  __VERIFIER_assume(low <= value && value <= high);
  return value;
}
