# As in Concurrent Haskell, but with no queue: any waiting thread may be the next.
# A thread for which no rule applies is blocked.
name: mvar
summary: Cells that are full or empty, and block until they can be used
types:
  MVar a: mvar
operations:
  newMVar: M (MVar a)
  putMVar: MVar a -> a -> M ()
  takeMVar: MVar a -> M a
tables:
  mvars: MVar a -> a
rules:
  newMVar:  E[newMVar]     --> E[ret m]   where fresh m
  putMVar:  E[putMVar m v] --> E[ret ()]  where no mvars(m), mvars(m) := v
  takeMVar: E[takeMVar m]  --> E[ret v]   where v = mvars(m), delete mvars(m)
