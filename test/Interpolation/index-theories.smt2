; An interpolant stays within the index theory of its problem.
; RUN: %cardinal-itp --check %s | FileCheck %s
(declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const w Int)
(declare-const r Real) (declare-const s Real) (declare-const t Real)
(declare-const a (Array Real Int)) (declare-const b (Array Real Int))

; A total order does not count the elements between two others.
(push)
(assert (! (< x y z) :named A))
(assert (! (<= z x) :named B))
(get-interpolants A B)
; CHECK: unsat
; CHECK-NEXT: ((< x z))
(pop)

; Difference logic does.
(push)
(assert (! (< x y z) :named A))
(assert (! (<= z (+ x 1)) :named B))
(get-interpolants A B)
; CHECK-NEXT: unsat
; CHECK-NEXT: ((<= (+ x 2) z))
(pop)

; Linear integers need division.
(push)
(assert (! (= x (* 2 y)) :named A))
(assert (! (= x (+ (* 2 w) 1)) :named B))
(get-interpolants A B)
; CHECK-NEXT: unsat
; CHECK-NEXT: ((= (mod x 2) 0))
(pop)

; Real indexes.
(push)
(assert (! (and (= a (store b s x)) (< 0 (* 2 s) r)) :named A))
(assert (! (and (<= (/ r 2) t) (distinct (select a t) (select b t))) :named B))
(get-interpolants A B)
; CHECK-NEXT: unsat
; CHECK-NEXT: ((< (* 2.0 (card.diff a b)) r))
(pop)
