; AXDInterpolator's files: two unnamed assertions, and declared operations.
; RUN: %cardinal-itp --check %s | FileCheck %s
; CHECK: unsat
; CHECK-NEXT: (card.len b)
(declare-sort Cell 0)
(declare-fun a () (Array Int Cell))
(declare-fun b () (Array Int Cell))
(declare-fun c () (Array Int Cell))
(declare-fun k () Int)
(declare-fun diffCell ((Array Int Cell) (Array Int Cell)) Int)
(declare-fun lengthCell ((Array Int Cell)) Int)
(declare-fun undefinedCell () Cell)
(assert (and (< (diffCell a b) (lengthCell a)) (< (lengthCell a) k)))
(assert (distinct (select b k) undefinedCell))
