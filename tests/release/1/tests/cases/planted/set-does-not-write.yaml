# Planted bug: `set` leaves the cell as it was.
name: state
summary: References to mutable cells
types:
  R a: ref
operations:
  new: a -> M (R a)
  get: R a -> M a
  set: R a -> a -> M (R a)
tables:
  store: R a -> a
rules:
  new: E[new e]   --> E[ret l]  where fresh l, store(l) := e
  get: E[get l]   --> E[ret e]  where e = store(l)
  set: E[set l _] --> E[ret l]
