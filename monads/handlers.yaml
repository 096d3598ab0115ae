# Plotkin and Pretnar's handlers. They are deep: a resumption puts its handler back. It may be called any number of times.
name: handlers
summary: Deep algebraic effect handlers
types:
  Op p r: operation
  Resumption r a: resumption
operations:
  newOp: M (Op p r)
  perform: Op p r -> p -> M r
  with: Op p r -> (a -> M b) -> (p -> (r -> M b) -> M b) -> M a -> M b
internal:
  resumeWith: Op p r -> (a -> M b) -> (p -> (r -> M b) -> M b) -> Resumption r a -> r -> M b
tables:
  resumptions: Resumption r a -> Segment r a
answers: [unhandled]
rules:
  newOp:      E[newOp]                        --> E[ret o]                     where fresh o
  W.1:        E[with o r h e]                 --> E[with o r h [.]][e]
  W.2:        E[with _ r _ [.]][ret v]        --> E[r v]
  perform:    E[with o r h [.]]F[perform o v] --> E[h v (resumeWith o r h res)]  where fresh res, resumptions(res) := F
  resumeWith: E[resumeWith o r h res v]       --> E[with o r h [.]]F[ret v]    where F = resumptions(res)
  perform.0:  E[perform _ _]                  --> answer unhandled             otherwise
