// The target is the call of the error function, which is where a validator
// sees the violation, though the report names the call of the wrapper.

// RUN: %false --property unreach-call --witness %t.yml %s | FileCheck %s --check-prefix TEXT
// RUN: FileCheck %s < %t.yml

int __VERIFIER_nondet_int(void);
void reach_error(void);

void require(int holds) {
  if (!holds)
    // CHECK: "target"
    // CHECK: line: [[#@LINE+3]]
    // CHECK-NEXT: column: 5
    // CHECK-NEXT: function: "require"
    reach_error();
}

int main(void) {
  // TEXT: witness-target.c:[[#@LINE+1]]:3: error: assertion fails
  require(__VERIFIER_nondet_int() != 3);
}
