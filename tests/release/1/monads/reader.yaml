# The environment is a frame, so it is left by a jump or an exception, and a new thread starts without one.
name: reader
summary: An integer environment, which is 0 outside any `local`
operations:
  ask: M Int
  local: Int -> M a -> M a
rules:
  L.1:   E[local n e]             --> E[local n [.]][e]
  L.2:   E[local _ [.]][ret v]    --> E[ret v]
  ask:   E[local n [.]]F[ask]     --> E[local n [.]]F[ret n]
  ask.0: E[ask]                   --> E[ret 0]  otherwise
