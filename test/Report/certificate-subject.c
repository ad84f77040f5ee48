// A certificate cannot narrow the claim unseen.
// RUN: echo 'CHECK( init(main()), LTL(G ! call(other())) )' > %t.prp
// RUN: %true --property %t.prp --certificate %t.smt2 %s
// RUN: %unknown --property unreach-call --check-certificate %t.smt2 %s | FileCheck %s
// CHECK: certificate rejected: it is for another error function
// RUN: %true --check-certificate %t.smt2 %s | FileCheck %s --check-prefix OTHER
// OTHER: warning: the certificate is for the error function 'other'

// RUN: %true --entry harmless --certificate %t.smt2 %s
// RUN: %true --check-certificate %t.smt2 %s | FileCheck %s --check-prefix ENTRY
// ENTRY: warning: the certificate is for the entry function 'harmless'

// A header is part of the program.
// RUN: mkdir -p %t.dir && echo '#define MOST 10' > %t.dir/most.h
// RUN: echo '#include "most.h"' | cat - %s > %t.dir/main.c
// RUN: %true --entry harmless --certificate %t.smt2 %t.dir/main.c
// RUN: echo '#define MOST 20' > %t.dir/most.h
// RUN: %unknown --check-certificate %t.smt2 %t.dir/main.c | FileCheck %s --check-prefix HEADER
// HEADER: certificate rejected: the program has changed

#ifndef MOST
#define MOST 5
#endif

void reach_error(void);

void harmless(int n) {
  for (int i = 0; i < n && i < MOST; i++)
    if (i == n)
      reach_error();
}

int main(void) { reach_error(); }
