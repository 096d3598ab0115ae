# Moggi and Sabry, section 3: the same three rules under other effects.
scenarios:
  - name: choice-resolves-each-branch
    note: Section 3.1. Each choice ties its own knot, so ones and twos never mix.
    effects: [nondeterminism]
    program: |
      data Rec = Rec Int (M Rec)
      def p = Mfix x. ret (Rec 1 x) or ret (Rec 2 x)
      def main = do Rec a t <- p; Rec b u <- t; Rec c _ <- u; ret [a, b, c]
    expect:
      - done [1, 1, 1]
      - done [2, 2, 2]

  - name: fail-passes-through-mfix
    note: Section 3.2. The steps are M.1, F.Mfix and F.0.
    effects: [exceptions]
    program: Mfix x. fail
    expect: [fail]

  - name: handler-outside-mfix
    note: The exception leaves the Mfix frame and meets the handler (H.3).
    effects: [exceptions]
    program: handle (Mfix x. fail) (ret 1)
    expect: [done 1]

  - name: handler-inside-mfix
    note: The handler's result is the one that x is resolved to.
    effects: [exceptions]
    program: |
      data Rec = Rec Int (M Rec)
      def main = do Rec _ t <- Mfix x. handle fail (ret (Rec 2 x)); Rec n _ <- t; ret n
    expect: [done 2]

  - name: err-is-not-caught
    note: "`err` ends the run; it is not an exception."
    effects: [exceptions]
    program: handle (Mfix x. x) (ret 0)
    expect: [err]

  - name: threads-share-the-store
    note: Section 3.3. The parent reads before or after the child writes.
    effects: [state, threads]
    program: do r <- new 0; spawn (set r 1) (get r)
    expect: [done 0, done 1]

  - name: resolve-reaches-every-thread
    note: >
      The child runs x only if it sees the flag, which is set after M.2, so it never fails and x is 7 for it too.
    effects: [state, threads, output]
    program: |
      do ready <- new false;
         Mfix x. spawn (do b <- get ready; if b then do n <- x; print n else ret ()) (ret 7);
         set ready true; ret 0
    expect:
      - done 0
      - {outcome: done 0, output: "7"}

  - name: err-in-one-thread-ends-all
    note: The parent could finish, but the child's error is the outcome under every schedule.
    effects: [threads]
    program: spawn (Mfix x. x) (ret 1)
    expect: [err]
