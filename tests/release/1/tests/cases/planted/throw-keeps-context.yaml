# Planted bug: `throw` runs its argument before it leaves the current context.
name: continuations
summary: First-class continuations
types:
  K a: continuation
operations:
  callcc: (K a -> M a) -> M a
  throw: K a -> M a -> M b
internal:
  leave: K a -> M a -> M b
binders: [callcc]
tables:
  continuations: K a -> Context a
rules:
  callcc: E[callcc f]  --> E[f k]  where fresh k, continuations(k) := E
  throw:  E[throw k e] --> E[leave k [.]][e]
  leave:  E[leave k [.]][ret v] --> F[ret v]  where F = continuations(k)
