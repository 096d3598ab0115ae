# `sliding` is false wherever a rule copies a context.
#
# Let `h` mention the variable `u` of an `Mfix` in the context, and let `f` save its continuation and leak its argument.
# On the right `h` is inside that argument, so the M.2 of `u` reaches it. On the left `h` is in the saved continuation,
# under the frame of `u`, which shields it (Definition 4.6). A later jump back finds `u` unresolved only on the left.
scenarios:
  - name: sliding-continuations-left
    effects: [continuations]
    program: callcc top. do (_, go) <- Mfix u. callcc out. (let h = \y. (y, do (n, _) <- u; ret n) in let f = \x. callcc j. throw out (ret (7, throw j (ret (do (_, m) <- x; m)))) in do (m, _) <- (Mfix x. do y <- f x; ret (h y)); throw top m); go
    expect: [err]
  - name: sliding-continuations-right
    effects: [continuations]
    program: callcc top. do (_, go) <- Mfix u. callcc out. (let h = \y. (y, do (n, _) <- u; ret n) in let f = \x. callcc j. throw out (ret (7, throw j (ret (do (_, m) <- x; m)))) in do (m, _) <- (do y <- Mfix z. f (do w <- z; ret (h w)); ret (h y)); throw top m); go
    expect: [done 7]
  - name: sliding-delimited-left
    effects: [delimited]
    program: do p <- newPrompt; (_, again) <- Mfix u. reset p (let h = \y. (y, do (m, _) <- u; m) in let f = \x. shift p (\k. ret ((do (n, _) <- x; ret n), \n. do (m, _) <- k n; m)) in do (_, m) <- (Mfix x. do y <- f x; ret (h y)); ret (m, \_. ret 0)); again 1; again 2
    expect: [done 2]
  - name: sliding-delimited-right
    effects: [delimited]
    program: do p <- newPrompt; (_, again) <- Mfix u. reset p (let h = \y. (y, do (m, _) <- u; m) in let f = \x. shift p (\k. ret ((do (n, _) <- x; ret n), \n. do (m, _) <- k n; m)) in do (_, m) <- (do y <- Mfix z. f (do w <- z; ret (h w)); ret (h y)); ret (m, \_. ret 0)); again 1; again 2
    expect: [done 1]
  - name: sliding-state-continuations-left
    effects: [state, continuations]
    program: do leak <- new (ret (ret 0)); back <- new (ret 0); callcc top. do Mfix u. callcc out. (let h = \_. u in let f = \x. callcc j. (do set leak x; set back (throw j (ret ())); throw out (ret 7)) in do (Mfix x. do y <- f x; ret (h y)); throw top (do x <- get leak; m <- x; m)); jump <- get back; jump
    expect: [err]
  - name: sliding-state-continuations-right
    effects: [state, continuations]
    program: do leak <- new (ret (ret 0)); back <- new (ret 0); callcc top. do Mfix u. callcc out. (let h = \_. u in let f = \x. callcc j. (do set leak x; set back (throw j (ret ())); throw out (ret 7)) in do (do y <- Mfix z. f (do w <- z; ret (h w)); ret (h y)); throw top (do x <- get leak; m <- x; m)); jump <- get back; jump
    expect: [done 7]
