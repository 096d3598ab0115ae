# Planted bug: A failure under any other frame goes straight to the top.
name: exceptions
summary: One exception, and handlers for it
operations:
  fail: M a
  handle: M a -> M a -> M a
answers: [fail]
rules:
  H.1: E[handle e h]          --> E[handle [.] h][e]
  H.2: E[handle [.] _][ret v] --> E[ret v]
  H.3: E[handle [.] h][fail]  --> E[h]
  F:   E[_][fail]             --> answer fail
  F.0: "[fail]                --> answer fail"
