; Sequences, parts of several assertions, and background assertions.
; RUN: %cardinal-itp --check %s | FileCheck %s
; RUN: %cardinal-itp --check < %s | FileCheck %s
; RUN: %cardinal-itp --check --eager %s | FileCheck %s
(declare-const i0 Int)
(declare-const i1 Int)
(declare-const i2 Int)
(declare-const step Int)
(assert (> step 0))
(assert (! (= i0 0) :named Start))
(assert (! (>= i1 (+ i0 step)) :named First))
(assert (! (>= i2 (+ i1 step)) :named Second))
(assert (! (< i2 2) :named End))
(check-sat)
; CHECK: unsat
(get-interpolants Start First Second End)
; CHECK-NEXT: ((<= 0 i0)
; CHECK-NEXT: i1)
; CHECK-NEXT: i2))
(get-interpolants (and Start First) (and Second End))
; CHECK-NEXT: (({{.*}} i1))
