int scanf(const char *, ...);

int main(void) {
  long number;
  return scanf("%ld", &number);
}
