# Moggi and Sabry, section 3.3. The new thread starts in the empty context.
name: threads
summary: Threads that interleave in any order
operations:
  spawn: M a -> M b -> M b
rules:
  spawn: E[spawn child e] --> E[e] | [child]
