// Bug: `<=` makes the loop copy one cell more than dst holds.

extern int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1 || n > 1000000)
    return 0;
  int src[n + 1], dst[n];
  for (int i = 0; i <= n; i++)
    src[i] = __VERIFIER_nondet_int();

  for (int i = 0; i <= n; i++)
    dst[i] = src[i];
  return dst[0];
}
