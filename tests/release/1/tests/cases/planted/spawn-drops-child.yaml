# Planted bug: The child never runs.
name: threads
summary: Threads that interleave in any order
operations:
  spawn: M a -> M b -> M b
rules:
  spawn: E[spawn _ e] --> E[e]
