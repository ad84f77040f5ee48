; Constant arrays, and free functions on arrays.
; RUN: %cardinal-itp --check %s | FileCheck %s
; RUN: %cardinal-itp --check --eager %s | FileCheck %s
(declare-const a (Array Int Int))
(declare-const b (Array Int Int))
(declare-const c (Array Int Int))
(declare-const n Int)
(declare-const m Int)
(declare-const i Int)
(declare-const j Int)
(declare-const k Int)
(declare-const x Int)
(declare-const y Int)
(declare-const e Int)
(declare-fun sum ((Array Int Int)) Int)

; A local constant array, read at a local index.
(push)
(assert (! (= c (store (card.const n) i x)) :named A))
(assert (! (and (<= 0 j) (< j k) (<= k (card.len c))
                (distinct card.el (select c j)) (distinct card.el (select c k))) :named B))
(get-interpolants A B)
; CHECK: unsat
; CHECK-NEXT: (card.const (card.len c))
(pop)

; Each side makes the same change to c in a way of its own.
(push)
(assert (! (and (= a (store (store c i x) i e)) (distinct e card.undef) (< (sum a) n)) :named A))
(assert (! (and (= b (store (store c i y) i e)) (> (sum b) n)) :named B))
(get-interpolants A B)
; CHECK-NEXT: unsat
; CHECK-NEXT: (sum
(pop)

; Two cells, given one by one.
(push)
(assert (! (and (= (card.len a) 1) (= (select a 0) x) (= (select a 1) (+ y 1)) (= (sum a) n)) :named A))
(assert (! (and (= (card.len b) 1) (= (select b 0) x) (= (select b 1) (+ y 1)) (> (sum b) n)) :named B))
(get-interpolants A B)
; CHECK-NEXT: unsat
; CHECK-NEXT: (sum (store
(pop)

; Equal lengths are all that is known of two constant arrays.
(push)
(assert (! (and (= a (card.const i)) (<= n i n) (= (sum a) x)) :named A))
(assert (! (and (= b (card.const j)) (<= n j n) (distinct (sum b) x)) :named B))
(get-interpolants A B)
; CHECK-NEXT: unsat
; CHECK-NEXT: (sum (card.const n))
(pop)
