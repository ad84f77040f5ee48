// Constructors run before the entry function, by their priorities.

// RUN: %true %s
// RUN: %false -DSECOND=101 -DFIRST=102 %s | FileCheck %s
// CHECK: VERDICT: FALSE(div-by-zero)

// The plugin rewrites a copy of its module.
// RUN: %clang -g -S -emit-llvm %s -o %t.ll
// RUN: %opt -load-pass-plugin %plugin -passes=cardinal-verify -S %t.ll -o %t.after.ll | FileCheck %s --check-prefix PLUGIN
// RUN: grep llvm.global_ctors %t.after.ll
// PLUGIN: VERDICT: TRUE

// RUN: %unknown -DDESTRUCTOR %s | FileCheck %s --check-prefix END
// END: a constructor or destructor function is not supported

#ifndef FIRST
#define FIRST 101
#define SECOND 102
#endif

static int parts, share;

__attribute__((constructor(SECOND))) static void divide(void) { share = 12 / parts; }
__attribute__((constructor(FIRST))) static void count(void) { parts = 4; }

#ifdef DESTRUCTOR
__attribute__((destructor)) static void finish(void) { share /= parts - 4; }
#endif

int main(void) { return 1 / (share == 3); }
