# The rules of monads/exceptions.yaml, for exceptions that are values.
name: ml-exceptions
summary: Exceptions with arguments, and handlers that receive them
# This type only stands in for a program's own exceptions, so that the rules can be checked.
data: ["Exception = Some_exception"]
operations:
  raise: Exception -> M a
  try: M a -> (Exception -> M a) -> M a
answers: [fail]
rules:
  H.1: E[try e h]            --> E[try [.] h][e]
  H.2: E[try [.] _][ret v]   --> E[ret v]
  H.3: E[try [.] h][raise x] --> E[h x]
  F:   E[_][raise x]         --> E[raise x]
  F.0: "[raise _]            --> answer fail"
