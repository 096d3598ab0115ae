# The six decisions that the paper leaves open, numbered as in notes/semantics.md.
scenarios:
  - name: 1-a-frame-shields-its-thread
    note: >
      The child jumps into a copy of the frame `Mfix x`. That frame binds the child's x, so the parent's M.2 does
      not reach it, under any schedule.
    program: &two-in-one-frame |
      Mfix x. do parent <- callcc k. spawn (throw k (ret false)) (ret true);
                 if parent then ret 1 else do n <- x; ret (n + 1)
    expect: [err]

  - name: 1-a-cell-does-not
    note: Under letrec both threads read one cell, so the child succeeds if the parent has filled it.
    recursion: letrec
    program: *two-in-one-frame
    expect: [done 1, done 2, err]

  - name: 2-a-second-return-resolves-again
    note: >
      The frame is returned through with 1, then with 2. The copy of x that leaked the first time keeps 1, and the
      x inside the frame becomes 2.
    program: &twice |
      data S = S Int (M S)
      def main =
        do again <- new (ret ()); kept <- new [];
           S _ now <- Mfix x. (do n <- callcc k. (do set again (throw k (ret 2)); ret 1); ret (S n x));
           earlier <- get kept;
           case earlier of {
               []    -> do set kept [now]; jump <- get again; jump; ret (0, 0)
             | [old] -> do S a _ <- old; S b _ <- now; ret (a, b) }
    expect: ["done (1, 2)"]

  - name: 2-letrec-overwrites
    note: Under letrec the second return changes the earlier copy too.
    recursion: letrec
    program: *twice
    expect: ["done (2, 2)"]

  - name: 3-fail-leaves-it-unresolved
    note: x leaks into the store, and the exception drops its frame. Nothing will ever resolve it.
    program: do r <- new (ret 0); handle (Mfix x. do set r x; fail) (ret 1); m <- get r; m
    expect: [err]

  - name: 3-throw-leaves-it-unresolved
    note: x is carried out of its frame by a jump.
    program: do m <- callcc k. (do n <- (Mfix x. throw k (ret x)); ret (ret n)); n <- m; ret (n + 1)
    expect: [err]

  - name: 3-until-something-returns-through-the-frame
    note: x leaks and its frame is left, but a later jump returns 5 through the frame, which resolves the leaked copy.
    program: |
      do leak <- new (ret 0); back <- new (ret 0);
         n <- callcc out. Mfix x. callcc k. (do set leak x; set back (throw k (ret 5)); throw out (ret 0));
         m <- get (if n == 0 then back else leak); m
    expect: [done 5]

  - name: 4-err-races-with-resolve
    note: The child may run x before or after the parent's M.2.
    program: Mfix x. spawn x (ret 1)
    expect: [done 1, err]

  - name: 4-throw-races-with-resolve
    note: >
      The child throws x into a copy of x's own frame. After the parent's M.2 it throws a resolved term; before it,
      the frame captures x, and M.2 comes too late. The parent has returned 1 either way.
    program: Mfix x. callcc k. spawn (throw k x) (ret 1)
    expect: [done 1, err]

  - name: 5-the-first-value-at-the-root
    note: Both threads return to the program's own context, and the first to arrive gives the value.
    program: callcc k. spawn (throw k (ret 1)) (ret 2)
    expect: [done 1, done 2]

  - name: 5-a-child-has-no-say
    note: A spawned thread starts in an empty context of its own, and its value is dropped.
    program: spawn (ret "child") (ret 2)
    expect: [done 2]

  - name: 5-no-value-at-all
    note: If the parent jumps into the child's context, nothing returns to the root, and `done` has no value.
    program: |
      do r <- new (ret 0);
         spawn (callcc k. do set r (throw k (ret ())); ret ()) (do m <- get r; m)
    expect: [done, done 0]

  - name: 6-handle-keeps-the-store
    note: The write before the exception is still there in the handler.
    program: do r <- new 0; handle (do set r 1; fail) (get r)
    expect: [done 1]

  - name: 6-each-branch-has-its-own-store
    note: Neither branch sees the other's write, so 11 is not an outcome.
    program: |
      def add r k = do n <- get r; set r (n + k)
      def main = do r <- new 0; add r 1 or add r 10; get r
    expect: [done 1, done 10]
