;! cardinal-certificate 1
;! producer Cardinal 0.1.0
;! property all
;! entry main
;! data-model LP64
;! program a4d4d4b3e9d1dcc35164470387f034b02de4eadd29763b661709f363fc28241a
;! source 8f9c0da6e799a0deae7096b6da67f1f49556a40d071fb34966f3c6ef3e26a172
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

; 1. That no check fails; each is true as it stands.
(set-logic QF_LIA)
; the condition under which one fails
(assert false)
(check-sat)

;! > proof 1
;! > end
;! sha256 ea37f1eefefd4355f93ba2bcfe6de29afb23deffcdfa7437d1430db279209f4c
