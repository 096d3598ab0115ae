# A meaning of Mfix, for `--recursion blocking`. As under GHC's fixIO, a thread that reads the variable early waits.
name: blocking
summary: Value recursion in which an early reader waits
recursion: mfixBlocking
types:
  Awaited a: awaited
internal:
  mfixBlocking: (M a -> M a) -> M a
  publishTo: Awaited a -> M a -> M a
  waitFor: Awaited a -> M a
binders: [mfixBlocking]
tables:
  published: Awaited a -> a
rules:
  enter:   E[mfixBlocking f]         --> E[publishTo w [.]][f (waitFor w)]  where fresh w
  publish: E[publishTo w [.]][ret v] --> E[ret v]                           where published(w) := v
  wait:    E[waitFor w]              --> E[ret v]                           where v = published(w)
