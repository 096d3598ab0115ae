; Initialisers that return twice, where letrec differs from let followed by set!.
(define (show x) (write x) (newline))
; Both variables are stored again, so the assignments to them are undone.
(show (let ((again #f))
        (letrec ((a (call/cc (lambda (k) (set! again k) 0)))
                 (b (call/cc (lambda (k) (set! again k) 0))))
          (if again
              (let ((k again)) (set! again #f) (set! a 1) (set! b 1) (k 0))
              (+ a b)))))
; A thunk made in the first pass reads the value of the second.
(show (letrec ((x (call/cc (lambda (k) (list #t k)))))
        (if (car x) ((cadr x) (list #f (lambda () x))) (eq? x ((cadr x))))))
; The same thunk is stored into both variables, one at a time.
(show (letrec ((x (call/cc list)) (y (call/cc list)))
        (if (procedure? x) (x (pair? y)))
        (if (procedure? y) (y (pair? x)))
        (let ((x (car x)) (y (car y)))
          (and (call/cc x) (call/cc y) (call/cc x)))))
; A variable of letrec* keeps its place when an earlier one is re-entered.
(show (letrec* ((again #f)
                (readers '())
                (n (call/cc (lambda (k) (set! again k) 1)))
                (twice (* 2 n)))
        (set! readers (cons (lambda () (list n twice)) readers))
        (if (< n 3) (again (+ n 1)) (map (lambda (read) (read)) readers))))
; With let, each return makes new places, even for assigned variables.
(show (let ((again #f) (seen '()))
        (let ((a 0) (b (call/cc (lambda (k) (set! again k) 1))))
          (set! a (+ a b))
          (set! seen (cons a seen))
          (if (< b 3) (again (+ b 1)) seen))))
; The name of a named let is not in scope in its initial values.
(show (let - ((n (- 1))) n))
