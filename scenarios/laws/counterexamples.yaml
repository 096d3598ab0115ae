# The stored counterexamples, as `--save` writes them. A search that finds nothing tries the `counterexample` of each,
# around the law in hand. Between them they refute every cell of the table that is known to be false, under each
# shipped variant. To add one, append what `mfix refute --save` wrote.
scenarios:
  - name: left-shrinking-continuations-left
    effects: [continuations]
    program: do m <- let a = callcc k. ret (\x. throw k (ret (\_. ret (do x; ret 0)))) in let f = \x y. y x in Mfix x. (do y <- a; f x y); m
    expect: [done 0]
    counterexample:
      instance:
        a: callcc k. ret (\x. throw k (ret (\_. ret (do x; ret 0))))
        f: \x y. y x
      context: do m <- HOLE; m
  - name: left-shrinking-continuations-right
    effects: [continuations]
    program: do m <- let a = callcc k. ret (\x. throw k (ret (\_. ret (do x; ret 0)))) in let f = \x y. y x in (do y <- a; Mfix x. f x y); m
    expect: [err]
  - name: left-shrinking-delimited-left
    effects: [delimited]
    program: do p <- newPrompt; reset p (let a = do x <- shift p (\y. y (y (ret 0))); x in let f = \x v. shift p (\y. do y v; x) in Mfix x. do y <- a; f x y)
    expect: [err]
    counterexample:
      instance:
        a: do x <- shift p (\y. y (y (ret 0))); x
        f: \x v. shift p (\y. do y v; x)
      context: do p <- newPrompt; reset p HOLE
  - name: left-shrinking-delimited-right
    effects: [delimited]
    program: do p <- newPrompt; reset p (let a = do x <- shift p (\y. y (y (ret 0))); x in let f = \x v. shift p (\y. do y v; x) in do y <- a; Mfix x. f x y)
    expect: [done 0]
  - name: left-shrinking-handlers-left
    effects: [handlers]
    program: do o <- newOp; o2 <- newOp; with o ret (\g k. g k) (with o2 ret (\g k. g k) (let a = perform o (\y. y (y (ret 0))) in let f = \x m. do v <- m; perform o2 (\y. do y v; x) in Mfix x. do y <- a; f x y))
    expect: [err]
    counterexample:
      instance:
        a: perform o (\y. y (y (ret 0)))
        f: \x m. do v <- m; perform o2 (\y. do y v; x)
      context: do o <- newOp; o2 <- newOp; with o ret (\g k. g k) (with o2 ret (\g k. g k) HOLE)
  - name: left-shrinking-handlers-right
    effects: [handlers]
    program: do o <- newOp; o2 <- newOp; with o ret (\g k. g k) (with o2 ret (\g k. g k) (let a = perform o (\y. y (y (ret 0))) in let f = \x m. do v <- m; perform o2 (\y. do y v; x) in do y <- a; Mfix x. f x y))
    expect: [done 0]
  - name: nesting-threads-output-left
    effects: [threads, output]
    program: let f = \x m. spawn (spawn (do v <- m; print v) x) (ret 0) in Mfix x. Mfix y. f x y
    expect: [{outcome: done 0, output: '0'}, err, {outcome: err, output: '0'}]
    counterexample:
      instance:
        f: \x m. spawn (spawn (do v <- m; print v) x) (ret 0)
      context: HOLE
  - name: nesting-threads-output-right
    effects: [threads, output]
    program: let f = \x m. spawn (spawn (do v <- m; print v) x) (ret 0) in Mfix x. f x x
    expect: [{outcome: done 0, output: '0'}, err]
  - name: nesting-threads-continuations-left
    effects: [threads, continuations]
    program: let f = \x y. spawn (do a <- x; b <- y; c <- x; if a == b || b == c then ret 0 else if 1 / 0 == 0 then ret 0 else ret 0) (callcc k. spawn (throw k (ret 1)) (ret 2)) in Mfix x. Mfix y. f x y
    expect: [done 1, done 2, err, trap]
    counterexample:
      instance:
        f: \x y. spawn (do a <- x; b <- y; c <- x; if a == b || b == c then ret 0 else if 1 / 0 == 0 then ret 0 else ret 0) (callcc k. spawn (throw k (ret 1)) (ret 2))
      context: HOLE
  - name: nesting-threads-continuations-right
    effects: [threads, continuations]
    program: let f = \x y. spawn (do a <- x; b <- y; c <- x; if a == b || b == c then ret 0 else if 1 / 0 == 0 then ret 0 else ret 0) (callcc k. spawn (throw k (ret 1)) (ret 2)) in Mfix x. f x x
    expect: [done 1, done 2, err]
  - name: nesting-threads-delimited-left
    effects: [threads, delimited]
    program: do p <- newPrompt; reset p (let f = \x m. shift p (\y. do spawn (y 0) m; y 1; x) in Mfix x. Mfix y. f x y)
    expect: [done 0, done 1, err]
    counterexample:
      instance:
        f: \x m. shift p (\y. do spawn (y 0) m; y 1; x)
      context: do p <- newPrompt; reset p HOLE
  - name: nesting-threads-delimited-right
    effects: [threads, delimited]
    program: do p <- newPrompt; reset p (let f = \x m. shift p (\y. do spawn (y 0) m; y 1; x) in Mfix x. f x x)
    expect: [done 0, err]
  - name: sliding-continuations-left
    effects: [continuations]
    program: callcc top. do (_, go) <- Mfix u. callcc out. (do (m, _) <- let f = \x. callcc j. throw out (ret (7, throw j (ret (do (_, m) <- x; m)))) in let h = \y. (y, do (n, _) <- u; ret n) in Mfix x. (do y <- f x; ret (h y)); throw top m); go
    expect: [err]
    counterexample:
      instance:
        f: \x. callcc j. throw out (ret (7, throw j (ret (do (_, m) <- x; m))))
        h: \y. (y, do (n, _) <- u; ret n)
      context: callcc top. do (_, go) <- Mfix u. callcc out. (do (m, _) <- HOLE; throw top m); go
  - name: sliding-continuations-right
    effects: [continuations]
    program: callcc top. do (_, go) <- Mfix u. callcc out. (do (m, _) <- let f = \x. callcc j. throw out (ret (7, throw j (ret (do (_, m) <- x; m)))) in let h = \y. (y, do (n, _) <- u; ret n) in (do y <- Mfix z. f (do w <- z; ret (h w)); ret (h y)); throw top m); go
    expect: [done 7]
  - name: sliding-delimited-left
    effects: [delimited]
    program: do p <- newPrompt; (_, again) <- Mfix u. reset p (do (_, m) <- let f = \x. shift p (\k. ret (do (n, _) <- x; ret n, \n. do (m, _) <- k n; m)) in let h = \y. (y, do (m, _) <- u; m) in Mfix x. (do y <- f x; ret (h y)); ret (m, \_. ret 0)); again 1; again 2
    expect: [done 2]
    counterexample:
      instance:
        f: \x. shift p (\k. ret ((do (n, _) <- x; ret n), \n. do (m, _) <- k n; m))
        h: \y. (y, do (m, _) <- u; m)
      context: do p <- newPrompt; (_, again) <- Mfix u. reset p (do (_, m) <- HOLE; ret (m, \_. ret 0)); again 1; again 2
  - name: sliding-delimited-right
    effects: [delimited]
    program: do p <- newPrompt; (_, again) <- Mfix u. reset p (do (_, m) <- let f = \x. shift p (\k. ret (do (n, _) <- x; ret n, \n. do (m, _) <- k n; m)) in let h = \y. (y, do (m, _) <- u; m) in (do y <- Mfix z. f (do w <- z; ret (h w)); ret (h y)); ret (m, \_. ret 0)); again 1; again 2
    expect: [done 1]
  - name: sliding-handlers-left
    effects: [handlers]
    program: do o <- newOp; (_, again) <- Mfix u. with o ret (\g k. g k) (do (_, m) <- let f = \x. perform o (\k. ret (do (n, _) <- x; ret n, \n. do (m, _) <- k n; m)) in let h = \y. (y, do (m, _) <- u; m) in Mfix x. (do y <- f x; ret (h y)); ret (m, \_. ret 0)); again 1; again 2
    expect: [done 2]
    counterexample:
      instance:
        f: \x. perform o (\k. ret ((do (n, _) <- x; ret n), \n. do (m, _) <- k n; m))
        h: \y. (y, do (m, _) <- u; m)
      context: do o <- newOp; (_, again) <- Mfix u. with o ret (\g k. g k) (do (_, m) <- HOLE; ret (m, \_. ret 0)); again 1; again 2
  - name: sliding-handlers-right
    effects: [handlers]
    program: do o <- newOp; (_, again) <- Mfix u. with o ret (\g k. g k) (do (_, m) <- let f = \x. perform o (\k. ret (do (n, _) <- x; ret n, \n. do (m, _) <- k n; m)) in let h = \y. (y, do (m, _) <- u; m) in (do y <- Mfix z. f (do w <- z; ret (h w)); ret (h y)); ret (m, \_. ret 0)); again 1; again 2
    expect: [done 1]
  - name: right-shrinking-pure-left
    effects: []
    program: do let f = \x. ret (do x; ret 0) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); ret 0
    expect: [err]
    counterexample:
      instance:
        f: \x. ret (do x; ret 0)
        g: \x. x
      context: do HOLE; ret 0
  - name: right-shrinking-pure-right
    effects: []
    program: do let f = \x. ret (do x; ret 0) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); ret 0
    expect: [done 0]
  - name: unfolding-state-left
    effects: [state]
    program: do r <- new false; let f = \x. do v <- get r; r' <- set r true; if v then get r' else x in Mfix x. f x
    expect: [err]
    counterexample:
      instance:
        f: \x. do v <- get r; r' <- set r true; if v then get r' else x
      context: do r <- new false; HOLE
  - name: unfolding-state-right
    effects: [state]
    program: do r <- new false; let f = \x. do v <- get r; r' <- set r true; if v then get r' else x in f (Mfix x. f x)
    expect: [done true]
  - name: unfolding-nondeterminism-left
    effects: [nondeterminism]
    program: let f = \x. ret 0 or (do x; ret 1) in Mfix x. f x
    expect: [done 0, err]
    counterexample:
      instance:
        f: \x. ret 0 or (do x; ret 1)
      context: HOLE
  - name: unfolding-nondeterminism-right
    effects: [nondeterminism]
    program: let f = \x. ret 0 or (do x; ret 1) in f (Mfix x. f x)
    expect: [done 0, done 1, err]
  - name: unfolding-output-left
    effects: [output]
    program: let f = \x. do print 0; x in Mfix x. f x
    expect: [{outcome: err, output: '0'}]
    counterexample:
      instance:
        f: \x. do print 0; x
      context: HOLE
  - name: unfolding-output-right
    effects: [output]
    program: let f = \x. do print 0; x in f (Mfix x. f x)
    expect: [{outcome: err, output: '00'}]
  - name: unfolding-reader-left
    effects: [reader]
    program: let f = \x. do v <- ask; local 2 (if v == 2 then ask else x) in Mfix x. f x
    expect: [err]
    counterexample:
      instance:
        f: \x. do v <- ask; local 2 (if v == 2 then ask else x)
      context: HOLE
  - name: unfolding-reader-right
    effects: [reader]
    program: let f = \x. do v <- ask; local 2 (if v == 2 then ask else x) in f (Mfix x. f x)
    expect: [done 2]
  - name: unfolding-mvar-left
    effects: [mvar]
    program: do m <- newMVar; let f = \x. do putMVar m 0; x in Mfix x. f x
    expect: [err]
    counterexample:
      instance:
        f: \x. do putMVar m 0; x
      context: do m <- newMVar; HOLE
  - name: unfolding-mvar-right
    effects: [mvar]
    program: do m <- newMVar; let f = \x. do putMVar m 0; x in f (Mfix x. f x)
    expect: [deadlock]
  - name: unfolding-delimited-left
    effects: [delimited]
    program: do p <- newPrompt; m <- reset p (let f = \x. shift p (\_. ret (do x; ret 0)) in Mfix x. f x); m
    expect: [err]
    counterexample:
      instance:
        f: \x. shift p (\_. ret (do x; ret 0))
      context: do p <- newPrompt; m <- reset p HOLE; m
  - name: unfolding-delimited-right
    effects: [delimited]
    program: do p <- newPrompt; m <- reset p (let f = \x. shift p (\_. ret (do x; ret 0)) in f (Mfix x. f x)); m
    expect: [unprompted]
  - name: unfolding-handlers-left
    effects: [handlers]
    program: do o <- newOp; let m = let f = \x. perform o x in Mfix x. f x in with o (\_. ret 0) (\z _. z) m
    expect: [err]
    counterexample:
      instance:
        f: \x. perform o x
      context: do o <- newOp; let m = HOLE in with o (\_. ret 0) (\z _. z) m
  - name: unfolding-handlers-right
    effects: [handlers]
    program: do o <- newOp; let m = let f = \x. perform o x in f (Mfix x. f x) in with o (\_. ret 0) (\z _. z) m
    expect: [unhandled]
  - name: unfolding-threads-continuations-left
    effects: [threads, continuations]
    program: do v <- let f = \x. callcc k. ret (throw k (ret (ret 0, ret 1)), do w <- x; fst w) in Mfix x. f x; snd v
    expect: [done 1]
    counterexample:
      instance:
        f: \x. callcc k. ret (throw k (ret (ret 0, ret 1)), do w <- x; fst w)
      context: do v <- HOLE; snd v
  - name: unfolding-threads-continuations-right
    effects: [threads, continuations]
    program: do v <- let f = \x. callcc k. ret (throw k (ret (ret 0, ret 1)), do w <- x; fst w) in f (Mfix x. f x); snd v
    expect: [done 0]
  - name: left-shrinking-delimited-letrec-left
    effects: [delimited]
    recursion: letrec
    program: do p <- newPrompt; reset p (let a = shift p (\y. y (y (shift p (\_. ret 0)))) in let f = \x m. reset p (do m; x) in Mfix x. do y <- a; f x y)
    expect: [done 0]
    counterexample:
      instance:
        a: shift p (\y. y (y (shift p (\_. ret 0))))
        f: \x m. reset p (do m; x)
      context: do p <- newPrompt; reset p HOLE
  - name: left-shrinking-delimited-letrec-right
    effects: [delimited]
    recursion: letrec
    program: do p <- newPrompt; reset p (let a = shift p (\y. y (y (shift p (\_. ret 0)))) in let f = \x m. reset p (do m; x) in do y <- a; Mfix x. f x y)
    expect: [err]
  - name: left-shrinking-handlers-letrec-left
    effects: [handlers]
    recursion: letrec
    program: do o <- newOp; o2 <- newOp; m <- with o ret (\g k. g k) (with o2 ret (\g k. g k) (do (_, m) <- let a = perform o (\k. do m <- k (false, ret 0); k (true, m)) in let f = \x (b, m). if b then ret (1, m) else perform o2 (\_. ret (do (n, _) <- x; ret n)) in Mfix x. (do y <- a; f x y); ret m)); m
    expect: [done 1]
    counterexample:
      instance:
        a: perform o (\k. do m <- k (false, ret 0); k (true, m))
        f: \x (b, m). if b then ret (1, m) else perform o2 (\_. ret (do (n, _) <- x; ret n))
      context: do o <- newOp; o2 <- newOp; m <- with o ret (\g k. g k) (with o2 ret (\g k. g k) (do (_, m) <- HOLE; ret m)); m
  - name: left-shrinking-handlers-letrec-right
    effects: [handlers]
    recursion: letrec
    program: do o <- newOp; o2 <- newOp; m <- with o ret (\g k. g k) (with o2 ret (\g k. g k) (do (_, m) <- let a = perform o (\k. do m <- k (false, ret 0); k (true, m)) in let f = \x (b, m). if b then ret (1, m) else perform o2 (\_. ret (do (n, _) <- x; ret n)) in (do y <- a; Mfix x. f x y); ret m)); m
    expect: [err]
  - name: left-shrinking-continuations-lazy-left
    effects: [continuations]
    recursion: lazy
    program: let a = callcc k. ret (\x. throw k (ret (\_. x))) in let f = \x y. y x in Mfix x. do y <- a; f x y
    expect: [diverge]
    counterexample:
      instance:
        a: callcc k. ret (\x. throw k (ret (\_. x)))
        f: \x y. y x
      context: HOLE
  - name: left-shrinking-continuations-lazy-right
    effects: [continuations]
    recursion: lazy
    program: let a = callcc k. ret (\x. throw k (ret (\_. x))) in let f = \x y. y x in do y <- a; Mfix x. f x y
    expect: [err]
  - name: nesting-threads-output-lazy-left
    effects: [threads, output]
    recursion: lazy
    program: let f = \x m. do v <- x; spawn (spawn (do w <- m; print w) (print v)) (ret 0) in Mfix x. Mfix y. f x y
    expect: [{outcome: done 0, output: '00'}, err, {outcome: err, output: '0'}]
    counterexample:
      instance:
        f: \x m. do v <- x; spawn (spawn (do w <- m; print w) (print v)) (ret 0)
      context: HOLE
  - name: nesting-threads-output-lazy-right
    effects: [threads, output]
    recursion: lazy
    program: let f = \x m. do v <- x; spawn (spawn (do w <- m; print w) (print v)) (ret 0) in Mfix x. f x x
    expect: [{outcome: done 0, output: '00'}, err]
  - name: sliding-pure-lazy-left
    effects: []
    recursion: lazy
    program: do m <- let f = \x. do z <- x; z in let h = \_. ret 0 in Mfix x. (do y <- f x; ret (h y)); m
    expect: [err]
    counterexample:
      instance:
        f: \x. do z <- x; z
        h: \_. ret 0
      context: do m <- HOLE; m
  - name: sliding-pure-lazy-right
    effects: []
    recursion: lazy
    program: do m <- let f = \x. do z <- x; z in let h = \_. ret 0 in (do y <- Mfix z. f (do w <- z; ret (h w)); ret (h y)); m
    expect: [done 0]
  - name: right-shrinking-pure-lazy-left
    effects: []
    recursion: lazy
    program: do let f = \x. x in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); ret 0
    expect: [err]
    counterexample:
      instance:
        f: \x. x
        g: \x. x
      context: do HOLE; ret 0
  - name: right-shrinking-pure-lazy-right
    effects: []
    recursion: lazy
    program: do let f = \x. x in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); ret 0
    expect: [diverge]
  - name: unfolding-nondeterminism-lazy-left
    effects: [nondeterminism]
    recursion: lazy
    program: let f = \x. ret true or (do v <- x; if v then ret false else ret false) in Mfix x. f x
    expect: [done true, err]
    counterexample:
      instance:
        f: \x. ret true or (do v <- x; if v then ret false else ret false)
      context: HOLE
  - name: unfolding-nondeterminism-lazy-right
    effects: [nondeterminism]
    recursion: lazy
    program: let f = \x. ret true or (do v <- x; if v then ret false else ret false) in f (Mfix x. f x)
    expect: [done false, done true, err]
  - name: unfolding-exceptions-lazy-left
    effects: [exceptions]
    recursion: lazy
    program: let f = \x. do handle x (fix x. x); fail in Mfix x. f x
    expect: [fail]
    counterexample:
      instance:
        f: \x. do handle x (fix x. x); fail
      context: HOLE
  - name: unfolding-exceptions-lazy-right
    effects: [exceptions]
    recursion: lazy
    program: let f = \x. do handle x (fix x. x); fail in f (Mfix x. f x)
    expect: [diverge]
  - name: left-shrinking-state-unfold-left
    effects: [state]
    recursion: unfold
    program: do m <- let a = new 0 in let f = \x r. do r' <- set r 0; ret (do r'' <- set r' 1; x; get r'') in Mfix x. (do y <- a; f x y); m
    expect: [done 1]
    counterexample:
      instance:
        a: new 0
        f: \x r. do r' <- set r 0; ret (do r'' <- set r' 1; x; get r'')
      context: do m <- HOLE; m
  - name: left-shrinking-state-unfold-right
    effects: [state]
    recursion: unfold
    program: do m <- let a = new 0 in let f = \x r. do r' <- set r 0; ret (do r'' <- set r' 1; x; get r'') in (do y <- a; Mfix x. f x y); m
    expect: [done 0]
  - name: left-shrinking-output-unfold-left
    effects: [output]
    recursion: unfold
    program: do m <- let a = print 0 in let f = \x v. ret (do x; ret v) in Mfix x. (do y <- a; f x y); m
    expect: [{outcome: done (), output: '00'}]
    counterexample:
      instance:
        a: print 0
        f: \x v. ret (do x; ret v)
      context: do m <- HOLE; m
  - name: left-shrinking-output-unfold-right
    effects: [output]
    recursion: unfold
    program: do m <- let a = print 0 in let f = \x v. ret (do x; ret v) in (do y <- a; Mfix x. f x y); m
    expect: [{outcome: done (), output: '0'}]
  - name: left-shrinking-reader-unfold-left
    effects: [reader]
    recursion: unfold
    program: do m <- let a = ask in let f = \x v. if v == 1 then let [z] = [] in z else ret (do local 1 x; ask) in Mfix x. (do y <- a; f x y); m
    expect: [trap]
    counterexample:
      instance:
        a: ask
        f: \x v. if v == 1 then let [z] = [] in z else ret (do local 1 x; ask)
      context: do m <- HOLE; m
  - name: left-shrinking-reader-unfold-right
    effects: [reader]
    recursion: unfold
    program: do m <- let a = ask in let f = \x v. if v == 1 then let [z] = [] in z else ret (do local 1 x; ask) in (do y <- a; Mfix x. f x y); m
    expect: [done 0]
  - name: left-shrinking-mvar-unfold-left
    effects: [mvar]
    recursion: unfold
    program: do m <- newMVar; let a = putMVar m 0 in let f = \x _. x in Mfix x. do y <- a; f x y
    expect: [deadlock]
    counterexample:
      instance:
        a: putMVar m 0
        f: \x _. x
      context: do m <- newMVar; HOLE
  - name: left-shrinking-mvar-unfold-right
    effects: [mvar]
    recursion: unfold
    program: do m <- newMVar; let a = putMVar m 0 in let f = \x _. x in do y <- a; Mfix x. f x y
    expect: [diverge]
  - name: left-shrinking-delimited-unfold-left
    effects: [delimited]
    recursion: unfold
    program: do p <- newPrompt; m <- reset p (let a = shift p (\y. y 0) in let f = \x _. ret (do x; ret 0) in Mfix x. do y <- a; f x y); m
    expect: [unprompted]
    counterexample:
      instance:
        a: shift p (\y. y 0)
        f: \x _. ret (do x; ret 0)
      context: do p <- newPrompt; m <- reset p HOLE; m
  - name: left-shrinking-delimited-unfold-right
    effects: [delimited]
    recursion: unfold
    program: do p <- newPrompt; m <- reset p (let a = shift p (\y. y 0) in let f = \x _. ret (do x; ret 0) in do y <- a; Mfix x. f x y); m
    expect: [done 0]
  - name: left-shrinking-handlers-unfold-left
    effects: [handlers]
    recursion: unfold
    program: do o <- newOp; o' <- newOp; x' <- with o' (\o''. let a = perform o'' (ret 0) in let f = \x m'. ret (do x; m') in Mfix x. do y <- a; f x y) (\g. g) (perform o' (\h. with o (\m. ret m) (\z y'. y' z) (h o))); x'
    expect: [unhandled]
    counterexample:
      instance:
        a: perform o'' (ret 0)
        f: \x m'. ret (do x; m')
      context: do o <- newOp; o' <- newOp; x' <- with o' (\o''. HOLE) (\g. g) (perform o' (\h. with o (\m. ret m) (\z y'. y' z) (h o))); x'
  - name: left-shrinking-handlers-unfold-right
    effects: [handlers]
    recursion: unfold
    program: do o <- newOp; o' <- newOp; x' <- with o' (\o''. let a = perform o'' (ret 0) in let f = \x m'. ret (do x; m') in do y <- a; Mfix x. f x y) (\g. g) (perform o' (\h. with o (\m. ret m) (\z y'. y' z) (h o))); x'
    expect: [done 0]
  - name: right-shrinking-state-unfold-left
    effects: [state]
    recursion: unfold
    program: do r <- new 0; v <- let f = \x. ret (do set r 0; x; get r) in let g = \_. set r 1 in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); fst v
    expect: [done 1]
    counterexample:
      instance:
        f: \x. ret (do set r 0; x; get r)
        g: \_. set r 1
      context: do r <- new 0; v <- HOLE; fst v
  - name: right-shrinking-state-unfold-right
    effects: [state]
    recursion: unfold
    program: do r <- new 0; v <- let f = \x. ret (do set r 0; x; get r) in let g = \_. set r 1 in (do z <- Mfix x. f x; w <- g z; ret (z, w)); fst v
    expect: [done 0]
  - name: right-shrinking-threads-unfold-left
    effects: [threads]
    recursion: unfold
    program: do let f = \x. ret (spawn x (ret 0)) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); ret 0
    expect: [diverge]
    counterexample:
      instance:
        f: \x. ret (spawn x (ret 0))
        g: \x. x
      context: do HOLE; ret 0
  - name: right-shrinking-threads-unfold-right
    effects: [threads]
    recursion: unfold
    program: do let f = \x. ret (spawn x (ret 0)) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); ret 0
    expect: [done 0]
  - name: right-shrinking-continuations-unfold-left
    effects: [continuations]
    recursion: unfold
    program: callcc k. do let f = \x. ret (throw k (do x; ret 0)) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); ret 0
    expect: [diverge]
    counterexample:
      instance:
        f: \x. ret (throw k (do x; ret 0))
        g: \x. x
      context: callcc k. do HOLE; ret 0
  - name: right-shrinking-continuations-unfold-right
    effects: [continuations]
    recursion: unfold
    program: callcc k. do let f = \x. ret (throw k (do x; ret 0)) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); ret 0
    expect: [done 0]
  - name: right-shrinking-output-unfold-left
    effects: [output]
    recursion: unfold
    program: do v <- let f = \x. ret (do x; print 0) in let g = \_. print 0 in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); fst v
    expect: [{outcome: done (), output: '000'}]
    counterexample:
      instance:
        f: \x. ret (do x; print 0)
        g: \_. print 0
      context: do v <- HOLE; fst v
  - name: right-shrinking-output-unfold-right
    effects: [output]
    recursion: unfold
    program: do v <- let f = \x. ret (do x; print 0) in let g = \_. print 0 in (do z <- Mfix x. f x; w <- g z; ret (z, w)); fst v
    expect: [{outcome: done (), output: '00'}]
  - name: right-shrinking-reader-unfold-left
    effects: [reader]
    recursion: unfold
    program: do v <- local 1 (let f = \x. ret (do x; ask) in let g = \_. do w <- ask; if w < 1 then let [z] = [] in z else ask in Mfix p. do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); fst v
    expect: [trap]
    counterexample:
      instance:
        f: \x. ret (do x; ask)
        g: \_. do w <- ask; if w < 1 then let [z] = [] in z else ask
      context: do v <- local 1 HOLE; fst v
  - name: right-shrinking-reader-unfold-right
    effects: [reader]
    recursion: unfold
    program: do v <- local 1 (let f = \x. ret (do x; ask) in let g = \_. do w <- ask; if w < 1 then let [z] = [] in z else ask in do z <- Mfix x. f x; w <- g z; ret (z, w)); fst v
    expect: [done 0]
  - name: right-shrinking-mvar-unfold-left
    effects: [mvar]
    recursion: unfold
    program: do m <- newMVar; v <- let f = \x. putMVar m (do x; x) in let g = \_. takeMVar m in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); snd v
    expect: [done ()]
    counterexample:
      instance:
        f: \x. putMVar m (do x; x)
        g: \_. takeMVar m
      context: do m <- newMVar; v <- HOLE; snd v
  - name: right-shrinking-mvar-unfold-right
    effects: [mvar]
    recursion: unfold
    program: do m <- newMVar; v <- let f = \x. putMVar m (do x; x) in let g = \_. takeMVar m in (do z <- Mfix x. f x; w <- g z; ret (z, w)); snd v
    expect: [deadlock]
  - name: right-shrinking-delimited-unfold-left
    effects: [delimited]
    recursion: unfold
    program: do p' <- newPrompt; v <- reset p' (let f = \x. ret (do x; ret 0) in let g = \_. shift p' (\y. y 0) in Mfix p. do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); fst v
    expect: [unprompted]
    counterexample:
      instance:
        f: \x. ret (do x; ret 0)
        g: \_. shift p' (\y. y 0)
      context: do p' <- newPrompt; v <- reset p' HOLE; fst v
  - name: right-shrinking-delimited-unfold-right
    effects: [delimited]
    recursion: unfold
    program: do p' <- newPrompt; v <- reset p' (let f = \x. ret (do x; ret 0) in let g = \_. shift p' (\y. y 0) in do z <- Mfix x. f x; w <- g z; ret (z, w)); fst v
    expect: [done 0]
  - name: right-shrinking-handlers-unfold-left
    effects: [handlers]
    recursion: unfold
    program: do o <- newOp; let m = let f = \x. ret (perform o x) in let g = \x. x in Mfix p. do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w) in with o (\_. ret 0) (\x' _. do x'; ret 0) m
    expect: [unhandled]
    counterexample:
      instance:
        f: \x. ret (perform o x)
        g: \x. x
      context: do o <- newOp; let m = HOLE in with o (\_. ret 0) (\x' _. do x'; ret 0) m
  - name: right-shrinking-handlers-unfold-right
    effects: [handlers]
    recursion: unfold
    program: do o <- newOp; let m = let f = \x. ret (perform o x) in let g = \x. x in do z <- Mfix x. f x; w <- g z; ret (z, w) in with o (\_. ret 0) (\x' _. do x'; ret 0) m
    expect: [done 0]
  - name: unfolding-mvar-blocking-left
    effects: [mvar]
    recursion: blocking
    program: do m <- newMVar; let f = \x. putMVar m (do x; x) in Mfix x. f x; z <- takeMVar m; z
    expect: [done ()]
    counterexample:
      instance:
        f: \x. putMVar m (do x; x)
      context: do m <- newMVar; HOLE; z <- takeMVar m; z
  - name: unfolding-mvar-blocking-right
    effects: [mvar]
    recursion: blocking
    program: do m <- newMVar; let f = \x. putMVar m (do x; x) in f (Mfix x. f x); z <- takeMVar m; z
    expect: [deadlock]
