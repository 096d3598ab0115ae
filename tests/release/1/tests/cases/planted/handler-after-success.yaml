# Planted bug: The handler's value replaces that of a body that succeeds.
name: exceptions
summary: One exception, and handlers for it
operations:
  fail: M a
  handle: M a -> M a -> M a
answers: [fail]
rules:
  H.1: E[handle e h]          --> E[handle [.] h][e]
  H.2: E[handle [.] h][ret _] --> E[h]
  H.3: E[handle [.] h][fail]  --> E[h]
  F:   E[_][fail]             --> E[fail]
  F.0: "[fail]                --> answer fail"
