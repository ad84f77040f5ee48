// The tree is written for Graphviz, and a file's name in it stays text.
// RUN: rm -rf %t && mkdir %t && cp %s '%t/a"b&amp;.c'
// RUN: %true --engine lazy --emit-tree %t/tree.dot '%t/a"b&amp;.c'
// RUN: FileCheck %s < %t/tree.dot
// RUN: %if dot %{ dot -Tsvg -o %t/tree.svg %t/tree.dot %}

#include <cardinal.h>

int main(void) {
  int flags[5000];
  for (int i = 0; i < 5000; i++)
    flags[i] = 1;
  if (flags[1234] != 1)
    reach_error();
}

// CHECK: digraph unwinding
// CHECK: n0 [label="entry
// CHECK: n1 [label="loop at {{.*}}a\"b&amp;amp;.c:11:{{.*}}select
// CHECK: n0 -> n1
// CHECK: n2 -> n1 [style=dashed
