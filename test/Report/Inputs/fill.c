// </script><b id="injected">bold</b> & "quotes" café
int __VERIFIER_nondet_int(void);

int main(void) {
  int n = __VERIFIER_nondet_int( );
  if (n != 8)
    return 0;
  int cells[8];
  for (int i = 0; i < n + EXTRA; i++)
    /* é */ cells[i] = 10 * i;
  return cells[0];
}
