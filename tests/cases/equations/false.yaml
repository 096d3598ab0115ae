# False equations, of which `tests/bench/run search` reports the share found. About half restate ideas from the test
# suite of Hobbit (Koutavas, Lin and Tzevelekos, TACAS 2022).
scenarios:
  - name: sliding-continuations
    law: sliding
    effects: [continuations]
    expect: refuted
  - name: sliding-delimited
    law: sliding
    effects: [delimited]
    expect: refuted
  - name: sliding-state-continuations
    law: sliding
    effects: [state, continuations]
    expect: refuted
  - name: nesting-threads-output
    law: nesting
    effects: [threads, output]
    expect: refuted
  - name: nesting-threads-continuations
    law: nesting
    effects: [state, nondeterminism, exceptions, threads, continuations]
    expect: refuted
  - name: nesting-threads-continuations-letrec
    law: nesting
    effects: [state, threads, continuations]
    recursion: letrec
    expect: refuted
  - name: unfolding-exceptions-lazy
    law: unfolding
    effects: [exceptions]
    recursion: lazy
    expect: refuted
  - name: left-shrinking-delimited-lazy
    law: left-shrinking
    effects: [delimited]
    recursion: lazy
    expect: refuted
  - name: true-only-once
    law: ret (ret true) = do first <- new true; ret (do b <- get first; set first false; ret b)
    effects: [state]
    expect: refuted
  - name: depth-below-100
    law: 'do x <- new 0; ret (\(f : M ()). do n <- get x; set x (n + 1); f; m <- get x; set x (m - 1); ret (m - 1 < 100)) = ret (\(f : M ()). do f; ret true)'
    effects: [state]
    expect: refuted
  - name: two-callbacks-depth-1
    law: 'do x <- new 0; c <- new 0; ret (\(f : M ()). do set x 0; n <- get c; set c (n + 1); f; m <- get c; (if m < 1 then set x 1 else ret x); set c 0; f; get x) = ret (\(f : M ()). do f; f; ret 1)'
    effects: [state]
    expect: refuted
  - name: inner-or-outer-argument
    law: '(f : (M () -> M ()) -> M ()) (\x. f (\y. x)) = f (\x. f (\y. y))'
    effects: [state]
    expect: refuted
  - name: diverge-now-or-later
    law: 'do x <- new 0; (p : M () -> M ()) (do set x 1; ret ()); n <- get x; if n == 1 then (fix z. z) else ret () = p (fix z. z)'
    effects: [state]
    expect: refuted
  - name: thirty-reads
    law: do left <- new 30; ret (do n <- get left; set left (n - 1); ret (n - 1 > 0)) = ret (ret true)
    effects: [state]
    expect: refuted
  - name: negative-amount
    law: 'do funds <- new 100; ret (\m. do n <- get funds; (if m < n then (do (send : Int -> M ()) m; k <- get funds; set funds (k - m)) else ret funds); (check : Bool -> M ()) (m >= 0)) = do funds <- new 100; ret (\m. do n <- get funds; (if m < n then (do send m; k <- get funds; set funds (k - m)) else ret funds); check true)'
    effects: [state]
    expect: refuted
  - name: parity-broken-by-reentry
    law: 'do x <- new 0; ret (\(g : M ()). do n <- get x; set x ((if n % 2 != 0 then 0 else n) + 2); g; m <- get x; if m % 2 == 0 then (do set x (m + 1); ret true) else ret false) = ret (\(g : M ()). do g; ret true)'
    effects: [state]
    expect: refuted
  - name: ninety-one-off-by-one
    law: (fix mc. \n. if n < 0 then (fix z. z) else if n > 100 then ret (n - 10) else do m <- mc (n + 12); mc m) a = if a < 0 then (fix z. z) else if a > 100 then ret (a - 10) else ret 91
    effects: [state]
    expect: refuted
  - name: odd-number-of-calls
    law: 'do x <- new 0; (g : M () -> M ()) (do n <- get x; set x (n + 1); ret ()); n <- get x; if n % 2 == 0 then ret () else (fix z. z) = g (ret ())'
    effects: [state]
    expect: refuted
  - name: addition-wrong-at-two
    law: (fix add. \i j. if i == 0 then ret j else add (i - 1) (j + 1)) a b = (fix add. \i j. if i == 0 then ret j else if i == 1 then ret (j + 1) else if i == 2 then ret j else add (i - 1) (j + 1)) a b
    effects: [state]
    expect: refuted
  - name: loop-wrong-after-eleven
    law: do i <- new 0; x <- new 0; fix go. do k <- get i; if k < n then (do s <- get x; set x (s + 5 * k + c); set i (k + 1); go) else get x = do i <- new 0; j <- new c; x <- new 0; fix go. do k <- get i; if k < n then (do s <- get x; t <- get j; set x (s + t); set j (if k == 10 then 10 else t + 5); set i (k + 1); go) else get x
    effects: [state]
    expect: refuted
  - name: read-before-or-after-callback
    law: 'do x <- new 0; ret (\(f : M ()). (do f; n <- get x; set x (n + 1); ret ()), get x) = do x <- new 0; ret (\(f : M ()). (do n <- get x; f; set x (n + 1); ret ()), get x)'
    effects: [state]
    expect: refuted
  - name: up-or-down-to-two
    law: 'do x <- new 0; ret (\(f : M () -> M ()). do f (do n <- get x; set x (n + 1); ret ()); n <- get x; ret (n == 2)) = do x <- new 0; ret (\(f : M () -> M ()). do f (do n <- get x; set x (n - 1); ret ()); n <- get x; ret (n == 2))'
    effects: [state]
    expect: refuted
  - name: factorial-times-zero
    law: (fix fact. \n. if n <= 1 then ret 1 else do r <- fact (n - 1); ret (n * r)) a = (fix go. \m acc. if m < 0 then ret acc else go (m - 1) (m * acc)) a 1
    effects: [state]
    expect: refuted
  - name: step-before-or-after-callback
    law: 'do l <- new 0; ret (\b. do c <- b; (a : M ()); n <- get l; set l (if c then n - 1 else n + 1); m <- get l; ret (m == 0)) = do l <- new 0; ret (\b. do c <- b; n <- get l; set l (if c then n - 1 else n + 1); a; m <- get l; ret (m == 0))'
    effects: [state]
    expect: refuted
  - name: search-skips-the-middle
    law: (fix go. \lo hi. if lo + 1 < hi then (let mid = (lo + hi) / 2 in if mid + 1 <= key then go (mid + 1) hi else go lo mid) else ret (lo + 1 == key)) 0 10 = (fix go. \lo hi. if lo + 1 < hi then (let mid = (lo + hi) / 2 in if mid + 1 <= key then go mid hi else go lo mid) else ret (lo + 1 == key)) 0 10
    effects: [state]
    expect: refuted
  - name: other-cell-untouched
    law: 'do x <- new 0; y <- new 0; (q : M () -> M ()) (do n <- get y; set y (2 * n); ret ()); n <- get x; if n == 0 then (fix z. z) else ret () = fix z. z'
    effects: [state]
    expect: refuted
  - name: swap-by-arithmetic
    law: 'ret ((b : Int), (a : Int)) = do x <- new (a - b); u <- get x; y <- new (u + b); v <- get y; set x (v - u); w <- get x; ret (w, v)'
    effects: [state]
    expect: refuted
  - name: handler-inside-or-outside-mfix
    law: handle (Mfix x. f x) h = Mfix x. handle (f x) h
    effects: [state, exceptions]
    expect: refuted
  - name: reset-inside-or-outside-mfix
    law: reset p (Mfix x. f x) = Mfix x. reset p (f x)
    effects: [delimited]
    expect: refuted
  - name: print-before-or-after-resolving
    law: Mfix x. do y <- f x; print "a"; ret y = do y <- Mfix x. f x; print "a"; ret y
    effects: [threads, output]
    expect: refuted
  - name: recursion-variable-through-a-cell
    law: Mfix x. do r <- new x; f (do m <- get r; m) = Mfix x. f x
    effects: [state, continuations]
    expect: refuted
  - name: choice-before-or-after-a-capture
    law: do a; (b or c) = (do a; b) or (do a; c)
    effects: [state, nondeterminism, continuations]
    expect: refuted
  - name: local-around-spawn
    law: local n (spawn a b) = spawn (local n a) (local n b)
    effects: [reader, threads, output]
    expect: refuted
  - name: shift-and-resume-at-once
    law: shift p (\k. do x <- a; k x) = a
    effects: [delimited, reader]
    expect: refuted
  - name: two-increments-or-one
    law: do a <- get r; set r (a + 1); b <- get r; set r (b + 1) = do a <- get r; set r (a + 2)
    effects: [state, threads]
    expect: refuted
  - name: four-reads-see-three-changes
    law: 'do a <- get r; b <- get r; c <- get r; d <- get r; ret ((a : Int) < b && b < c && c < d) = do a <- get r; b <- get r; c <- get r; d <- get r; ret (a < b && b < c && c < d && false)'
    effects: [state, threads]
    expect: refuted
  - name: flag-reset-then-set-with-exceptions
    law: 'do c <- new 0; ret (\(f : M ()). do set c 0; f; set c 1; f; get c) = ret (\(f : M ()). do f; f; ret 1)'
    effects: [state, exceptions]
    expect: refuted
  - name: function-of-a-list
    law: '(f : [Int] -> Int) [1, 2] = f [2, 1]'
    effects: []
    expect: refuted
  - name: sort-drops-duplicates
    law: 'let ins = fix ins. \x l. case l of { [] -> [x] | y :: t -> if (x : Int) <= y then x :: l else y :: ins x t } in (fix sort. \l. case l of { [] -> [] | x :: t -> ins x (sort t) }) xs = let ins = fix ins. \x l. case l of { [] -> [x] | y :: t -> if x < y then x :: l else if x == y then l else y :: ins x t } in (fix sort. \l. case l of { [] -> [] | x :: t -> ins x (sort t) }) xs'
    effects: []
    expect: refuted
  - name: odd-by-remainder
    law: a % 2 == 1 = a % 2 != 0
    effects: []
    expect: refuted
  - name: add-then-subtract-overflows
    law: if a == a && b == b then (a + b) - b else 0 = if a == a && b == b then a else b + 0
    effects: []
    expect: refuted
  - name: square-root-of-1369
    law: a * a == 1369 = a * a < 0
    effects: []
    expect: refuted
  - name: linear-equation
    law: 3 * a + 7 == 262 = 3 * a + 7 == 263
    effects: []
    expect: refuted
  - name: echo-plus-one
    law: 'do n <- new 0; ret (\(f : Int -> M Int). do k <- get n; set n (k + 1); a <- f 10; b <- f a; c <- f b; ret (a == 11 && b == 12 && c == 13)) = ret (\(f : Int -> M Int). do a <- f 10; b <- f a; c <- f b; ret (a == 11 && b == 12 && c == 13 && false))'
    effects: [state]
    expect: refuted
  - name: mirror-of-a-tree
    law: mirror t = t
    load: tree.mml
    effects: []
    expect: refuted
  - name: times-zero
    law: a * 0 = 0
    effects: []
    expect: refuted
  - name: pair-taken-apart-early
    law: do (a, b) <- m; ret (a, b) = m
    effects: []
    expect: refuted
