// A total of percentages is at most 100 for each, so it cannot overflow here.

#include <assert.h>

extern int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1 || n > 1000000)
    return 0;
  int percent[n];
  for (int i = 0; i < n; i++) {
    int value = __VERIFIER_nondet_int();
    percent[i] = value < 0 ? 0 : value > 100 ? 100 : value;
  }

  int total = 0;
  for (int i = 0; i < n; i++)
    total += percent[i];

  assert(0 <= total && total <= 100 * n);
  return 0;
}
