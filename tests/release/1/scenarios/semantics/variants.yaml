# Three programs under each of the four meanings of Mfix. Together they tell every variant from every other.
# `mfix compare` prints such a table for any program.
scenarios:
  - name: how-often-mfix
    note: The effect happens once; x stands for the result.
    recursion: mfix
    program: &how-often |
      data S = S Int (M S)
      def main = do S _ t <- Mfix x. (do print "init "; ret (S 1 x)); S n _ <- t; ret n
    expect: [{outcome: done 1, output: "init "}]

  - name: how-often-letrec
    note: The effect happens once; x reads the cell.
    recursion: letrec
    program: *how-often
    expect: [{outcome: done 1, output: "init "}]

  - name: how-often-lazy
    note: The effect happens once; x returns the placeholder, by now resolved.
    recursion: lazy
    program: *how-often
    expect: [{outcome: done 1, output: "init "}]

  - name: how-often-unfold
    note: Running x runs the whole body again.
    recursion: unfold
    program: *how-often
    expect: [{outcome: done 1, output: "init init "}]

  - name: early-use-mfix
    note: Running x early is an error, even if its result is ignored.
    recursion: mfix
    program: &early-use |
      Mfix x. do n <- x; ret 1
    expect: [err]

  - name: early-use-letrec
    note: Reading the empty cell is an error.
    recursion: letrec
    program: *early-use
    expect: [err]

  - name: early-use-lazy
    note: x returns a placeholder, and nothing forces it.
    recursion: lazy
    program: *early-use
    expect: [done 1]

  - name: early-use-unfold
    note: x is the body again, so an early use is a recursive call. Here a counter ends the calls.
    recursion: unfold
    program: do r <- new 0; Mfix x. do n <- get r; set r (n + 1); if n < 2 then x else ret n
    expect: [done 2]

  - name: second-return-mfix
    note: An alias of x keeps the value of the first return.
    recursion: mfix
    program: &second-return |
      data C = First (K C) (M C) | Second (M C)
      def main =
        do c <- Mfix x. callcc k. ret (First k x);
           case c of {
               First k alias -> throw k (ret (Second alias))
             | Second alias  -> do d <- alias; ret (case d of { First _ _ -> 1 | Second _ -> 2 }) }
    expect: [done 1]

  - name: second-return-letrec
    note: The second return overwrites the cell, and the alias sees that.
    recursion: letrec
    program: *second-return
    expect: [done 2]

  - name: second-return-lazy
    note: Placeholders are resolved by substitution, so the alias keeps the first value.
    recursion: lazy
    program: *second-return
    expect: [done 1]

  - name: second-return-unfold
    note: The alias runs the body afresh, which makes a new first value.
    recursion: unfold
    program: *second-return
    expect: [done 1]

  - name: forcing-a-placeholder
    note: Under lazy, the error comes when the value of x is needed.
    recursion: lazy
    program: Mfix x. do n <- x; if n == 0 then ret 1 else ret 2
    expect: [err]

  - name: a-cyclic-list
    note: Under lazy, the value of x can be put straight into data, as with Haskell's mfix.
    recursion: lazy
    program: |
      do a :: b :: c :: _ <- Mfix x. (do xs <- x; ret (1 :: 2 :: xs)); ret [a, b, c]
    expect: ["done [1, 2, 1]"]
