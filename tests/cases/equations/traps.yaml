# False equations that would be proved without a side condition, whose name starts that of the scenario.
# witnesses.yaml has programs for those that the search is slow to refute.
scenarios:
  - name: blind-empty-context
    note: '`last` sees the extra do frame.'
    law: right-unit
    effects: [tail.yaml]
    expect: refuted
  - name: blind-counted-frames
    note: The rule for other frames has an action, so frames are counted.
    law: associativity
    effects: [depth.yaml]
    expect: refuted
  - name: copies-continuations
    note: The first stack is answered twice.
    law: left-shrinking
    effects: [continuations]
    expect: refuted
  - name: copies-delimited
    note: A segment is resumed twice.
    law: left-shrinking
    effects: [delimited]
    expect: refuted
  - name: copies-one-shot
    note: callcc saves E and also goes on in it. That is a copy, though throw deletes the entry.
    law: left-shrinking
    effects: [callcc-once.yaml]
    expect: refuted
  - name: forks-private-flicker
    note: Another thread reads between the two writes.
    law: do r <- new 0; f (do set r 1; set r 0; ret ()) (get r) = f (ret ()) (ret 0)
    effects: [state, threads]
    expect: refuted
  - name: forks-nesting-lazy
    note: Another thread runs between the two M.2 steps.
    law: nesting
    effects: [threads, output]
    recursion: lazy
    expect: refuted
  - name: merge-prints-nesting
    note: Output shows that y was resolved before x.
    law: nesting
    effects: [threads, output]
    expect: refuted
  - name: late-failure-through-a-cell
    note: A child that has read the cell is bound to fail, but may do so after its parent has returned and printed.
    law: Mfix x. f x = do r <- new (Mfix z. z); y <- f (do z <- get r; z); set r (ret y); ret y
    effects: [state, threads, output]
    expect: refuted
  - name: merge-copies-nesting
    note: 'Two threads return through copies of the frames: one resolves y, the other x.'
    law: nesting
    effects: [state, threads, continuations]
    expect: refuted
  - name: after-the-end-diverge
    note: Both sides diverge, but only the left has resolved x for the other threads.
    law: do Mfix x. f x; fix z. z = Mfix x. do f x; fix z. z
    effects: [threads]
    expect: refuted
  - name: force-forks-truth-value
    note: If y never arrives, only the left has resolved x.
    law: do y <- Mfix x. f x; if y then a else b = do y <- Mfix x. (do y <- f x; if y then ret true else ret false); if y then a else b
    effects: [threads, output]
    expect: refuted
  - name: force-lazy-truth-value
    note: 'y may be the placeholder: err before M.2, a loop after it.'
    law: do y <- Mfix x. f x; if y then a else b = do y <- Mfix x. (do y <- f x; if y then ret true else ret false); if y then a else b
    effects: []
    recursion: lazy
    expect: refuted
  - name: force-fails-unused-test
    note: b may never arrive.
    law: do (if b then a else a); ret 0 = do a; ret 0
    effects: []
    expect: refuted
  - name: old-copies-as-a-cell
    note: True under letrec. Under mfix a saved frame keeps the old x.
    law: Mfix x. f x = do r <- new (Mfix z. z); y <- f (do m <- get r; m); set r (ret y); ret y
    effects: [state, continuations]
    expect: refuted
  - name: old-copies-as-a-cell-of-zero
    note: The same with no unknown value in the cell, so that no other condition is needed.
    law: Mfix x. do f x; ret 0 = do r <- new (Mfix z. z); f (do m <- get r; m); set r (ret 0); ret 0
    effects: [state, continuations]
    expect: refuted
  - name: mixed-copies-inner-only
    note: A stack that binds x but not z gives a copy with z resolved and x not.
    law: Mfix x. do (b, g) <- Mfix z. (do (b, g) <- f (do (v, _) <- z; if v then (do () <- x; ret 0) else ret 0); if b then ret (true, g) else ret (false, g)); if b then ret () else (do g; ret ()) = Mfix x. do (b, g) <- Mfix z. (do (b, g) <- f (do (v, _) <- z; ret 0); if b then ret (true, g) else ret (false, g)); if b then ret () else (do g; ret ())
    effects: [state, continuations]
    expect: refuted
  - name: local-symbols-sliding-continuations
    note: h mentions the context's own recursion variable, which is resolved in the name but not in the saved stack.
    law: sliding
    effects: [continuations]
    expect: refuted
  - name: local-symbols-sliding-state-continuations
    note: h mentions the context's own recursion variable, which is resolved in the name but not in the saved stack.
    law: sliding
    effects: [state, continuations]
    expect: refuted
  - name: local-symbols-sliding-delimited
    note: h mentions the context's own recursion variable, which is resolved in the name but not in the saved stack.
    law: sliding
    effects: [delimited]
    expect: refuted
  - name: local-symbols-private-cell
    note: v mentions the context's recursion variable, which is resolved in the store but not in the saved stack.
    law: do r <- new v; a; get r = do a; ret v
    effects: [state, continuations]
    expect: refuted
  - name: regions-inside-or-outside
    note: v was there before z was made, but the context's own M.2 puts z into it. Only the left's frame shields it.
    law: do p <- Mfix z. (do y <- f (do q <- z; ret (fst q)); ret (y, v)); ret (snd p, fst p) = do y <- Mfix z. f z; ret (v, y)
    effects: [state, continuations]
    expect: refuted
  - name: store-race-new-get
    note: Another thread's M.2 reaches v in the store, but not in this shielded thread.
    law: do r <- new v; get r = ret v
    effects: [state, threads, continuations]
    expect: refuted
  - name: shows-right-unit
    note: Showing a computation forces it.
    law: print (do x <- a; ret x) = print a
    effects: [output]
    expect: refuted
  - name: shows-eta
    note: The opponent may print a function.
    law: g (\x. f x) = g f
    effects: [output]
    expect: refuted
  - name: publish-written
    note: f may write to r.
    law: do r <- new 0; f r; get r = do r <- new 0; f r; ret 0
    effects: [state]
    expect: refuted
  - name: handlers-dropped
    note: The opponent may fail at a waiting stack.
    law: handle a b = a
    effects: [exceptions]
    expect: refuted
  - name: both-ways-extra-branch
    note: The right has a branch that the left lacks.
    law: a = a or b
    effects: [nondeterminism]
    expect: refuted
  - name: same-store-content
    note: The terms are identical, the stores are not.
    law: do r <- new 0; f (get r) = do r <- new 1; f (get r)
    effects: [state]
    expect: refuted
  - name: same-name-value
    note: The name is x on both sides, but its frames differ.
    law: do Mfix x. (do f x; ret 0); ret 2 = do Mfix x. (do f x; ret 1); ret 2
    effects: [state]
    expect: refuted
  - name: split-two-names
    note: Two names share a private reference.
    law: do r <- new 0; f (do set r 1; ret ()) (get r) = f (ret ()) (ret 0)
    effects: [state]
    expect: refuted
  - name: equal-stacks-reentry
    note: Two equal stacks wait, and both are answered.
    law: do r <- new false; f (do set r false; a; b <- get r; set r true; ret b) = f (do a; ret false)
    effects: [state]
    expect: refuted
  - name: shared-by-resolution-reference
    note: M.2 hands r to the other threads in the middle of the turn.
    law: do r <- new 0; Mfix x. (do f x; ret (do set r 1; ret ())); get r = do Mfix x. (do f x; ret (ret ())); ret 0
    effects: [state, threads]
    expect: refuted
  - name: shared-by-resolution-variable
    note: The same for an outer recursion variable.
    law: Mfix y. (do Mfix x. (do f x; ret y); ret 1) = do Mfix x. (do f x; ret (ret 1)); ret 1
    effects: [threads, output]
    expect: refuted
  - name: same-borrowed-identity
    note: f can tell r from s, and the run ends before they are handed back.
    law: do set r 0; set s 0; if f r then (fix z. z) else Mfix z. z = do set r 0; set s 0; if f s then (fix z. z) else Mfix z. z
    effects: [state]
    expect: refuted
  - name: frame-race-ask
    note: Another thread's M.2 reaches the frame of local between the two reads.
    law: local v (Mfix x. do b <- f x; if b then (do m <- ask; n <- ask; g m n) else ret 0) = local v (Mfix x. do b <- f x; if b then (do m <- ask; g m m) else ret 0)
    effects: [reader, state, threads, continuations, output]
    recursion: lazy
    expect: refuted
