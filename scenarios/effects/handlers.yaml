# `with o r h e` runs e. If e returns v it goes on as `r v`. If e performs o with p it goes on as `h p k`, where k resumes e.
scenarios:
  - name: return-clause
    effects: [handlers]
    program: do o <- newOp; with o (\v. ret (v + 1)) (\_ _. ret 0) (ret 1)
    expect: [done 2]

  - name: no-resumption-is-an-exception
    effects: [handlers]
    program: do o <- newOp; with o ret (\p _. ret p) (do n <- perform o 7; ret (n + 1))
    expect: [done 7]

  - name: deep
    note: A resumption runs under the handler again, so the second `perform` is handled too.
    effects: [handlers]
    program: do o <- newOp; with o ret (\p k. k (p * 2)) (do a <- perform o 1; b <- perform o 10; ret (a + b))
    expect: [done 22]

  - name: state-by-passing-it
    note: The usual encoding of state, in which the handled computation gives a function of the state.
    effects: [handlers]
    program: |
      do swap <- newOp;
         run <- with swap (\v. ret (\s. ret (v, s))) (\new k. ret (\old. do f <- k old; f new))
                  (do a <- perform swap 1; b <- perform swap 2; ret [a, b]);
         run 0
    expect: ["done ([0, 1], 2)"]

  - name: resumed-twice
    effects: [handlers]
    program: |
      do flip <- newOp;
         with flip ret (\_ k. do a <- k true; b <- k false; ret (a + b))
           (do x <- perform flip (); y <- perform flip (); ret ((if x then 1 else 0) + (if y then 10 else 0)))
    expect: [done 22]

  - name: another-operation-passes-through
    effects: [handlers]
    program: do a <- newOp; b <- newOp; with a ret (\p k. k (p + 1)) (with b ret (\_ _. ret 0) (perform a 1))
    expect: [done 2]

  - name: the-handler-runs-outside-itself
    effects: [handlers]
    program: do o <- newOp; with o ret (\p _. perform o p) (perform o 1)
    expect: [unhandled]

  - name: each-resumption-ties-its-own-knot
    note: The resumption holds the frame of the Mfix, which shields it, so each value refers to itself.
    effects: [handlers]
    program: |
      do o <- newOp;
         with o (\(_, again). again) (\_ k. do a <- k 1; b <- k 2; ret (a * 10 + b))
           (Mfix x. do n <- perform o (); ret (n, do (m, _) <- x; ret m))
    expect: [done 12]

  - name: left-shrinking-fails-left
    note: With the next one, an instance of left-shrinking. The handler resumes twice, and x leaks from one run to the other.
    effects: [handlers]
    program: do o <- newOp; p <- newOp; with o ret (\g k. g k) (with p ret (\g k. g k) (let a = perform o (\y. y (y (ret 0))) in let f = \x m. do v <- m; perform p (\y. do y v; x) in Mfix x. do y <- a; f x y))
    expect: [err]

  - name: left-shrinking-fails-right
    effects: [handlers]
    program: do o <- newOp; p <- newOp; with o ret (\g k. g k) (with p ret (\g k. g k) (let a = perform o (\y. y (y (ret 0))) in let f = \x m. do v <- m; perform p (\y. do y v; x) in do y <- a; Mfix x. f x y))
    expect: [done 0]
