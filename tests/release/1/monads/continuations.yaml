# Moggi and Sabry, Table 4.
name: continuations
summary: First-class continuations
types:
  K a: continuation
operations:
  callcc: (K a -> M a) -> M a
  throw: K a -> M a -> M b
binders: [callcc]
tables:
  continuations: K a -> Context a
rules:
  callcc: E[callcc f]  --> E[f k]  where fresh k, continuations(k) := E
  throw:  E[throw k e] --> F[e]    where F = continuations(k)
