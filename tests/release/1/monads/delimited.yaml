# Danvy and Filinski's shift and reset, with named prompts. The body of a shift runs under the prompt, and a
# captured segment is resumed under a new copy of it.
name: delimited
summary: Delimited continuations with named prompts
types:
  Prompt r: prompt
  Captured a r: segment
operations:
  newPrompt: M (Prompt r)
  reset: Prompt r -> M r -> M r
  shift: Prompt r -> ((a -> M r) -> M r) -> M a
internal:
  resume: Prompt r -> Captured a r -> a -> M r
tables:
  segments: Captured a r -> Segment a r
answers: [unprompted]
rules:
  newPrompt: E[newPrompt]               --> E[ret p]                        where fresh p
  R.1:       E[reset p e]               --> E[reset p [.]][e]
  R.2:       E[reset _ [.]][ret v]      --> E[ret v]
  shift:     E[reset p [.]]F[shift p f] --> E[reset p [.]][f (resume p s)]  where fresh s, segments(s) := F
  resume:    E[resume p s v]            --> E[reset p [.]]F[ret v]          where F = segments(s)
  shift.0:   E[shift _ _]               --> answer unprompted               otherwise
