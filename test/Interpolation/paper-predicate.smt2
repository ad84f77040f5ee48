; The paper's example of general interpolation, which needs a constant array.
; RUN: %cardinal-itp --check %s | FileCheck %s
; RUN: %cardinal-itp --check --eager %s | FileCheck %s
; CHECK: unsat
; CHECK-NEXT: ((P (store ((as card.const (Array Int Elem)) 0) 0 e)))
(declare-sort Elem 0)
(declare-const a (Array Int Elem))
(declare-const b (Array Int Elem))
(declare-const e Elem)
(declare-fun P ((Array Int Elem)) Bool)
(assert (! (and (= (card.len a) 0) (= (select a 0) e) (P a)) :named A))
(assert (! (and (= (card.len b) 0) (= (select b 0) e) (not (P b))) :named B))
(check-sat)
(get-interpolants A B)
