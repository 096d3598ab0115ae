# Equations outside the catalogue that the prover must prove.
scenarios:
  - name: exchange
    law: Mfix x. Mfix y. f x y = Mfix y. Mfix x. f x y
    effects: [state, continuations]
    expect: proved
  - name: exchange-threads
    law: Mfix x. Mfix y. f x y = Mfix y. Mfix x. f x y
    effects: [state, threads]
    expect: proved
  - name: nesting-three
    law: Mfix x. Mfix y. Mfix z. f x y z = Mfix x. f x x x
    effects: [delimited]
    recursion: lazy
    expect: proved
  - name: shrink-inner
    law: Mfix x. Mfix z. do y <- g x; f x y z = Mfix x. do y <- g x; Mfix z. f x y z
    effects: [state]
    recursion: lazy
    expect: proved
  - name: shrink-pure-prefix
    law: Mfix x. do y <- ret v; f x y = Mfix x. f x v
    effects: [state, continuations]
    expect: proved
  - name: unused-inner
    law: Mfix x. do y <- f x; Mfix z. g x y = Mfix x. do y <- f x; g x y
    effects: [threads, continuations, output]
    expect: proved
  - name: run-twice
    law: Mfix x. f (do x; x) = Mfix x. f x
    effects: [state, threads, output]
    expect: proved
  - name: two-readers
    law: Mfix x. do f x; g (do y <- x; ret y) = Mfix x. do f (do y <- x; ret y); g x
    effects: [state, threads]
    recursion: letrec
    expect: proved
  - name: slide-pair
    law: do p <- Mfix x. (do y <- f (do q <- x; ret (fst q)); ret (y, 0)); ret (fst p) = Mfix x. f x
    effects: [continuations]
    expect: proved
  - name: known-value
    law: Mfix x. do f x; ret v = Mfix x. do f (do x; ret v); ret v
    effects: [state, threads]
    expect: proved
  - name: pure-tail
    law: Mfix x. do y <- f x; ret (h x y) = Mfix x. do y <- f x; fix z. ret (h z y)
    effects: [state, exceptions]
    expect: proved
  - name: too-early
    law: Mfix x. do y <- x; f y = Mfix x. x
    effects: [state, threads, output]
    expect: proved
  - name: lazy-ones
    law: 'Mfix x. do y <- x; ret (1 :: y) = ret (fix y. 1 :: y)'
    effects: []
    recursion: lazy
    expect: proved
  - name: purity-pair
    law: Mfix x. ret (g x, h x) = fix x. ret (g x, h x)
    effects: [threads, continuations]
    expect: proved
  - name: if-out
    law: Mfix x. if b then f x else g x = if b then Mfix x. f x else Mfix x. g x
    effects: [state]
    expect: proved
  - name: eta-function
    law: Mfix x. g (\y. f x y) = Mfix x. g (f x)
    effects: [state]
    expect: proved
  - name: backpatch
    law: Mfix x. f x = do r <- new (Mfix z. z); y <- f (do m <- get r; m); set r (ret y); ret y
    effects: [state]
    expect: proved
  - name: backpatch-letrec
    law: Mfix x. f x = do r <- new (Mfix z. z); y <- f (do m <- get r; m); set r (ret y); ret y
    effects: [state, continuations]
    recursion: letrec
    expect: proved
  - name: unused-cell
    law: do r <- new v; a = a
    effects: [state]
    expect: proved
  - name: new-out
    law: Mfix x. do r <- new 0; f x r = do r <- new 0; Mfix x. f x r
    effects: [state, continuations]
    expect: proved
  - name: new-commutes
    law: do r <- new v; s <- new w; f r s = do s <- new w; r <- new v; f r s
    effects: [state, threads]
    expect: proved
  - name: handle-fail
    law: handle a fail = a
    effects: [exceptions, continuations]
    expect: proved
  - name: handle-assoc
    law: handle (handle a b) c = handle a (handle b c)
    effects: [state, exceptions]
    expect: proved
  - name: fail-left-zero
    law: Mfix x. do y <- fail; f x y = fail
    effects: [exceptions]
    expect: proved
  - name: or-distributes
    law: Mfix x. f x or g x = (Mfix x. f x) or (Mfix x. g x)
    effects: [nondeterminism, state]
    expect: proved
  - name: or-do
    law: do y <- a or b; f y = (do y <- a; f y) or (do y <- b; f y)
    effects: [nondeterminism, threads]
    expect: proved
  - name: print-out
    law: Mfix x. do print "a"; f x = do print "a"; Mfix x. f x
    effects: [output, threads]
    expect: proved
