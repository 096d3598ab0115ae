; An initialiser that returns twice. Try `mfix compare` on this file.
;
; Each pass saves a procedure that reads n. Scheme has one location for n, so both procedures see the second value.
; Under mfix the first return has already replaced n in the first procedure, for good.
(define again #f)
(define readers '())

(letrec ((n (call/cc (lambda (k) (set! again k) 1))))
  (set! readers (cons (lambda () n) readers))
  (if (= n 1)
      (again 2)
      (map (lambda (read) (read)) (reverse readers))))
