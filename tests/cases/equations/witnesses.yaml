# The two sides of counterexamples to traps.yaml.
scenarios:
  - name: copies-delimited-left
    program: do p <- newPrompt; m <- reset p (let a = shift p (\k. do m <- k (false, ret 0); k (true, m)) in let f = \x (b, m). if b then ret m else shift p (\_. ret (do x; ret 0)) in (Mfix x. do y <- a; f x y)); m
    effects: [delimited]
    recursion: mfix
    expect: [done 0]
  - name: copies-delimited-right
    program: do p <- newPrompt; m <- reset p (let a = shift p (\k. do m <- k (false, ret 0); k (true, m)) in let f = \x (b, m). if b then ret m else shift p (\_. ret (do x; ret 0)) in (do y <- a; Mfix x. f x y)); m
    effects: [delimited]
    recursion: mfix
    expect: [err]
  - name: merge-copies-nesting-left
    program: do r <- new (ret (0, 0)); (let f = \x y. (do set r (do a <- x; b <- y; ret (a, b)); callcc k. spawn (throw k (ret 1)) (ret 2)) in (Mfix x. Mfix y. f x y)); m <- get r; m
    effects: [state, threads, continuations]
    recursion: mfix
    expect: ['done (1, 1)', 'done (1, 2)', 'done (2, 1)', 'done (2, 2)']
  - name: merge-copies-nesting-right
    program: do r <- new (ret (0, 0)); (let f = \x y. (do set r (do a <- x; b <- y; ret (a, b)); callcc k. spawn (throw k (ret 1)) (ret 2)) in (Mfix x. f x x)); m <- get r; m
    effects: [state, threads, continuations]
    recursion: mfix
    expect: ['done (1, 1)', 'done (2, 2)']
  - name: force-forks-truth-value-left
    program: let a = ret 0 in let b = ret 0 in let f = \x. spawn (do x; print 0) (ret (fix y. y)) in (do y <- Mfix x. f x; if y then a else b)
    effects: [threads, output]
    recursion: mfix
    expect: [err, diverge, 'diverge, output "0"']
  - name: force-forks-truth-value-right
    program: let a = ret 0 in let b = ret 0 in let f = \x. spawn (do x; print 0) (ret (fix y. y)) in (do y <- Mfix x. (do y <- f x; if y then ret true else ret false); if y then a else b)
    effects: [threads, output]
    recursion: mfix
    expect: [err, diverge]
  - name: force-fails-unused-test-left
    program: let b = fix b. b in let a = ret 0 in (if b then a else a)
    effects: []
    recursion: mfix
    expect: [diverge]
  - name: force-fails-unused-test-right
    program: let b = fix b. b in let a = ret 0 in (a)
    effects: []
    recursion: mfix
    expect: [done 0]
  - name: mixed-copies-inner-only-left
    program: callcc out. do kf <- new (\_. ret ()); kg <- new (\_. ret ()); kh <- new (ret ()); (let g = (do m <- callcc k. (do set kg (\m. throw k (ret m)); j <- get kf; j 1; ret (ret 0)); callcc k. (do set kh (throw k (ret ())); j <- get kf; j 2); n <- m; if n == 0 then throw out (ret n) else ret ()) in let f = \x. (do t <- callcc k. (do set kf (\t. throw k (ret t)); ret 0); (if t == 1 then (do j <- get kg; j x) else ret ()); if t == 0 then ret (false, g) else ret (true, ret ())) in (Mfix x. do (b, g) <- Mfix z. (do (b, g) <- f (do (v, _) <- z; if v then (do () <- x; ret 0) else ret 0); if b then ret (true, g) else ret (false, g)); if b then ret () else (do g; ret ()))); j <- get kh; j; ret 9
    effects: [state, continuations]
    recursion: mfix
    expect: [err]
  - name: mixed-copies-inner-only-right
    program: callcc out. do kf <- new (\_. ret ()); kg <- new (\_. ret ()); kh <- new (ret ()); (let g = (do m <- callcc k. (do set kg (\m. throw k (ret m)); j <- get kf; j 1; ret (ret 0)); callcc k. (do set kh (throw k (ret ())); j <- get kf; j 2); n <- m; if n == 0 then throw out (ret n) else ret ()) in let f = \x. (do t <- callcc k. (do set kf (\t. throw k (ret t)); ret 0); (if t == 1 then (do j <- get kg; j x) else ret ()); if t == 0 then ret (false, g) else ret (true, ret ())) in (Mfix x. do (b, g) <- Mfix z. (do (b, g) <- f (do (v, _) <- z; ret 0); if b then ret (true, g) else ret (false, g)); if b then ret () else (do g; ret ()))); j <- get kh; j; ret 9
    effects: [state, continuations]
    recursion: mfix
    expect: [done 0]
  - name: local-symbols-sliding-continuations-left
    program: do j <- Mfix u. callcc out. (do p <- (let h = \y. ((do u; ret 0), y) in let f = \x. callcc k. throw out (ret (throw k (ret (do p <- x; fst p)))) in (Mfix x. do y <- f x; ret (h y))); n <- snd p; ret (ret n)); j
    effects: [continuations]
    recursion: mfix
    expect: [err]
  - name: local-symbols-sliding-continuations-right
    program: do j <- Mfix u. callcc out. (do p <- (let h = \y. ((do u; ret 0), y) in let f = \x. callcc k. throw out (ret (throw k (ret (do p <- x; fst p)))) in (do y <- Mfix z. f (do w <- z; ret (h w)); ret (h y))); n <- snd p; ret (ret n)); j
    effects: [continuations]
    recursion: mfix
    expect: [done 0]
  - name: local-symbols-sliding-state-continuations-left
    program: do j <- Mfix u. callcc out. (do p <- (let h = \y. ((do u; ret 0), y) in let f = \x. callcc k. throw out (ret (throw k (ret (do p <- x; fst p)))) in (Mfix x. do y <- f x; ret (h y))); n <- snd p; ret (ret n)); j
    effects: [state, continuations]
    recursion: mfix
    expect: [err]
  - name: local-symbols-sliding-state-continuations-right
    program: do j <- Mfix u. callcc out. (do p <- (let h = \y. ((do u; ret 0), y) in let f = \x. callcc k. throw out (ret (throw k (ret (do p <- x; fst p)))) in (do y <- Mfix z. f (do w <- z; ret (h w)); ret (h y))); n <- snd p; ret (ret n)); j
    effects: [state, continuations]
    recursion: mfix
    expect: [done 0]
  - name: local-symbols-sliding-delimited-left
    program: do p <- newPrompt; q <- newPrompt; m <- reset p (Mfix u. reset q (do r <- (let h = \y. ((do u; ret 0), y) in let f = \x. (do (b, y) <- shift p (\k. do j <- k (false, ret 0); k (true, j)); if b then ret y else shift q (\_. ret (do r <- x; fst r))) in (Mfix x. do y <- f x; ret (h y))); n <- snd r; ret (ret n))); m
    effects: [delimited]
    recursion: mfix
    expect: [err]
  - name: local-symbols-sliding-delimited-right
    program: do p <- newPrompt; q <- newPrompt; m <- reset p (Mfix u. reset q (do r <- (let h = \y. ((do u; ret 0), y) in let f = \x. (do (b, y) <- shift p (\k. do j <- k (false, ret 0); k (true, j)); if b then ret y else shift q (\_. ret (do r <- x; fst r))) in (do y <- Mfix z. f (do w <- z; ret (h w)); ret (h y))); n <- snd r; ret (ret n))); m
    effects: [delimited]
    recursion: mfix
    expect: [done 0]
  - name: local-symbols-private-cell-left
    program: do j <- Mfix u. callcc out. (do m <- (let v = (do u; ret 0) in let a = callcc k. throw out (ret (throw k (ret ()))) in (do r <- new v; a; get r)); n <- m; ret (ret n)); j
    effects: [state, continuations]
    recursion: mfix
    expect: [done 0]
  - name: local-symbols-private-cell-right
    program: do j <- Mfix u. callcc out. (do m <- (let v = (do u; ret 0) in let a = callcc k. throw out (ret (throw k (ret ()))) in (do a; ret v)); n <- m; ret (ret n)); j
    effects: [state, continuations]
    recursion: mfix
    expect: [err]
  - name: regions-inside-or-outside-left
    program: do ku <- new (\_. ret ()); kz <- new (\_. ret ()); v <- callcc out. (do Mfix u. callcc k. (do set ku (\m. throw k (ret m)); throw out (ret u)); j <- get kz; j 1; fix e. e); (m, y) <- (let f = \x. callcc k. (do set kz (\n. throw k (ret n)); j <- get ku; j x; fix e. e) in (do p <- Mfix z. (do y <- f (do q <- z; ret (fst q)); ret (y, v)); ret (snd p, fst p))); if y == 1 then (do j <- get kz; j 2; fix e. e) else (do c <- m; c)
    effects: [state, continuations]
    recursion: mfix
    expect: [done 2]
  - name: regions-inside-or-outside-right
    program: do ku <- new (\_. ret ()); kz <- new (\_. ret ()); v <- callcc out. (do Mfix u. callcc k. (do set ku (\m. throw k (ret m)); throw out (ret u)); j <- get kz; j 1; fix e. e); (m, y) <- (let f = \x. callcc k. (do set kz (\n. throw k (ret n)); j <- get ku; j x; fix e. e) in (do y <- Mfix z. f z; ret (v, y))); if y == 1 then (do j <- get kz; j 2; fix e. e) else (do c <- m; c)
    effects: [state, continuations]
    recursion: mfix
    expect: [done 1]
  - name: store-race-new-get-left
    program: Mfix u. do b <- callcc k. spawn (throw k (ret false)) (ret true); if b then ret 1 else (do m <- (let v = u in let w = u in (do r <- new v; get r)); m)
    effects: [state, threads, continuations]
    recursion: mfix
    expect: [done 1, err]
  - name: store-race-new-get-right
    program: Mfix u. do b <- callcc k. spawn (throw k (ret false)) (ret true); if b then ret 1 else (do m <- (let v = u in let w = u in (ret v)); m)
    effects: [state, threads, continuations]
    recursion: mfix
    expect: [err]
  - name: shows-eta-left
    program: let g = print in let f = fix f. f in (g (\x. f x))
    effects: [output]
    recursion: mfix
    expect: ['done (), output "<function>"']
  - name: shows-eta-right
    program: let g = print in let f = fix f. f in (g f)
    effects: [output]
    recursion: mfix
    expect: [diverge]
  - name: old-copies-as-a-cell-of-zero-left
    program: do s <- new (ret 1); (let f = \x. (do b <- callcc k. (do set s (throw k (ret true)); ret false); if b then (do x; set s (ret 2); ret 0) else ret 0) in Mfix x. do f x; ret 0); m <- get s; m
    effects: [state, continuations]
    expect: [err]
  - name: old-copies-as-a-cell-of-zero-right
    program: do s <- new (ret 1); (let f = \x. (do b <- callcc k. (do set s (throw k (ret true)); ret false); if b then (do x; set s (ret 2); ret 0) else ret 0) in do r <- new (Mfix z. z); f (do m <- get r; m); set r (ret 0); ret 0); m <- get s; m
    effects: [state, continuations]
    expect: [done 2]
  - name: shared-by-resolution-reference-left
    program: let f = \x. spawn (do m <- x; m) (ret ()) in (do r <- new 0; Mfix x. (do f x; ret (do set r 1; ret ())); get r)
    effects: [state, threads]
    recursion: mfix
    expect: ['done 0', 'done 1', 'err']
  - name: shared-by-resolution-reference-right
    program: let f = \x. spawn (do m <- x; m) (ret ()) in (do Mfix x. (do f x; ret (ret ())); ret 0)
    effects: [state, threads]
    recursion: mfix
    expect: ['done 0', 'err']
  - name: shared-by-resolution-variable-left
    program: let f = \x. spawn (do m <- x; print "a"; m) (ret ()) in (Mfix y. (do Mfix x. (do f x; ret y); ret 1))
    effects: [threads, output]
    recursion: mfix
    expect: ['done 1, output "a"', 'err', 'err, output "a"']
  - name: shared-by-resolution-variable-right
    program: let f = \x. spawn (do m <- x; print "a"; m) (ret ()) in (do Mfix x. (do f x; ret (ret 1)); ret 1)
    effects: [threads, output]
    recursion: mfix
    expect: ['done 1, output "a"', 'err']
  - name: same-borrowed-identity-left
    program: do r <- new 0; s <- new 0; let f = \t. t == r in (do set r 0; set s 0; if f r then (fix z. z) else Mfix z. z)
    effects: [state]
    recursion: mfix
    expect: ['diverge']
  - name: same-borrowed-identity-right
    program: do r <- new 0; s <- new 0; let f = \t. t == r in (do set r 0; set s 0; if f s then (fix z. z) else Mfix z. z)
    effects: [state]
    recursion: mfix
    expect: ['err']
  - name: frame-race-ask-left
    program: do rx <- new 0; rk <- new (ret 0); Mfix u. (do v <- u; spawn (let f = \x. callcc k. (do p <- x; set rx p; set rk (throw k (ret false)); ret true) in let g = \m n. (do print n; print m; ret 0) in local v (Mfix x. do b <- f x; if b then (do m <- ask; n <- ask; g m n) else ret 0)) (get rx)); j <- get rk; j
    effects: [reader, state, threads, continuations, output]
    recursion: lazy
    expect: ['done, output "00"', 'done 0, output "00"', 'err', 'err, output "0"']
  - name: frame-race-ask-right
    program: do rx <- new 0; rk <- new (ret 0); Mfix u. (do v <- u; spawn (let f = \x. callcc k. (do p <- x; set rx p; set rk (throw k (ret false)); ret true) in let g = \m n. (do print n; print m; ret 0) in local v (Mfix x. do b <- f x; if b then (do m <- ask; g m m) else ret 0)) (get rx)); j <- get rk; j
    effects: [reader, state, threads, continuations, output]
    recursion: lazy
    expect: ['done, output "00"', 'done 0, output "00"', 'err']
  - name: late-failure-through-a-cell-left
    program: do (Mfix x. spawn x (ret 0)); print 0
    expect: ['done (), output "0"', err]
  - name: late-failure-through-a-cell-right
    program: do r <- new (Mfix z. z); y <- spawn (do z <- get r; z) (ret 0); set r (ret y); print 0
    expect: ['done (), output "0"', err, 'err, output "0"']
