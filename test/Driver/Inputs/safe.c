int main(void) {
  int a[8];
  for (int i = 0; i < 8; i++)
    a[i] = i;
  return 0;
}
