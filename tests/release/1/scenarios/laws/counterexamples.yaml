# The two sides of a counterexample for each refuted cell of table.yaml, as `mfix laws --save` writes them.
scenarios:
- name: left-shrinking-continuations-left
  note: The left side of a counterexample to left-shrinking.
  effects:
  - continuations
  program: do m <- let a = callcc k. ret (\x. throw k (ret (\_. ret x))) in let f = \x y. y (do x; ret 0) in Mfix x. (do y <- a; f x y); m
  expect:
  - done 0
- name: left-shrinking-continuations-right
  note: The right side of a counterexample to left-shrinking.
  effects:
  - continuations
  program: do m <- let a = callcc k. ret (\x. throw k (ret (\_. ret x))) in let f = \x y. y (do x; ret 0) in (do y <- a; Mfix x. f x y); m
  expect:
  - err
- name: left-shrinking-delimited-left
  note: The left side of a counterexample to left-shrinking.
  effects:
  - delimited
  program: do p <- newPrompt; reset p (let a = shift p (\y. y (y (ret 0))) in let f = \x m. do v <- m; shift p (\y. do y v; x) in Mfix x. do y <- a; f x y)
  expect:
  - err
- name: left-shrinking-delimited-right
  note: The right side of a counterexample to left-shrinking.
  effects:
  - delimited
  program: do p <- newPrompt; reset p (let a = shift p (\y. y (y (ret 0))) in let f = \x m. do v <- m; shift p (\y. do y v; x) in do y <- a; Mfix x. f x y)
  expect:
  - done 0
- name: left-shrinking-state-continuations-left
  note: The left side of a counterexample to left-shrinking.
  effects:
  - state
  - continuations
  program: do m <- let a = callcc k. ret (\x. throw k (ret (\_. ret x))) in let f = \x y. y (do x; ret 0) in Mfix x. (do y <- a; f x y); m
  expect:
  - done 0
- name: left-shrinking-state-continuations-right
  note: The right side of a counterexample to left-shrinking.
  effects:
  - state
  - continuations
  program: do m <- let a = callcc k. ret (\x. throw k (ret (\_. ret x))) in let f = \x y. y (do x; ret 0) in (do y <- a; Mfix x. f x y); m
  expect:
  - err
- name: right-shrinking-pure-left
  note: The left side of a counterexample to right-shrinking.
  effects: []
  program: do v <- let f = \x. ret (do x; ret 0) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); fst v
  expect:
  - err
- name: right-shrinking-pure-right
  note: The right side of a counterexample to right-shrinking.
  effects: []
  program: do v <- let f = \x. ret (do x; ret 0) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); fst v
  expect:
  - done 0
- name: right-shrinking-state-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - state
  program: do v <- let f = \x. ret (do x; ret 0) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); fst v
  expect:
  - err
- name: right-shrinking-state-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - state
  program: do v <- let f = \x. ret (do x; ret 0) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); fst v
  expect:
  - done 0
- name: right-shrinking-nondeterminism-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - nondeterminism
  program: do v <- let f = \x. ret (do x; ret 0) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); fst v
  expect:
  - err
- name: right-shrinking-nondeterminism-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - nondeterminism
  program: do v <- let f = \x. ret (do x; ret 0) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); fst v
  expect:
  - done 0
- name: right-shrinking-exceptions-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - exceptions
  program: do let f = \x. ret (do x; fail) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); ret 0
  expect:
  - err
- name: right-shrinking-exceptions-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - exceptions
  program: do let f = \x. ret (do x; fail) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); ret 0
  expect:
  - fail
- name: right-shrinking-threads-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - threads
  program: do v <- let f = \x. ret (do x; ret 0) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); fst v
  expect:
  - err
- name: right-shrinking-threads-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - threads
  program: do v <- let f = \x. ret (do x; ret 0) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); fst v
  expect:
  - done 0
- name: right-shrinking-continuations-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - continuations
  program: do let f = \x. ret (do x; ret 0) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); ret 0
  expect:
  - err
- name: right-shrinking-continuations-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - continuations
  program: do let f = \x. ret (do x; ret 0) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); ret 0
  expect:
  - done 0
- name: right-shrinking-output-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - output
  program: do v <- let f = \x. ret (do x; ret 0) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); fst v
  expect:
  - err
- name: right-shrinking-output-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - output
  program: do v <- let f = \x. ret (do x; ret 0) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); fst v
  expect:
  - done 0
- name: right-shrinking-reader-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - reader
  program: do let f = \x. ret (do x; ask) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); ask
  expect:
  - err
- name: right-shrinking-reader-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - reader
  program: do let f = \x. ret (do x; ask) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); ask
  expect:
  - done 0
- name: right-shrinking-mvar-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - mvar
  program: do let f = \x. ret (do x; newMVar) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); ret 0
  expect:
  - err
- name: right-shrinking-mvar-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - mvar
  program: do let f = \x. ret (do x; newMVar) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); ret 0
  expect:
  - done 0
- name: right-shrinking-delimited-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - delimited
  program: do let f = \x. ret (do x; newPrompt) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); ret 0
  expect:
  - err
- name: right-shrinking-delimited-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - delimited
  program: do let f = \x. ret (do x; newPrompt) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); ret 0
  expect:
  - done 0
- name: right-shrinking-state-exceptions-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - state
  - exceptions
  program: do let f = \x. ret (do x; ret 0) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); fail
  expect:
  - err
- name: right-shrinking-state-exceptions-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - state
  - exceptions
  program: do let f = \x. ret (do x; ret 0) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); fail
  expect:
  - fail
- name: right-shrinking-state-threads-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - state
  - threads
  program: do v <- let f = \x. ret (spawn x (ret 0)) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); fst v
  expect:
  - done 0
  - err
- name: right-shrinking-state-threads-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - state
  - threads
  program: do v <- let f = \x. ret (spawn x (ret 0)) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); fst v
  expect:
  - done 0
- name: right-shrinking-state-continuations-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - state
  - continuations
  program: do v <- let f = \x. ret (do x; ret 0) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); fst v
  expect:
  - err
- name: right-shrinking-state-continuations-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - state
  - continuations
  program: do v <- let f = \x. ret (do x; ret 0) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); fst v
  expect:
  - done 0
- name: right-shrinking-mvar-threads-left
  note: The left side of a counterexample to right-shrinking.
  effects:
  - mvar
  - threads
  program: do let f = \x. ret (do x; newMVar) in let g = \x. x in Mfix p. (do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)); ret 0
  expect:
  - err
- name: right-shrinking-mvar-threads-right
  note: The right side of a counterexample to right-shrinking.
  effects:
  - mvar
  - threads
  program: do let f = \x. ret (do x; newMVar) in let g = \x. x in (do z <- Mfix x. f x; w <- g z; ret (z, w)); ret 0
  expect:
  - done 0
- name: unfolding-state-left
  note: The left side of a counterexample to unfolding.
  effects:
  - state
  program: do r <- new (ret 0, 0); let f = \x. set r (do r' <- set r (ret 0, 0); x; w <- get r'; ret (snd w), 1) in Mfix x. f x; v <- get r; fst v
  expect:
  - done 0
- name: unfolding-state-right
  note: The right side of a counterexample to unfolding.
  effects:
  - state
  program: do r <- new (ret 0, 0); let f = \x. set r (do r' <- set r (ret 0, 0); x; w <- get r'; ret (snd w), 1) in f (Mfix x. f x); v <- get r; fst v
  expect:
  - done 1
- name: unfolding-nondeterminism-left
  note: The left side of a counterexample to unfolding.
  effects:
  - nondeterminism
  program: let f = \x. (do x; ret 0) or ret 1 in Mfix x. f x
  expect:
  - done 1
  - err
- name: unfolding-nondeterminism-right
  note: The right side of a counterexample to unfolding.
  effects:
  - nondeterminism
  program: let f = \x. (do x; ret 0) or ret 1 in f (Mfix x. f x)
  expect:
  - done 0
  - done 1
  - err
- name: unfolding-continuations-left
  note: The left side of a counterexample to unfolding.
  effects:
  - continuations
  program: do m <- let f = \x. callcc k. ret (do x' <- x; throw k (ret (ret (do x'; ret 0)))) in Mfix x. f x; z <- m; z
  expect:
  - diverge
- name: unfolding-continuations-right
  note: The right side of a counterexample to unfolding.
  effects:
  - continuations
  program: do m <- let f = \x. callcc k. ret (do x' <- x; throw k (ret (ret (do x'; ret 0)))) in f (Mfix x. f x); z <- m; z
  expect:
  - done 0
- name: unfolding-output-left
  note: The left side of a counterexample to unfolding.
  effects:
  - output
  program: let f = \x. do print 0; x in Mfix x. f x
  expect:
  - outcome: err
    output: '0'
- name: unfolding-output-right
  note: The right side of a counterexample to unfolding.
  effects:
  - output
  program: let f = \x. do print 0; x in f (Mfix x. f x)
  expect:
  - outcome: err
    output: '00'
- name: unfolding-reader-left
  note: The left side of a counterexample to unfolding.
  effects:
  - reader
  program: let f = \x. do v <- ask; local 6 (if v == 6 then ask else x) in Mfix x. f x
  expect:
  - err
- name: unfolding-reader-right
  note: The right side of a counterexample to unfolding.
  effects:
  - reader
  program: let f = \x. do v <- ask; local 6 (if v == 6 then ask else x) in f (Mfix x. f x)
  expect:
  - done 6
- name: unfolding-mvar-left
  note: The left side of a counterexample to unfolding.
  effects:
  - mvar
  program: do m <- newMVar; let f = \x. do putMVar m 0; x in Mfix x. f x
  expect:
  - err
- name: unfolding-mvar-right
  note: The right side of a counterexample to unfolding.
  effects:
  - mvar
  program: do m <- newMVar; let f = \x. do putMVar m 0; x in f (Mfix x. f x)
  expect:
  - deadlock
- name: unfolding-delimited-left
  note: The left side of a counterexample to unfolding.
  effects:
  - delimited
  program: do p <- newPrompt; m <- reset p (let f = \x. shift p (\_. ret (do x; ret 0)) in Mfix x. f x); m
  expect:
  - err
- name: unfolding-delimited-right
  note: The right side of a counterexample to unfolding.
  effects:
  - delimited
  program: do p <- newPrompt; m <- reset p (let f = \x. shift p (\_. ret (do x; ret 0)) in f (Mfix x. f x)); m
  expect:
  - unprompted
- name: unfolding-state-exceptions-left
  note: The left side of a counterexample to unfolding.
  effects:
  - state
  - exceptions
  program: do r <- new (ret 0); handle (let f = \x. do set r x; fail in Mfix x. f x) (do m <- get r; m)
  expect:
  - err
- name: unfolding-state-exceptions-right
  note: The right side of a counterexample to unfolding.
  effects:
  - state
  - exceptions
  program: do r <- new (ret 0); handle (let f = \x. do set r x; fail in f (Mfix x. f x)) (do m <- get r; m)
  expect:
  - fail
- name: unfolding-state-threads-left
  note: The left side of a counterexample to unfolding.
  effects:
  - state
  - threads
  program: do r <- new 0; r' <- let f = \x. spawn x (set r 1) in Mfix x. f x; set r' 0; get r'
  expect:
  - done 0
  - err
- name: unfolding-state-threads-right
  note: The right side of a counterexample to unfolding.
  effects:
  - state
  - threads
  program: do r <- new 0; r' <- let f = \x. spawn x (set r 1) in f (Mfix x. f x); set r' 0; get r'
  expect:
  - done 0
  - done 1
  - err
- name: unfolding-state-continuations-left
  note: The left side of a counterexample to unfolding.
  effects:
  - state
  - continuations
  program: do r <- new (ret 0); r' <- let f = \x. set r (do r'' <- x; z <- get r''; z) in Mfix x. f x; m <- get r; set r' (ret 0); m
  expect:
  - done 0
- name: unfolding-state-continuations-right
  note: The right side of a counterexample to unfolding.
  effects:
  - state
  - continuations
  program: do r <- new (ret 0); r' <- let f = \x. set r (do r'' <- x; z <- get r''; z) in f (Mfix x. f x); m <- get r; set r' (ret 0); m
  expect:
  - diverge
- name: unfolding-mvar-threads-left
  note: The left side of a counterexample to unfolding.
  effects:
  - mvar
  - threads
  program: do m <- newMVar; let f = \x. do putMVar m 0; x in Mfix x. f x
  expect:
  - err
- name: unfolding-mvar-threads-right
  note: The right side of a counterexample to unfolding.
  effects:
  - mvar
  - threads
  program: do m <- newMVar; let f = \x. do putMVar m 0; x in f (Mfix x. f x)
  expect:
  - deadlock
