scenarios:
  - name: resume-twice
    note: The captured segment adds 1, and is used as a function.
    program: |
      do p <- newPrompt;
         reset p (do n <- shift p (\k. do a <- k 10; k a); ret (n + 1))
    expect: [done 12]
  - name: abort
    note: A segment that is not resumed is dropped.
    program: do p <- newPrompt; n <- reset p (do shift p (\_. ret 1); ret 2); ret (n + 10)
    expect: [done 11]
  - name: shift-past-another-prompt
    note: The segment reaches to the named prompt, and holds the other one.
    program: |
      do p <- newPrompt; q <- newPrompt;
         reset p (do n <- reset q (do m <- shift p (\k. do a <- k 1; ret (a * 2)); ret (m + 10)); ret (n + 100))
    expect: [done 222]
  - name: resumed-under-its-prompt
    note: A resumed segment has its own prompt, so a second shift stops there. That makes this shift and not control.
    program: |
      do p <- newPrompt;
         reset p (do shift p (\k. do n <- k (); ret (n + 1)); shift p (\_. ret 10))
    expect: [done 11]
  - name: shift-without-reset
    note: The module declares an answer for this.
    program: do p <- newPrompt; shift p (\k. k 1)
    expect: [unprompted]

  - name: segment-with-mfix-resumed-twice
    note: >-
      The saved frame shields the segment from M.2, so each resumption resolves x afresh, and each value refers to
      itself.
    program: &twice |
      data S = S Int (M S)
      def main =
        do p <- newPrompt; saved <- new [];
           reset p (do s <- Mfix x. (do n <- shift p (\k. do k 1; k 2); ret (S n x)); old <- get saved; set saved (s :: old); ret ());
           [S b u, S a t] <- get saved; S a' _ <- t; S b' _ <- u;
           ret [(a, a'), (b, b')]
    expect: ["done [(1, 1), (2, 2)]"]
  - name: segment-with-letrec-resumed-twice
    note: Under `letrec` both resumptions write one cell, so the first value now refers to the second.
    recursion: letrec
    program: *twice
    expect: ["done [(1, 2), (2, 2)]"]
  - name: segment-with-mfix-resumed-inside-itself
    note: >-
      The context then holds the frame twice. The inner return resolves x in the value that it returns, and the outer
      frame still shields what lies between the two, so the outer value refers to itself.
    program: &inside |
      data S = S Int (M S) [S]
      def node p x =
        do (n, again) <- shift p (\k. k (1, [k (2, [])]));
           case again of { [] -> ret (S n x []) | inner :: _ -> do s <- inner; ret (S n x [s]) }
      def main =
        do p <- newPrompt; S _ t [S _ u _] <- reset p (Mfix x. node p x); S a _ _ <- t; S b _ _ <- u; ret (a, b)
    expect: ["done (1, 2)"]
  - name: segment-with-letrec-resumed-inside-itself
    note: Under `letrec` the outer return is the last to write the cell, so both values refer to it.
    recursion: letrec
    program: *inside
    expect: ["done (1, 1)"]
  - name: leaked-copy-takes-the-first-return
    note: A copy of x outside every frame is resolved by the first return, which is the inner one.
    program: |
      do p <- newPrompt; r <- new (ret 0);
         reset p (Mfix x. do set r x; inner <- shift p (\k. k (k (ret 1))); n <- inner; ret (n + 1));
         leaked <- get r; leaked
    expect: [done 2]
  - name: shift-body-runs-before-the-knot-is-tied
    note: The body of a shift is outside the captured frame, and x is unresolved until the segment is resumed.
    program: do p <- newPrompt; reset p (Mfix x. shift p (\k. do n <- x; k n))
    expect: [err]
  - name: shift-body-sees-the-first-resumption
    note: After a resumption has returned, the body's copy of x has that value for good.
    program: do p <- newPrompt; reset p (Mfix x. shift p (\k. do k 1; k 2; x))
    expect: [done 1]
