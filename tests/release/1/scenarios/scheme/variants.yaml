# Scheme programs that tell the recursion variants apart. See Moggi and Sabry, section 5.3.
scenarios:
  - name: reentry-letrec
    note: The second return overwrites the one location, as in R5RS.
    file: ../programs/reentry.scm
    recursion: letrec
    expect: [done (2 2)]

  - name: reentry-mfix
    note: A procedure made in the first pass keeps the first value.
    file: ../programs/reentry.scm
    recursion: mfix
    expect: [done (1 2)]

  - name: fixed-point-letrec
    note: Passing `x` to `f` reads it, so this is no fixed-point operator.
    language: scm
    program: &fixed-point |
      (define (fix f) (letrec ((x (f x))) x))
      ((fix (lambda (self) (lambda (n) (if (= n 0) 1 (* n (self (- n 1))))))) 5)
    recursion: letrec
    expect: [err]

  - name: fixed-point-lazy
    note: A placeholder is passed, and is not needed until the call.
    language: scm
    program: *fixed-point
    recursion: lazy
    expect: [done 120]

  - name: cyclic-list-letrec
    note: The call of `cons` needs the value of `ones` before there is one.
    language: scm
    program: &cyclic-list |
      (letrec ((ones (cons 1 ones))) (eq? ones (cdr ones)))
    recursion: letrec
    expect: [err]

  - name: cyclic-list-lazy
    note: A pair only stores its parts, so the list is a cycle.
    language: scm
    program: *cyclic-list
    recursion: lazy
    expect: ["done #t"]

  - name: effect-letrec
    note: The initialiser runs once.
    language: scm
    program: &effect |
      (letrec ((f (begin (display "*") (lambda (n) (if (= n 0) 0 (f (- n 1)))))))
        (f 1))
    recursion: letrec
    expect: [{outcome: done 0, output: "*"}]

  - name: effect-unfold
    note: It runs again at each of the two reads.
    language: scm
    program: *effect
    recursion: unfold
    expect: [{outcome: done 0, output: "***"}]

  - name: assignment-letrec
    note: The variable stands for one cell.
    language: scm
    program: &assignment |
      (letrec ((n 1)) (set! n 2) n)
    recursion: letrec
    expect: [done 2]

  - name: assignment-mfix
    note: The cell is made once, before the variable is resolved.
    language: scm
    program: *assignment
    recursion: mfix
    expect: [done 2]

  - name: assignment-unfold
    note: Each use makes a new cell, so the assignment is lost.
    language: scm
    program: *assignment
    recursion: unfold
    expect: [done 1]

  - name: register-letrec
    note: With call/cc, letrec alone gives a mutable cell, in a program with no `set!`.
    language: scm
    program: &register |
      (define (make)
        (letrec ((state (call/cc (lambda (k) (list 0 k #f)))))
          (if (caddr state)
              ((caddr state) #f)
              (cons (lambda () (car state))
                    (lambda (v) (call/cc (lambda (back) ((cadr state) (list v (cadr state) back)))))))))
      (let ((cell (make))) ((cdr cell) 7) ((car cell)))
    recursion: letrec
    expect: [done 7]

  - name: register-mfix
    note: Resolving by substitution exposes no location.
    language: scm
    program: *register
    recursion: mfix
    expect: [done 0]
