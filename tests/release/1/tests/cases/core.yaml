# Expected outcomes from a separate, literal interpreter of the rules in Moggi and Sabry,
# "An Abstract Monadic Semantics for Value Recursion".
scenarios:
  - name: premature-use
    program: &premature-use |
      Mfix x. x
    expect:
      - err
  - name: premature-use-letrec
    recursion: letrec
    program: *premature-use
    expect:
      - err

  - name: unused-result-of-x
    program: &unused-result-of-x |
      Mfix x. do x; ret 1
    expect:
      - err
  - name: unused-result-of-x-letrec
    recursion: letrec
    program: *unused-result-of-x
    expect:
      - err
  - name: unused-result-of-x-lazy
    recursion: lazy
    program: *unused-result-of-x
    expect:
      - done 1

  - name: value-of-x-needed
    program: &value-of-x-needed |
      Mfix x. do n <- x; if n == 0 then ret 1 else ret 2
    expect:
      - err
  - name: value-of-x-needed-letrec
    recursion: letrec
    program: *value-of-x-needed
    expect:
      - err
  - name: value-of-x-needed-lazy
    recursion: lazy
    program: *value-of-x-needed
    expect:
      - err

  - name: fail-through-mfix
    program: |
      Mfix x. fail
    expect:
      - fail

  - name: err-is-not-an-exception
    program: |
      handle (Mfix x. x) (ret 0)
    expect:
      - err

  - name: call-by-name-argument
    program: |
      (\a b. ret b) (1 / 0) 7
    expect:
      - done 7

  - name: division-by-zero
    program: |
      ret (1 / 0)
    expect:
      - trap

  - name: proven-loop
    program: |
      fix x. do ret 1; x
    expect:
      - diverge

  - name: data-is-printed
    program: |
      data T = Leaf | Node T Int T
      def main = do r <- new 1; ret (Node Leaf 1 (Node Leaf 2 Leaf), [true, false], (), "a", r, \x. x + 1, get r)
    expect:
      - done (Node Leaf 1 (Node Leaf 2 Leaf), [true, false], (), "a", <ref>, <function>, <computation>)

  - name: object-with-local-state
    program: &object-with-local-state |
      def counter = Mfix self.
        do r <- new 0;
           ret (\k. if k == 0 then get r else do v <- get r; set r (v + 1); f <- self; f (k - 1))
      def main = do f <- counter; f 3
    expect:
      - done 3
  - name: object-with-local-state-letrec
    recursion: letrec
    program: *object-with-local-state
    expect:
      - done 3
  - name: object-with-local-state-lazy
    recursion: lazy
    program: *object-with-local-state
    expect:
      - done 3
  - name: object-with-local-state-unfold
    recursion: unfold
    program: *object-with-local-state
    expect:
      - done 0

  - name: effects-happen-once
    program: &effects-happen-once |
      data S = S Int (M S)
      def main = do S _ t <- Mfix x. (do print "init "; ret (S 1 x)); S _ u <- t; S n _ <- u; ret n
    expect:
      - {outcome: done 1, output: "init "}
  - name: effects-happen-once-letrec
    recursion: letrec
    program: *effects-happen-once
    expect:
      - {outcome: done 1, output: "init "}
  - name: effects-happen-once-lazy
    recursion: lazy
    program: *effects-happen-once
    expect:
      - {outcome: done 1, output: "init "}
  - name: effects-happen-once-unfold
    recursion: unfold
    program: *effects-happen-once
    expect:
      - {outcome: done 1, output: "init init init "}

  - name: each-choice-ties-its-own-knot
    program: &each-choice-ties-its-own-knot |
      data S = S Int (M S)
      def main = do S a t <- Mfix x. ret (S 1 x) or ret (S 2 x); S b _ <- t; ret (a, b)
    expect:
      - done (1, 1)
      - done (2, 2)
  - name: each-choice-ties-its-own-knot-letrec
    recursion: letrec
    program: *each-choice-ties-its-own-knot
    expect:
      - done (1, 1)
      - done (2, 2)
  - name: each-choice-ties-its-own-knot-lazy
    recursion: lazy
    program: *each-choice-ties-its-own-knot
    expect:
      - done (1, 1)
      - done (2, 2)
  - name: each-choice-ties-its-own-knot-unfold
    recursion: unfold
    program: *each-choice-ties-its-own-knot
    expect:
      - done (1, 1)
      - done (1, 2)
      - done (2, 1)
      - done (2, 2)

  - name: branches-have-their-own-store
    program: |
      do r <- new 0; set r 1 or ret r; n <- get r; ret n or ret (n + 10)
    expect:
      - done 0
      - done 1
      - done 10
      - done 11

  - name: resolved-in-the-store
    program: &resolved-in-the-store |
      do r <- new (ret 0); Mfix x. (do set r x; ret 5); m <- get r; m
    expect:
      - done 5
  - name: resolved-in-the-store-letrec
    recursion: letrec
    program: *resolved-in-the-store
    expect:
      - done 5
  - name: resolved-in-the-store-lazy
    recursion: lazy
    program: *resolved-in-the-store
    expect:
      - done 5

  - name: leak-past-an-exception
    program: &leak-past-an-exception |
      do r <- new (ret 0); handle (Mfix x. do set r x; fail) (ret 1); m <- get r; m
    expect:
      - err
  - name: leak-past-an-exception-letrec
    recursion: letrec
    program: *leak-past-an-exception
    expect:
      - err
  - name: leak-past-an-exception-lazy
    recursion: lazy
    program: *leak-past-an-exception
    expect:
      - err

  - name: leak-past-a-jump
    program: &leak-past-a-jump |
      do m <- callcc k. (Mfix x. throw k (ret (do x; ret 1))); m
    expect:
      - err
  - name: leak-past-a-jump-letrec
    recursion: letrec
    program: *leak-past-a-jump
    expect:
      - err
  - name: leak-past-a-jump-lazy
    recursion: lazy
    program: *leak-past-a-jump
    expect:
      - done 1

  - name: race-with-resolve
    program: &race-with-resolve |
      Mfix x. spawn x (ret 1)
    expect:
      - done 1
      - err
  - name: race-with-resolve-letrec
    recursion: letrec
    program: *race-with-resolve
    expect:
      - done 1
      - err
  - name: race-with-resolve-lazy
    recursion: lazy
    program: *race-with-resolve
    expect:
      - done 1

  - name: lost-update
    program: |
      def bump r = do n <- get r; set r (n + 1)
      def main = do r <- new 0; spawn (bump r) (spawn (bump r) (get r))
    expect:
      - done 0
      - done 1
      - done 2

  - name: failure-in-another-thread
    program: |
      handle (spawn fail (ret 1)) (ret 2)
    expect:
      - fail

  - name: left-shrinking-lhs
    program: &left-shrinking-lhs |
      data RP = RP (M (Int, RP))
      data V = Ret (K RP) | Jump (K V)
      def start = callcc k. ret (Jump k)
      def body x p = case p of {
          Jump k -> do v <- callcc c. throw k (ret (Ret c)); ret (1, v)
        | Ret c  -> throw c (ret (RP x)) }
      def second m = do (_, RP next) <- m; (n, _) <- next; ret n
      def main = second (Mfix x. do p <- start; body x p)
    expect:
      - done 1
  - name: left-shrinking-lhs-letrec
    recursion: letrec
    program: *left-shrinking-lhs
    expect:
      - done 1

  - name: left-shrinking-rhs
    program: &left-shrinking-rhs |
      data RP = RP (M (Int, RP))
      data V = Ret (K RP) | Jump (K V)
      def start = callcc k. ret (Jump k)
      def body x p = case p of {
          Jump k -> do v <- callcc c. throw k (ret (Ret c)); ret (1, v)
        | Ret c  -> throw c (ret (RP x)) }
      def second m = do (_, RP next) <- m; (n, _) <- next; ret n
      def main = second (do p <- start; Mfix x. body x p)
    expect:
      - err
  - name: left-shrinking-rhs-letrec
    recursion: letrec
    program: *left-shrinking-rhs
    expect:
      - err

  - name: second-return-through-mfix
    program: &second-return-through-mfix |
      data S = S Int (M S)
      def main =
        do again <- new (ret ()); old <- new [];
           S b u <- Mfix x. (do n <- callcc k. (do set again (throw k (ret 2)); ret 1); ret (S n x));
           seen <- get old;
           case seen of {
               []     -> do set old [u]; jump <- get again; jump; ret (0, 0, 0)
             | t :: _ -> do S a _ <- t; S c _ <- u; ret (a, b, c) }
    expect:
      - done (1, 2, 2)
  - name: second-return-through-mfix-letrec
    recursion: letrec
    program: *second-return-through-mfix
    expect:
      - done (2, 2, 2)
  - name: second-return-through-mfix-lazy
    recursion: lazy
    program: *second-return-through-mfix
    expect:
      - done (1, 2, 2)

  - name: captured-variable-is-not-substituted
    program: &captured-variable-is-not-substituted |
      def main =
        do again <- new (ret 0); rounds <- new 0;
           n <- Mfix x. (do first <- callcc k. (do set again (throw k (ret false)); ret true);
                            if first then ret 1 else do m <- x; ret (m + 1));
           round <- get rounds;
           if round == 0 then do set rounds 1; jump <- get again; jump else ret n
    expect:
      - err
  - name: captured-variable-is-not-substituted-letrec
    recursion: letrec
    program: *captured-variable-is-not-substituted
    expect:
      - done 2
