# Moggi and Sabry, section 3.2. Rule F takes any other frame, and is shown as F.do, F.Mfix and so on.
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
  F:   E[_][fail]             --> E[fail]
  F.0: "[fail]                --> answer fail"
