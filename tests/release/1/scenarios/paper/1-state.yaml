# Moggi and Sabry, "An Abstract Monadic Semantics for Value Recursion": the introduction and section 1.
scenarios:
  - name: object-with-local-state
    note: The introduction's object. Its location is made once, so the three recursive calls add to the same count.
    effects: [state]
    program: &object |
      def object = Mfix f.
        do r <- new 0;
           ret (\n. if n == 0 then get r else do v <- get r; set r (v + 1); g <- f; g (n - 1))
      def main = do f <- object; f 3
    expect: [done 3]

  - name: object-unfolded
    note: With recursion as unfolding, every recursive call makes a new location, and the last one reads 0.
    effects: [state]
    recursion: unfold
    program: *object
    expect: [done 0]

  - name: new-get-set
    note: Table 2. `set` returns the location that it wrote to.
    effects: [state]
    program: do r <- new 1; a <- get r; s <- set r 2; b <- get s; ret (a, b)
    expect: ["done (1, 2)"]

  - name: the-store-holds-terms
    note: A location holds a term, which need not be a value. Nothing here asks for the quotient.
    effects: [state]
    program: do r <- new (1 / 0); n <- get r; ret 7
    expect: [done 7]
