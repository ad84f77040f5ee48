; The paper's third example, Jhala's, which has no quantifier-free interpolant
; without diff.
; RUN: %cardinal-itp --check %s | FileCheck %s --check-prefixes=CHECK,LAZY
; RUN: %cardinal-itp --check --eager %s | FileCheck %s --check-prefixes=CHECK,EAGER
; CHECK: unsat
; LAZY-NEXT: ((let ((?d1 (card.diff c1 c2))) (= c1 (store c2 ?d1 (select c1 ?d1)))))
; EAGER-NEXT: (card.diff c1 (store c2 ?d1 (select c1 ?d1)))
(declare-const c1 (Array Int Int))
(declare-const c2 (Array Int Int))
(declare-const i Int)
(declare-const e Int)
(declare-const i1 Int)
(declare-const i2 Int)
(assert (! (= c1 (store c2 i e)) :named A))
(assert (! (and (distinct i1 i2) (distinct (select c1 i1) (select c2 i1))
                (distinct (select c1 i2) (select c2 i2))) :named B))
(check-sat)
(get-interpolants A B)
