static void check(int x) {
  if (x == __VERIFIER_nondet_int())
    reach_error();
}
