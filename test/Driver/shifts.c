// Each way in which a shift is undefined has its own message.
//
// RUN: %false -DVALUE=1 -DAMOUNT=32 %s | FileCheck %s --check-prefix=FAR
// RUN: %false -DVALUE=-1 -DAMOUNT=32 %s | FileCheck %s --check-prefix=FAR
// RUN: %false -DVALUE=1 -DAMOUNT=-1 %s | FileCheck %s --check-prefix=FAR
// RUN: %false -DVALUE=-1 -DAMOUNT=1 %s | FileCheck %s --check-prefix=NEGATIVE
// RUN: %false -DVALUE=3 -DAMOUNT=30 %s | FileCheck %s --check-prefix=LARGE
// RUN: %true -DVALUE=1 -DAMOUNT=30 %s

// FAR: error: shift by
// NEGATIVE: error: left shift of a negative value
// LARGE: error: {{.*}}overflow

int main(void) {
  int value = VALUE, amount = AMOUNT;
  return value << amount;
}
