# The named laws. A free variable stands for every term of its type, so `a` cannot mention `x`.
# The first six are from Erkök, Value Recursion in Monadic Computations (2002), with x of type M t.
purity: Mfix x. ret (h x) = fix x. ret (h x)
constant: Mfix x. a = a
left-shrinking: Mfix x. do y <- a; f x y = do y <- a; Mfix x. f x y
nesting: Mfix x. Mfix y. f x y = Mfix x. f x x
sliding: Mfix x. do y <- f x; ret (h y) = do y <- Mfix z. f (do w <- z; ret (h w)); ret (h y)
right-shrinking: >-
  Mfix p. do z <- f (do q <- p; ret (fst q)); w <- g z; ret (z, w)
  = do z <- Mfix x. f x; w <- g z; ret (z, w)
unfolding: Mfix x. f x = f (Mfix x. f x)
left-unit: do x <- ret a; f x = f a
right-unit: do x <- a; ret x = a
associativity: do y <- (do x <- a; f x); g y = do x <- a; y <- f x; g y
