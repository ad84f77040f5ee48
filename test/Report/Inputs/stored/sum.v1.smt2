;! cardinal-certificate 1
;! producer Cardinal 0.1.0
;! property unreach-call
;! entry main
;! data-model LP64
;! program 5b42bac322e8b94a8099d867dfbb82a5d52e2a7664db415cc7af4e40b6c01163
;! source 1df094a51385447eca6bae621da543a4400685e779455694b6f907c62aa7c98e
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
; fact1, at sum.c:8:3: (<= $i_1 $n_0)
; fact2, at sum.c:17:3: (<= $i_3 $n_0)
; fact3, at sum.c:8:3: (= $before_1 ($sum_1 $i_1 $cells_0))
; fact4, at sum.c:17:3: (= $after_3 ($sum_1 $i_3 $cells_2))
; fact5, a lemma at sum.c:10:3: (or (< $n_0 $_k0) (< $_k0 0) (= (+ ($sum_1 $_k0 $cells_2) (ite (<= $_k0 $from_2) 0 (- (select $cells_2 $to_2) (select $cells_2 $from_2))) (ite (<= $_k0 $to_2) 0 (- (select $cells_2 $from_2) (select $cells_2 $to_2)))) (+ ($sum_1 $_k0 (store (store $cells_2 $from_2 (select $cells_2 $to_2)) $to_2 (select $cells_2 $from_2))) (ite (< $from_2 0) (- (select $cells_2 $to_2) (select $cells_2 $from_2)) 0) (ite (< $to_2 0) (- (select $cells_2 $from_2) (select $cells_2 $to_2)) 0))))
; fact6, at sum.c:10:3: (= ($sum_1 $n_0 $cells_0) ($sum_1 $n_0 $cells_2))
; ($sum_1 $t $a0) is (ite (<= $t 0) 0 (+ (select $a0 (- $t 1)) ($sum_1 (- $t 1) $a0)))

; 1. That an invariant at sum.c:8:3 holds on entry.
(set-logic QF_AUFLIA)
(declare-fun $cells_0 () (Array Int Int))
(declare-fun $sum_1 (Int (Array Int Int)) Int)
(declare-fun $n_0 () Int)
(declare-fun $before_1 () Int)
(declare-fun $i_1 () Int)
(define-fun fact3 (($before_1 Int) ($i_1 Int) ($cells_0 (Array Int Int))) Bool
  (= $before_1 ($sum_1 $i_1 $cells_0)))
; by the definition of $sum_1
(assert (= ($sum_1 0 $cells_0) 0))
; the transition is taken
(assert (and (< 0 $n_0) (<= $n_0 999)))
; and yet fact3 fails after it
(assert (not (fact3 0 0 $cells_0)))
(check-sat)
(reset)

; 2. That an invariant at sum.c:8:3 is preserved.
(set-logic QF_AUFLIA)
(declare-fun $i_1 () Int)
(declare-fun $before_1 () Int)
(declare-fun $cells_0 () (Array Int Int))
(declare-fun $sum_1 (Int (Array Int Int)) Int)
(declare-fun $n_0 () Int)
(define-fun fact3 (($before_1 Int) ($i_1 Int) ($cells_0 (Array Int Int))) Bool
  (= $before_1 ($sum_1 $i_1 $cells_0)))
; by the program's conditions and types
(assert (<= 0 $i_1))
; by fact3
(assert (fact3 $before_1 $i_1 $cells_0))
; by the definition of $sum_1
(assert (and (or (<= 0 $i_1) (= ($sum_1 (+ $i_1 1) $cells_0) 0)) (or (< $i_1 0) (= (+ ($sum_1 $i_1 $cells_0) (select $cells_0 $i_1)) ($sum_1 (+ $i_1 1) $cells_0)))))
; the transition is taken
(assert (and (< $i_1 $n_0) (<= 0 (+ $before_1 (select $cells_0 $i_1) 9223372036854775808)) (<= (+ $before_1 (select $cells_0 $i_1)) 9223372036854775807)))
; and yet fact3 fails after it
(assert (not (fact3 (+ $before_1 (select $cells_0 $i_1)) (+ $i_1 1) $cells_0)))
(check-sat)
(reset)

; 3. That the step of a lemma at sum.c:10:3 holds.
(set-logic QF_AUFLIA)
(declare-fun $_any0 () Int)
(declare-fun $cells_2 () (Array Int Int))
(declare-fun $sum_1 (Int (Array Int Int)) Int)
(declare-fun $from_2 () Int)
(declare-fun $to_2 () Int)
(declare-fun $n_0 () Int)
; by the definition of $sum_1
(assert (and (or (< 0 $_any0) (= ($sum_1 $_any0 $cells_2) 0)) (or (<= $_any0 0) (= ($sum_1 $_any0 $cells_2) (+ ($sum_1 (- $_any0 1) $cells_2) (select $cells_2 (- $_any0 1)))))))
(assert (let ((?t1 (store (store $cells_2 $from_2 (select $cells_2 $to_2)) $to_2 (select $cells_2 $from_2)))) (let ((?t2 ($sum_1 $_any0 ?t1))) (and (or (< 0 $_any0) (= ?t2 0)) (or (<= $_any0 0) (= ?t2 (+ ($sum_1 (- $_any0 1) ?t1) (ite (= (+ $to_2 1) $_any0) (select $cells_2 $from_2) (ite (= (+ $from_2 1) $_any0) (select $cells_2 $to_2) (select $cells_2 (- $_any0 1)))))))))))
; and yet the claim fails
(assert (let ((?t1 (ite (< $from_2 0) (- (select $cells_2 $to_2) (select $cells_2 $from_2)) 0))) (let ((?t2 (ite (< $to_2 0) (- (select $cells_2 $from_2) (select $cells_2 $to_2)) 0))) (let ((?t3 (store (store $cells_2 $from_2 (select $cells_2 $to_2)) $to_2 (select $cells_2 $from_2)))) (and (<= $_any0 $n_0) (not (= (+ ?t1 ?t2 ($sum_1 $_any0 ?t3)) (+ ($sum_1 $_any0 $cells_2) (ite (< $from_2 $_any0) (- (select $cells_2 $to_2) (select $cells_2 $from_2)) 0) (ite (< $to_2 $_any0) (- (select $cells_2 $from_2) (select $cells_2 $to_2)) 0)))) (< 0 $_any0) (= (+ ?t1 ?t2 ($sum_1 (- $_any0 1) ?t3)) (+ ($sum_1 (- $_any0 1) $cells_2) (ite (<= (+ $from_2 2) $_any0) (- (select $cells_2 $to_2) (select $cells_2 $from_2)) 0) (ite (<= (+ $to_2 2) $_any0) (- (select $cells_2 $from_2) (select $cells_2 $to_2)) 0))))))))
(check-sat)
(reset)

; 4. That the base of a lemma at sum.c:10:3 holds.
(set-logic QF_AUFLIA)
(declare-fun $cells_2 () (Array Int Int))
(declare-fun $sum_1 (Int (Array Int Int)) Int)
(declare-fun $from_2 () Int)
(declare-fun $to_2 () Int)
(declare-fun $n_0 () Int)
(declare-fun $_any0 () Int)
; by the definition of $sum_1
(assert (= ($sum_1 0 $cells_2) 0))
(assert (= ($sum_1 0 (store (store $cells_2 $from_2 (select $cells_2 $to_2)) $to_2 (select $cells_2 $from_2))) 0))
; and yet the claim fails
(assert (and (<= $_any0 $n_0) (not (= (+ (ite (< $from_2 0) (- (select $cells_2 $to_2) (select $cells_2 $from_2)) 0) (ite (< $to_2 0) (- (select $cells_2 $from_2) (select $cells_2 $to_2)) 0) ($sum_1 $_any0 (store (store $cells_2 $from_2 (select $cells_2 $to_2)) $to_2 (select $cells_2 $from_2)))) (+ ($sum_1 $_any0 $cells_2) (ite (< $from_2 $_any0) (- (select $cells_2 $to_2) (select $cells_2 $from_2)) 0) (ite (< $to_2 $_any0) (- (select $cells_2 $from_2) (select $cells_2 $to_2)) 0)))) (<= $_any0 0) (<= 0 $_any0)))
(check-sat)
(reset)

; 5. That an invariant at sum.c:10:3 is preserved.
(set-logic QF_AUFLIA)
(declare-fun $n_0 () Int)
(declare-fun $cells_2 () (Array Int Int))
(declare-fun $from_2 () Int)
(declare-fun $to_2 () Int)
(declare-fun $cells_0 () (Array Int Int))
(declare-fun $in_2 () Int)
(declare-fun $_k0 () Int)
(declare-fun $sum_1 (Int (Array Int Int)) Int)
(define-fun fact5 (($n_0 Int) ($_k0 Int) ($cells_2 (Array Int Int)) ($from_2 Int) ($to_2 Int)) Bool
  (or (< $n_0 $_k0) (< $_k0 0) (= (+ ($sum_1 $_k0 $cells_2) (ite (<= $_k0 $from_2) 0 (- (select $cells_2 $to_2) (select $cells_2 $from_2))) (ite (<= $_k0 $to_2) 0 (- (select $cells_2 $from_2) (select $cells_2 $to_2)))) (+ ($sum_1 $_k0 (store (store $cells_2 $from_2 (select $cells_2 $to_2)) $to_2 (select $cells_2 $from_2))) (ite (< $from_2 0) (- (select $cells_2 $to_2) (select $cells_2 $from_2)) 0) (ite (< $to_2 0) (- (select $cells_2 $from_2) (select $cells_2 $to_2)) 0)))))
(define-fun fact6 (($n_0 Int) ($cells_0 (Array Int Int)) ($cells_2 (Array Int Int))) Bool
  (= ($sum_1 $n_0 $cells_0) ($sum_1 $n_0 $cells_2)))
; by the program's conditions and types
(assert (< 0 $n_0))
; by fact5
(assert (fact5 $n_0 $n_0 $cells_2 $from_2 $to_2))
; by fact6
(assert (fact6 $n_0 $cells_0 $cells_2))
; the transition is taken
(assert (and (not (= $in_2 0)) (<= 0 $from_2) (< $from_2 $to_2) (< $to_2 $n_0)))
; and yet fact6 fails after it
(assert (not (fact6 $n_0 $cells_0 (store (store $cells_2 $from_2 (select $cells_2 $to_2)) $to_2 (select $cells_2 $from_2)))))
(check-sat)
(reset)

; 6. That an invariant at sum.c:17:3 holds on entry.
(set-logic QF_AUFLIA)
(declare-fun $cells_2 () (Array Int Int))
(declare-fun $sum_1 (Int (Array Int Int)) Int)
(declare-fun $in_2 () Int)
(declare-fun $after_3 () Int)
(declare-fun $i_3 () Int)
(define-fun fact4 (($after_3 Int) ($i_3 Int) ($cells_2 (Array Int Int))) Bool
  (= $after_3 ($sum_1 $i_3 $cells_2)))
; by the definition of $sum_1
(assert (= ($sum_1 0 $cells_2) 0))
; the transition is taken
(assert (= $in_2 0))
; and yet fact4 fails after it
(assert (not (fact4 0 0 $cells_2)))
(check-sat)
(reset)

; 7. That an invariant at sum.c:17:3 holds on entry.
(set-logic QF_LIA)
(declare-fun $n_0 () Int)
(declare-fun $in_2 () Int)
(declare-fun $i_3 () Int)
(define-fun fact2 (($n_0 Int) ($i_3 Int)) Bool
  (<= $i_3 $n_0))
; by the program's conditions and types
(assert (< 0 $n_0))
; the transition is taken
(assert (= $in_2 0))
; and yet fact2 fails after it
(assert (not (fact2 $n_0 0)))
(check-sat)
(reset)

; 8. That an invariant at sum.c:17:3 is preserved.
(set-logic QF_AUFLIA)
(declare-fun $i_3 () Int)
(declare-fun $after_3 () Int)
(declare-fun $cells_2 () (Array Int Int))
(declare-fun $sum_1 (Int (Array Int Int)) Int)
(declare-fun $n_0 () Int)
(define-fun fact4 (($after_3 Int) ($i_3 Int) ($cells_2 (Array Int Int))) Bool
  (= $after_3 ($sum_1 $i_3 $cells_2)))
; by the program's conditions and types
(assert (<= 0 $i_3))
; by fact4
(assert (fact4 $after_3 $i_3 $cells_2))
; by the definition of $sum_1
(assert (and (or (<= 0 $i_3) (= ($sum_1 (+ $i_3 1) $cells_2) 0)) (or (< $i_3 0) (= (+ ($sum_1 $i_3 $cells_2) (select $cells_2 $i_3)) ($sum_1 (+ $i_3 1) $cells_2)))))
; the transition is taken
(assert (and (< $i_3 $n_0) (<= 0 (+ $after_3 (select $cells_2 $i_3) 9223372036854775808)) (<= (+ $after_3 (select $cells_2 $i_3)) 9223372036854775807)))
; and yet fact4 fails after it
(assert (not (fact4 (+ $after_3 (select $cells_2 $i_3)) (+ $i_3 1) $cells_2)))
(check-sat)
(reset)

; 9. That the unreach-call check at sum.c:20:5 passes.
(set-logic QF_AUFLIA)
(declare-fun $n_0 () Int)
(declare-fun $i_1 () Int)
(declare-fun $i_3 () Int)
(declare-fun $before_1 () Int)
(declare-fun $cells_0 () (Array Int Int))
(declare-fun $after_3 () Int)
(declare-fun $cells_2 () (Array Int Int))
(declare-fun $sum_1 (Int (Array Int Int)) Int)
(define-fun fact1 (($n_0 Int) ($i_1 Int)) Bool
  (<= $i_1 $n_0))
(define-fun fact2 (($n_0 Int) ($i_3 Int)) Bool
  (<= $i_3 $n_0))
(define-fun fact3 (($before_1 Int) ($i_1 Int) ($cells_0 (Array Int Int))) Bool
  (= $before_1 ($sum_1 $i_1 $cells_0)))
(define-fun fact4 (($after_3 Int) ($i_3 Int) ($cells_2 (Array Int Int))) Bool
  (= $after_3 ($sum_1 $i_3 $cells_2)))
(define-fun fact6 (($n_0 Int) ($cells_0 (Array Int Int)) ($cells_2 (Array Int Int))) Bool
  (= ($sum_1 $n_0 $cells_0) ($sum_1 $n_0 $cells_2)))
; by the program's conditions and types
(assert (<= $n_0 $i_1))
; by fact1
(assert (fact1 $n_0 $i_1))
; by fact2
(assert (fact2 $n_0 $i_3))
; by fact3
(assert (fact3 $before_1 $i_1 $cells_0))
; by fact4
(assert (fact4 $after_3 $i_3 $cells_2))
; by fact6
(assert (fact6 $n_0 $cells_0 $cells_2))
; and yet the claim fails
(assert (and (<= $n_0 $i_3) (not (= $before_1 $after_3))))
(check-sat)

;! anchor 1 loop 8:3 #1
;! anchor 2 loop 10:3 #1
;! anchor 3 loop 17:3 #1
;! anchor after@3 loop 17:3 #1 has 'after' of rank 0 #1
;! anchor before@1 loop 8:3 #1 has 'before' of rank 0 #1
;! anchor cells@0 input 'cells' of rank 1 #1
;! anchor cells@2 loop 10:3 #1 has 'cells' of rank 1 #1
;! anchor from@2 input 'from' of rank 0 #1
;! anchor i@1 loop 8:3 #1 has 'i' of rank 0 #1
;! anchor i@3 loop 17:3 #1 has 'i' of rank 0 #1
;! anchor n@0 input 'n' of rank 0 #1
;! anchor to@2 input 'to' of rank 0 #1
;! > proof 1
;! > num 0
;! > var i1 'a0
;! > var i0 't
;! > num -1
;! > add 2 3
;! > select 1 4
;! > apply i0 'sum.1 4 1
;! > add 5 6
;! > function 'sum.1 0 0 7 2 1
;! > var i0 'n@0
;! > mul 3 8
;! > var i0 'i@1
;! > add 9 10
;! > le 11 0
;! > invariant 1 12
;! > var i0 'i@3
;! > add 9 13
;! > le 14 0
;! > invariant 3 15
;! > var i0 'before@1
;! > var i1 'cells@0
;! > apply i0 'sum.1 10 17
;! > mul 3 18
;! > add 16 19
;! > eq 20 0
;! > invariant 1 21
;! > var i0 'after@3
;! > var i1 'cells@2
;! > apply i0 'sum.1 13 23
;! > mul 3 24
;! > add 22 25
;! > eq 26 0
;! > invariant 3 27
;! > var i0 '?k0
;! > mul 3 28
;! > add 8 29
;! > le 30 3
;! > le 28 3
;! > apply i0 'sum.1 28 23
;! > var i0 'from@2
;! > add 34 29
;! > le 35 3
;! > var i0 'to@2
;! > select 23 37
;! > select 23 34
;! > mul 3 39
;! > add 38 40
;! > ite 36 41 0
;! > add 37 29
;! > le 43 3
;! > mul 3 38
;! > add 45 39
;! > ite 44 46 0
;! > store 23 34 38
;! > store 48 37 39
;! > apply i0 'sum.1 28 49
;! > mul 3 50
;! > le 34 3
;! > ite 52 41 0
;! > mul 3 53
;! > le 37 3
;! > ite 55 46 0
;! > mul 3 56
;! > add 33 42 47 51 54 57
;! > eq 58 0
;! > or 31 32 59
;! > lemma 2 60 0
;! > apply i0 'sum.1 8 17
;! > apply i0 'sum.1 8 23
;! > mul 3 62
;! > add 61 63
;! > eq 64 0
;! > invariant 2 65
;! > end
;! sha256 3583568b84efbbb8510afc9cab054d6c2703500887223ecde33c4a45c5fad0da
