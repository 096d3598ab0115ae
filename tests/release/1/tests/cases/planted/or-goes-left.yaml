# Planted bug: Both rules choose the left side.
name: nondeterminism
summary: Choice between two computations
operations:
  or: M a -> M a -> M a
infix: [or]
rules:
  or.1: E[e or _] --> E[e]
  or.2: E[e or _] --> E[e]
