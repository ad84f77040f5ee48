// Bug: the inner loop reads a[j - 1] before it tests j, so it reads a[-1].

extern int __VERIFIER_nondet_int(void);

static void sort(int *a, int n) {
  for (int i = 1; i < n; i++) {
    int value = a[i], j = i;
    for (; a[j - 1] > value && j > 0; j--)
      a[j] = a[j - 1];
    a[j] = value;
  }
}

int main(void) {
  int n = __VERIFIER_nondet_int();
  if (n < 1)
    return 0;
  int a[n];
  for (int i = 0; i < n; i++)
    a[i] = __VERIFIER_nondet_int();

  sort(a, n);
  return 0;
}
