;! cardinal-certificate 1
;! producer Cardinal 0.1.0
;! property all
;! entry main
;! data-model LP64
;! program 4c9c2e3ed485a405106326c6dd1e9d58f10395430e6173b83a44f28ea7986df8
;! source ec244b436d3470ca256314b7719901ed524507a8aa3ef3f85e29d8cb4e38d89b
;
; A proof by inductive invariants. Each query below denies one step of it, so a
; solver has to answer every one with `unsat`:  cvc5 FILE  or  z3 FILE
; To derive the steps anew from your program and the facts at the end, run
;   cardinal --check-certificate FILE PROGRAM
;
; Symbols with `$` are the program's values and the proof's own. A fact holds
; for all values of its indexes $_k0, $_k1... The functions bit.and, bit.or and
; bit.xor, and times2, times3... quotient and remainder, stand for the bitwise
; and the non-linear operations. What is assumed of them is proved at the end.
;
; fact1, at count.c:6:3: (= $total_1 (* 2 $i_1))
; fact2, at count.c:6:3: (<= $i_1 $n_0)

; 1. That an invariant at count.c:6:3 is preserved.
(set-logic QF_LIA)
(declare-fun $total_1 () Int)
(declare-fun $i_1 () Int)
(declare-fun $n_0 () Int)
(define-fun fact1 (($total_1 Int) ($i_1 Int)) Bool
  (= $total_1 (* 2 $i_1)))
; by fact1
(assert (fact1 $total_1 $i_1))
; the transition is taken
(assert (and (< $i_1 $n_0) (<= $total_1 2147483645)))
; and yet fact1 fails after it
(assert (not (fact1 (+ $total_1 2) (+ $i_1 1))))
(check-sat)
(reset)

; 2. That the unreach-call check at count.c:9:5 passes.
(set-logic QF_LIA)
(declare-fun $total_1 () Int)
(declare-fun $i_1 () Int)
(declare-fun $n_0 () Int)
(define-fun fact1 (($total_1 Int) ($i_1 Int)) Bool
  (= $total_1 (* 2 $i_1)))
(define-fun fact2 (($n_0 Int) ($i_1 Int)) Bool
  (<= $i_1 $n_0))
; by fact1
(assert (fact1 $total_1 $i_1))
; by fact2
(assert (fact2 $n_0 $i_1))
; and yet the claim fails
(assert (and (<= $n_0 $i_1) (not (= $total_1 (* 2 $n_0)))))
(check-sat)
(reset)

; 3. That the no-overflow check at count.c:7:11 passes.
(set-logic QF_LIA)
(declare-fun $n_0 () Int)
(declare-fun $total_1 () Int)
(declare-fun $i_1 () Int)
(define-fun fact1 (($total_1 Int) ($i_1 Int)) Bool
  (= $total_1 (* 2 $i_1)))
; by the program's conditions and types
(assert (<= $n_0 999))
; by fact1
(assert (fact1 $total_1 $i_1))
; and yet the claim fails
(assert (and (< $i_1 $n_0) (<= 2147483646 $total_1)))
(check-sat)

;! anchor 1 loop 6:3 #1
;! anchor i@1 loop 6:3 #1 has 'i' of rank 0 #1
;! anchor n@0 input 'n' of rank 0 #1
;! anchor total@1 loop 6:3 #1 has 'total' of rank 0 #1
;! > proof 1
;! > var i0 'total@1
;! > num -2
;! > var i0 'i@1
;! > mul 1 2
;! > add 0 3
;! > num 0
;! > eq 4 5
;! > invariant 1 6
;! > num -1
;! > var i0 'n@0
;! > mul 7 8
;! > add 9 2
;! > le 10 5
;! > invariant 1 11
;! > end
;! sha256 6a1daf1bcd86e8583f2654a7a03cda8dee4e708def71500f0c5a480acb5991d3
