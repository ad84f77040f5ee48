; The paper's second example, with N = 3. As printed it compares c1 at i1 with c2
; at i2, and is satisfiable. It is not when both are read at i2.
; RUN: %cardinal-itp --check %s | FileCheck %s
; RUN: %cardinal-itp --check --eager %s | FileCheck %s
; RUN: %cardinal-itp --check --backward %s | FileCheck %s
(declare-const a (Array Int Int))
(declare-const a1 (Array Int Int))
(declare-const b (Array Int Int))
(declare-const b1 (Array Int Int))
(declare-const c1 (Array Int Int))
(declare-const c2 (Array Int Int))
(declare-const i1 Int)
(declare-const i2 Int)
(declare-const i3 Int)
(declare-const e1 Int)
(declare-const e3 Int)
(declare-const k Int)
(define-fun lengths () Bool (= k (card.len c1) (card.len c2)))
(define-fun differ ((i Int)) Bool
  (and (distinct (select c1 i) (select c2 i2)) (< i1 i2 i3 k) lengths))
(assert (! (and (= i1 (card.diff a c1) (card.diff b c2))
                (= a1 (store b i1 e1)) (= a (store a1 i3 e3))
                (= k (card.len a) (card.len a1) (card.len b1)) lengths) :named A))

(push)
(assert (! (differ i1) :named B))
(check-sat)
; CHECK: {{^}}sat
(pop)

(assert (! (differ i2) :named B))
(check-sat)
(get-interpolants A B)
; CHECK-NEXT: unsat
; CHECK-NEXT: (card.diff c1 (store c2
