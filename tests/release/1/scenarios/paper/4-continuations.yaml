# Moggi and Sabry, section 4: references and continuations.
scenarios:
  - name: throw-drops-its-context
    note: Table 4. The addition of 10 is dropped, and the addition of 100 is kept.
    effects: [continuations]
    program: do n <- callcc k. (do m <- throw k (ret 1); ret (m + 10)); ret (n + 100)
    expect: [done 101]

  - name: throw-takes-a-computation
    note: The second argument of `throw` runs after the jump, so outside the handler.
    effects: [continuations, exceptions]
    program: callcc k. handle (throw k fail) (ret 1)
    expect: [fail]

  - name: resolve-reaches-a-continuation
    note: >
      x is free in the context that k saved, since a jump carried it out of its frame. A jump back in
      resolves it, and M.2 substitutes in the saved context too, so the last jump finds 5 there.
    effects: [state, continuations]
    program: |
      do back <- new (ret 0); later <- new (ret 0);
         (m, inside) <- callcc out.
           (do Mfix x. callcc c. (do set back (throw c (ret 5)); throw out (ret (x, true)));
               ret (ret 0, false));
         if inside
         then do first <- callcc k. (do set later (throw k (ret false)); ret true);
                 if first then do jump <- get back; jump else m
         else do jump <- get later; jump
    expect: [done 5]

  - name: captured-variable-stays
    note: >
      Definition 4.6. The context that k saved holds the frame `Mfix x`, so M.2 leaves the x inside it alone.
      On the second pass it is unresolved again.
    effects: [continuations]
    program: |
      data T = Again (K [T]) | Stop
      def main =
        do t <- Mfix x. (do ks <- callcc k. ret [Again k]; case ks of { [t] -> ret t | [] -> x });
           case t of { Again k -> throw k (ret []) | Stop -> ret 0 }
    expect: [err]
