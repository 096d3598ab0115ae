# Moggi and Sabry, section 2: rules M.1, M.2 and err.
scenarios:
  - name: resolve
    note: M.2 replaces x by `fix x. ret (S 1 x)`, so the tail can be run as often as one likes.
    effects: none
    program: |
      data S = S Int (M S)
      def main = do S a t <- Mfix x. ret (S 1 x); S b u <- t; S c _ <- u; ret [a, b, c]
    expect: ["done [1, 1, 1]"]

  - name: use-before-resolve
    note: Running x while its body is still running is `err`.
    effects: none
    program: Mfix x. x
    expect: [err]

  - name: resolve-reaches-the-store
    note: x leaks into a location before it is resolved, and M.2 replaces it there too.
    effects: [state]
    program: do r <- new (ret 0); Mfix x. (do set r x; ret 5); m <- get r; m
    expect: [done 5]

  - name: each-entry-has-a-fresh-variable
    note: One Mfix is entered inside itself. M.1 renames, so the inner return of 2 does not resolve the outer x.
    effects: [state]
    program: |
      def knot r outer = Mfix x. if outer then do set r x; knot r false; ret 1 else ret 2
      def main = do r <- new (ret 0); knot r true; m <- get r; m
    expect: [done 1]

  - name: set-x-0-is-ill-typed
    note: Section 2.1. x is a computation and not a location, so Erkök and Launchbury's `mfix x. set x 0` has no type.
    effects: [state]
    program: Mfix x. set x 0
    expect: [ill-typed]

  - name: set-x-0-is-an-error
    note: The same program with x run first is typed, and its premature use is `err`, not divergence.
    effects: [state]
    program: Mfix x. do r <- x; set r 0
    expect: [err]

  - name: fix-repeats-effects
    note: "`fix` unfolds, so its body runs once for each round of the loop."
    effects: [state]
    program: |
      do r <- new 0;
         fix x. do n <- get r; if n == 3 then ret n else do set r (n + 1); x
    expect: [done 3]

  - name: fix-encoded-by-mfix
    note: Section 2.1 defines `fix` by an Mfix at type M (M a). It gives the loop above the same result.
    effects: [state]
    program: |
      def force e = do x <- e; x
      def fixed f = force (Mfix y. ret (f (force y)))
      def main = do r <- new 0;
                    fixed (\x. do n <- get r; if n == 3 then ret n else do set r (n + 1); x)
    expect: [done 3]

  - name: encoded-fix-diverges
    note: The encoding of `fix x. x` loops, as the original does, and is not `err`.
    effects: none
    program: |
      def force e = do x <- e; x
      def main = force (Mfix y. ret (force y))
    expect: [diverge]
