# Moggi and Sabry, section 5: purity, left-shrinking, and Scheme's letrec.
scenarios:
  - name: purity-left
    note: Section 5.1. With a body that only returns, Mfix gives what `fix` gives below.
    effects: none
    program: |
      data S = S Int (M S)
      def main = do S a t <- Mfix x. ret (S 1 (do S n u <- x; ret (S (n + 1) u))); S b _ <- t; ret (a, b)
    expect: ["done (1, 2)"]

  - name: purity-right
    note: The other side of the purity axiom.
    effects: none
    program: |
      data S = S Int (M S)
      def main = do S a t <- fix x. ret (S 1 (do S n u <- x; ret (S (n + 1) u))); S b _ <- t; ret (a, b)
    expect: ["done (1, 2)"]

  - name: left-shrinking-left
    note: >
      Section 5.2. Both jumps stay inside one Mfix, so there is one x, and it is resolved. Running the second
      component gives the pair again.
    effects: [continuations]
    program: |
      data RP = RP (M (Int, RP))
      data V = Ret (K RP) | Jump (K V)
      def lhs = Mfix (\x ->
        do p <- callcc (\k -> return (Jump k));
           case p of {
               Jump k -> do v <- callcc (\c -> throw k (return (Ret c))); return (1, v)
             | Ret c  -> throw c (return (RP x)) })
      def main = do (_, RP next) <- lhs; (n, _) <- next; return n
    expect: [done 1]

  - name: left-shrinking-right
    note: >
      With the first statement moved out, the jump enters Mfix again and makes x'. The first frame is the one
      that returns, so x' is never resolved, and the same observer gets `err`. The axiom fails.
    effects: [continuations]
    program: |
      data RP = RP (M (Int, RP))
      data V = Ret (K RP) | Jump (K V)
      def rhs =
        do p <- callcc (\k -> return (Jump k));
           Mfix (\x -> case p of {
               Jump k -> do v <- callcc (\c -> throw k (return (Ret c))); return (1, v)
             | Ret c  -> throw c (return (RP x)) })
      def main = do (_, RP next) <- rhs; (n, _) <- next; return n
    expect: [err]

  - name: scheme-fix-reads-too-early
    note: Section 5.3. Scheme evaluates the argument of (f x), which reads the empty location, although f ignores it.
    effects: none
    recursion: letrec
    program: |
      def schemeFix f = Mfix x. do v <- x; f v
      def main = schemeFix (\_. ret 1)
    expect: [err]

  - name: letrec-written-out
    note: >
      Scheme's expansion of letrec, with an explicit location. A second return assigns to it again, and an alias
      made after the first return sees the change.
    effects: [state, continuations]
    program: |
      data C = First (K C) (M C) | Second (M C)
      def letrec f = do cell <- new (Mfix empty. empty); v <- f (do m <- get cell; m); set cell (ret v); ret v
      def main =
        do c <- letrec (\x. callcc k. ret (First k x));
           case c of {
               First k alias -> throw k (ret (Second alias))
             | Second alias  -> do d <- alias; ret (case d of { First _ _ -> "first" | Second _ -> "second" }) }
    expect: [done "second"]

  - name: callcc-exposes-letrec
    note: The `letrec` variant agrees with that expansion. The program assigns to a cell with no state module loaded.
    effects: [continuations]
    recursion: letrec
    program: &alias |
      data C = First (K C) (M C) | Second (M C)
      def main =
        do c <- Mfix x. callcc k. ret (First k x);
           case c of {
               First k alias -> throw k (ret (Second alias))
             | Second alias  -> do d <- alias; ret (case d of { First _ _ -> "first" | Second _ -> "second" }) }
    expect: [done "second"]

  - name: mfix-has-no-cell-to-expose
    note: The paper's rules substitute and never assign, so the alias keeps the first value.
    effects: [continuations]
    program: *alias
    expect: [done "first"]
