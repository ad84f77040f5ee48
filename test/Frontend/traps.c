// With no property, the ways in which a program says "this never happens" fail.

#include "Inputs/common.h"

// RUN: %pair unreach-call %s trap
void trap(void) {
  lock();
  if (between(0, 3) > 3 - BUG)
    __builtin_trap();
}

// RUN: %pair undefined-behaviour %s unreachable
// RUN: %true -DBUG=1 --entry unreachable --property unreach-call %s
void unreachable(void) {
  lock();
  if (between(0, 3) > 3 - BUG)
    __builtin_unreachable();
}

// RUN: %pair undefined-behaviour %s promise
void promise(void) {
  lock();
  int value = between(0, 3);
  __builtin_assume(value < 4 - BUG);
}

static _Noreturn void stop(int code) {
  if (code > 0)
    exit(code);
}

// RUN: %pair undefined-behaviour %s returns_after_all
void returns_after_all(void) {
  lock();
  stop(between(1 - BUG, 3));
}

// RUN: %pair undefined-behaviour %s leading_zeros
int leading_zeros(void) {
  lock();
  return __builtin_clz(between(1 - BUG, 99));
}

// What `assert` calls in newlib, BSD, Darwin and Windows.
// DEFINE: %{libc} = %pair unreach-call %s other_library
// RUN: %{libc} -DFAIL=__assert_func
// RUN: %{libc} -DFAIL=__assert
// RUN: %{libc} -DFAIL=__assert13
// RUN: %{libc} -DFAIL=__assert_rtn
// RUN: %{libc} -DFAIL=_assert
// RUN: %{libc} -DFAIL=_wassert
#ifdef FAIL
_Noreturn void FAIL(const char *, const char *, int);
void other_library(void) {
  lock();
  if (between(0, 3) > 3 - BUG)
    FAIL("condition", __FILE__, __LINE__);
}
#endif
