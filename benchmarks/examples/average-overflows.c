// Bug: the average of ints fits in an int, but their sum need not.

extern int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1)
    return 0;
  int a[n];
  for (int i = 0; i < n; i++)
    a[i] = __VERIFIER_nondet_int();

  int sum = 0;
  for (int i = 0; i < n; i++)
    sum += a[i];
  return sum / n;
}
