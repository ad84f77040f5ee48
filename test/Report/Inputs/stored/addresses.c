// The release did not check a subscript whose address is only taken.
int __VERIFIER_nondet_int(void);

struct table {
  int cells[64], spare;
} table;

int main(void) {
  int n = __VERIFIER_nondet_int(), *last = 0;
  if (n > 32)
    return 0;
  unsigned at = 0;
  for (int i = 0; i < n; i++, at += 2)
    last = &table.cells[at];
  return last == 0;
}
