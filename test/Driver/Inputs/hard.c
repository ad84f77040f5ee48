// No engine can settle this soon: it asks for the factors of a large prime.
#include <cardinal.h>

int main(void) {
  unsigned long long x = __VERIFIER_nondet_uint(), y = __VERIFIER_nondet_uint();
  int a[4];
  for (int i = 0; i < 4; i++)
    a[i] = i;
  if (x * y == 9223372036854775783ULL)
    reach_error();
}
