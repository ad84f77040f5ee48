; CARD's symbols need no declaration at any sort, and take it from their context.
; RUN: %cardinal-itp --check %s | FileCheck %s
(declare-sort Key 0)
(define-sort Vector (T) (Array Int T))
(declare-const keys (Vector Key))
(declare-const row (Vector Int))
(declare-const m (Vector (Vector Int)))
(declare-const m2 (Vector (Vector Int)))
(declare-const i Int) (declare-const j Int) (declare-const k Int) (declare-const l Int)

(push)
(assert (! (and (= (select keys i) card.undef) (distinct (select row i) card.undef)
                (distinct keys (card.const i))) :named A))
(assert (! (= (card.len keys) (card.len row)) :named B))
(get-interpolants A B)
; CHECK: unsat
; CHECK-NEXT: ((< (card.len keys) (card.len row)))
(pop)

; One write to a matrix changes at most one cell of one row.
(assert (! (= m2 (store m i (store (select m i) j 7))) :named A))
(assert (! (let ((before (select m k)) (after (select m2 k)))
             (and (distinct (select before l) (select after l))
                  (distinct (select before (+ l 1)) (select after (+ l 1))))) :named B))
(get-interpolants A B)
; CHECK-NEXT: unsat
; CHECK-NEXT: (card.diff (select m
