# Planted bug: The child runs to its end before the parent goes on.
name: threads
summary: Threads that interleave in any order
operations:
  spawn: M a -> M b -> M b
rules:
  spawn: E[spawn child e] --> E[do child; e]
