;! cardinal-certificate 1
;! producer Cardinal 0.1.0
;! property all
;! entry main
;! data-model LP64
;! program d88ce009a8f0564e96055e7fbbc2a027366a0cf76c05fe272b70e0eb7874d1a5
;! source 9804907afbb4c772e6937929aae03d89c3849e12043d7fa2aa0ef234422a94bf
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
; fact1, at copy.c:7:3: (or (<= $i_1 $_k0) (< $_k0 0) (= (select $to_1 $_k0) (select $from_0 $_k0)))

; 1. That an invariant at copy.c:7:3 is preserved.
(set-logic QF_AUFLIA)
(declare-fun $i_1 () Int)
(declare-fun $_any0 () Int)
(declare-fun $to_1 () (Array Int Int))
(declare-fun $from_0 () (Array Int Int))
(declare-fun $n_0 () Int)
(declare-fun $_k0 () Int)
(define-fun fact1 (($i_1 Int) ($_k0 Int) ($to_1 (Array Int Int)) ($from_0 (Array Int Int))) Bool
  (or (<= $i_1 $_k0) (< $_k0 0) (= (select $to_1 $_k0) (select $from_0 $_k0))))
; by fact1
(assert (fact1 $i_1 $_any0 $to_1 $from_0))
; the transition is taken
(assert (< $i_1 $n_0))
; and yet fact1 fails after it
(assert (not (fact1 (+ $i_1 1) $_any0 (store $to_1 $i_1 (select $from_0 $i_1)) $from_0)))
(check-sat)
(reset)

; 2. That the unreach-call check at copy.c:11:7 passes.
(set-logic QF_AUFLIA)
(declare-fun $i_1 () Int)
(declare-fun $n_0 () Int)
(declare-fun $j_2 () Int)
(declare-fun $to_1 () (Array Int Int))
(declare-fun $from_0 () (Array Int Int))
(declare-fun $_k0 () Int)
(define-fun fact1 (($i_1 Int) ($_k0 Int) ($to_1 (Array Int Int)) ($from_0 (Array Int Int))) Bool
  (or (<= $i_1 $_k0) (< $_k0 0) (= (select $to_1 $_k0) (select $from_0 $_k0))))
; by the program's conditions and types
(assert (<= $n_0 $i_1))
(assert (<= 0 $j_2))
; by fact1
(assert (fact1 $i_1 $j_2 $to_1 $from_0))
; and yet the claim fails
(assert (and (< $j_2 $n_0) (not (= (select $to_1 $j_2) (select $from_0 $j_2)))))
(check-sat)

;! anchor 1 loop 7:3 #1
;! anchor from@0 input 'from' of rank 1 #1
;! anchor i@1 loop 7:3 #1 has 'i' of rank 0 #1
;! anchor to@1 loop 7:3 #1 has 'to' of rank 1 #1
;! > proof 1
;! > var i0 'i@1
;! > num -1
;! > var i0 '?k0
;! > mul 1 2
;! > add 0 3
;! > num 0
;! > le 4 5
;! > le 2 1
;! > var i1 'to@1
;! > select 8 2
;! > var i1 'from@0
;! > select 10 2
;! > mul 1 11
;! > add 9 12
;! > eq 13 5
;! > or 6 7 14
;! > invariant 1 15
;! > end
;! sha256 409d005ffa632006e3dac06a678a1827a40c64de01a8392384518875716917f0
