# Moggi and Sabry, section 3.1. Two rules that both match are a choice.
name: nondeterminism
summary: Choice between two computations
operations:
  or: M a -> M a -> M a
infix: [or]
rules:
  or.1: E[e or _] --> E[e]
  or.2: E[_ or e] --> E[e]
