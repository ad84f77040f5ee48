// What the tests in this folder share. Each writes one kind of loop or proof in
// several styles, chosen with -D, and -DOFF=1 puts it off by one.

#include <assert.h>
#include <stdlib.h>

#ifndef OFF
#define OFF 0
#endif

extern int __VERIFIER_nondet_int(void);
extern void __VERIFIER_assume(int);

static inline int any(void) { return __VERIFIER_nondet_int(); }

static inline int between(int least, int most) {
  int value = any();
  __VERIFIER_assume(least <= value && value <= most);
  return value;
}

static inline int length(void) { return between(1, 1000000); }

static inline void fill(int *a, int n) {
  for (int i = 0; i < n; i++)
    a[i] = any();
}
