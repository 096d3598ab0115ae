scenarios:
  - name: ask-outside-local
    note: With no `local` around it, `ask` gives 0.
    program: ask
    expect: [done 0]
  - name: local-is-scoped
    note: The innermost `local` wins, and the outer one is back when it returns.
    program: local 1 (do a <- ask; b <- local 2 ask; c <- ask; ret (a, b, c))
    expect: ["done (1, 2, 1)"]
  - name: exception-leaves-local
    note: The environment is a frame, so rule F pops it with the others.
    program: local 1 (handle (local 2 fail) ask)
    expect: [done 1]
  - name: continuation-restores-local
    note: A continuation holds its frames, and so its environment.
    program: local 1 (callcc k. local 2 (throw k ask))
    expect: [done 1]
  - name: new-thread-has-no-environment
    note: A thread starts in the empty context, which has no `local`.
    program: local 1 (spawn (do n <- ask; print n) (ret ()))
    expect: [{outcome: done (), output: "0"}]
  - name: knot-keeps-its-environment
    note: Mfix asks once, so the recursive use sees the environment of the definition.
    program: &asks-again |
      do (_, again) <- local 1 (Mfix x. do n <- ask; ret (n, do (m, _) <- x; ret m));
         local 2 again
    expect: [done 1]
  - name: unfolding-asks-again
    note: Under `unfold` the recursive use asks again, and sees the environment of the use.
    recursion: unfold
    program: *asks-again
    expect: [done 2]
