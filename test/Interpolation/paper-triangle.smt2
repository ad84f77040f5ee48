; The paper's first interpolation example: diffs obey a triangle inequality.
; RUN: %cardinal-itp --check %s | FileCheck %s
; RUN: %cardinal-itp --check --eager %s | FileCheck %s
; RUN: %cardinal-itp --check --backward %s | FileCheck %s
; CHECK: unsat
; CHECK-NEXT: (card.diff c1 c2)
(declare-const a1 (Array Int Int))
(declare-const a2 (Array Int Int))
(declare-const c1 (Array Int Int))
(declare-const c2 (Array Int Int))
(declare-const j Int)
(declare-const j1 Int)
(declare-const j2 Int)
(declare-const l Int)
(assert (! (and (= (card.diff a1 a2) j) (= (card.diff a1 c1) j1)
                (= (card.diff a2 c2) j2)) :named A))
(assert (! (and (< j l) (< j1 l) (< j2 l)
                (distinct (select c1 l) (select c2 l))) :named B))
(check-sat)
(get-interpolants A B)
