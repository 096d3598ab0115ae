# The table of laws against effects in notes/laws.md, for the mfix variant. A note covers its group.
#
# So that this folder checks quickly, a refuted cell gets few tests, and may fall to a stored counterexample.
scenarios:
  - {name: purity-pure, law: purity, effects: [], expect: proved,
     note: "Without effects in its body, Mfix is fix."}
  - {name: purity-state, law: purity, effects: [state], expect: proved}
  - {name: purity-nondeterminism, law: purity, effects: [nondeterminism], expect: proved}
  - {name: purity-exceptions, law: purity, effects: [exceptions], expect: proved}
  - {name: purity-threads, law: purity, effects: [threads], expect: proved}
  - {name: purity-continuations, law: purity, effects: [continuations], expect: proved}
  - {name: purity-output, law: purity, effects: [output], expect: proved}
  - {name: purity-reader, law: purity, effects: [reader], expect: proved}
  - {name: purity-mvar, law: purity, effects: [mvar], expect: proved}
  - {name: purity-delimited, law: purity, effects: [delimited], expect: proved}
  - {name: purity-handlers, law: purity, effects: [handlers], expect: proved}
  - {name: purity-state-exceptions, law: purity, effects: [state, exceptions], expect: proved}
  - {name: purity-state-threads, law: purity, effects: [state, threads], expect: proved}
  - {name: purity-state-continuations, law: purity, effects: [state, continuations], expect: proved}
  - {name: purity-mvar-threads, law: purity, effects: [mvar, threads], expect: proved}
  - {name: purity-threads-output, law: purity, effects: [threads, output], expect: proved}

  - {name: constant-pure, law: constant, effects: [], expect: proved,
     note: "A body that ignores x runs once, as it would alone."}
  - {name: constant-state, law: constant, effects: [state], expect: proved}
  - {name: constant-nondeterminism, law: constant, effects: [nondeterminism], expect: proved}
  - {name: constant-exceptions, law: constant, effects: [exceptions], expect: proved}
  - {name: constant-threads, law: constant, effects: [threads], expect: proved}
  - {name: constant-continuations, law: constant, effects: [continuations], expect: proved}
  - {name: constant-output, law: constant, effects: [output], expect: proved}
  - {name: constant-reader, law: constant, effects: [reader], expect: proved}
  - {name: constant-mvar, law: constant, effects: [mvar], expect: proved}
  - {name: constant-delimited, law: constant, effects: [delimited], expect: proved}
  - {name: constant-handlers, law: constant, effects: [handlers], expect: proved}
  - {name: constant-state-exceptions, law: constant, effects: [state, exceptions], expect: proved}
  - {name: constant-state-threads, law: constant, effects: [state, threads], expect: proved}
  - {name: constant-state-continuations, law: constant, effects: [state, continuations], expect: proved}
  - {name: constant-mvar-threads, law: constant, effects: [mvar, threads], expect: proved}
  - {name: constant-threads-output, law: constant, effects: [threads, output], expect: proved}

  - {name: left-shrinking-pure, law: left-shrinking, effects: [], expect: proved,
     note: "A first step that ignores x may move out of the loop, unless a continuation can run it again."}
  - {name: left-shrinking-state, law: left-shrinking, effects: [state], expect: proved}
  - {name: left-shrinking-nondeterminism, law: left-shrinking, effects: [nondeterminism], expect: proved}
  - {name: left-shrinking-exceptions, law: left-shrinking, effects: [exceptions], expect: proved}
  - {name: left-shrinking-threads, law: left-shrinking, effects: [threads], expect: proved}
  - {name: left-shrinking-continuations, law: left-shrinking, effects: [continuations], tests: 1000, expect: refuted}
  - {name: left-shrinking-output, law: left-shrinking, effects: [output], expect: proved}
  - {name: left-shrinking-reader, law: left-shrinking, effects: [reader], expect: proved}
  - {name: left-shrinking-mvar, law: left-shrinking, effects: [mvar], expect: proved}
  - {name: left-shrinking-delimited, law: left-shrinking, effects: [delimited], tests: 1000, expect: refuted}
  - {name: left-shrinking-handlers, law: left-shrinking, effects: [handlers], tests: 1000, expect: refuted}
  - {name: left-shrinking-state-exceptions, law: left-shrinking, effects: [state, exceptions], expect: proved}
  - {name: left-shrinking-state-threads, law: left-shrinking, effects: [state, threads], expect: proved}
  - {name: left-shrinking-state-continuations, law: left-shrinking, effects: [state, continuations], tests: 1000, expect: refuted}
  - {name: left-shrinking-mvar-threads, law: left-shrinking, effects: [mvar, threads], expect: proved}
  - {name: left-shrinking-threads-output, law: left-shrinking, effects: [threads, output], expect: proved}

  - {name: nesting-pure, law: nesting, effects: [], expect: proved,
     note: "Two recursion variables for one value may be merged, unless a thread can show that it ran between them."}
  - {name: nesting-state, law: nesting, effects: [state], expect: proved}
  - {name: nesting-nondeterminism, law: nesting, effects: [nondeterminism], expect: proved}
  - {name: nesting-exceptions, law: nesting, effects: [exceptions], expect: proved}
  - {name: nesting-threads, law: nesting, effects: [threads], expect: proved}
  - {name: nesting-continuations, law: nesting, effects: [continuations], expect: proved}
  - {name: nesting-output, law: nesting, effects: [output], expect: proved}
  - {name: nesting-reader, law: nesting, effects: [reader], expect: proved}
  - {name: nesting-mvar, law: nesting, effects: [mvar], expect: proved}
  - {name: nesting-delimited, law: nesting, effects: [delimited], expect: proved}
  - {name: nesting-handlers, law: nesting, effects: [handlers], expect: proved}
  - {name: nesting-state-exceptions, law: nesting, effects: [state, exceptions], expect: proved}
  - {name: nesting-state-threads, law: nesting, effects: [state, threads], expect: proved}
  - {name: nesting-state-continuations, law: nesting, effects: [state, continuations], expect: proved}
  - {name: nesting-mvar-threads, law: nesting, effects: [mvar, threads], expect: proved}
  - {name: nesting-threads-output, law: nesting, effects: [threads, output], tests: 1000, expect: refuted}

  - {name: sliding-pure, law: sliding, effects: [], expect: proved,
     note: "A pure function may move round the loop, unless a saved frame keeps a resolution from it."}
  - {name: sliding-state, law: sliding, effects: [state], expect: proved}
  - {name: sliding-nondeterminism, law: sliding, effects: [nondeterminism], expect: proved}
  - {name: sliding-exceptions, law: sliding, effects: [exceptions], expect: proved}
  - {name: sliding-threads, law: sliding, effects: [threads], expect: proved}
  - {name: sliding-continuations, law: sliding, effects: [continuations], tests: 1000, expect: refuted}
  - {name: sliding-output, law: sliding, effects: [output], expect: proved}
  - {name: sliding-reader, law: sliding, effects: [reader], expect: proved}
  - {name: sliding-mvar, law: sliding, effects: [mvar], expect: proved}
  - {name: sliding-delimited, law: sliding, effects: [delimited], tests: 1000, expect: refuted}
  - {name: sliding-handlers, law: sliding, effects: [handlers], tests: 1000, expect: refuted}
  - {name: sliding-state-exceptions, law: sliding, effects: [state, exceptions], expect: proved}
  - {name: sliding-state-threads, law: sliding, effects: [state, threads], expect: proved}
  - {name: sliding-state-continuations, law: sliding, effects: [state, continuations], tests: 1000, expect: refuted}
  - {name: sliding-mvar-threads, law: sliding, effects: [mvar, threads], expect: proved}
  - {name: sliding-threads-output, law: sliding, effects: [threads, output], expect: proved}

  - {name: right-shrinking-pure, law: right-shrinking, effects: [], tests: 1000, expect: refuted,
     note: "Moving a last step out of the loop resolves x sooner, which shows even without effects."}
  - {name: right-shrinking-state, law: right-shrinking, effects: [state], tests: 1000, expect: refuted}
  - {name: right-shrinking-nondeterminism, law: right-shrinking, effects: [nondeterminism], tests: 1000, expect: refuted}
  - {name: right-shrinking-exceptions, law: right-shrinking, effects: [exceptions], tests: 1000, expect: refuted}
  - {name: right-shrinking-threads, law: right-shrinking, effects: [threads], tests: 1000, expect: refuted}
  - {name: right-shrinking-continuations, law: right-shrinking, effects: [continuations], tests: 1000, expect: refuted}
  - {name: right-shrinking-output, law: right-shrinking, effects: [output], tests: 1000, expect: refuted}
  - {name: right-shrinking-reader, law: right-shrinking, effects: [reader], tests: 1000, expect: refuted}
  - {name: right-shrinking-mvar, law: right-shrinking, effects: [mvar], tests: 1000, expect: refuted}
  - {name: right-shrinking-delimited, law: right-shrinking, effects: [delimited], tests: 1000, expect: refuted}
  - {name: right-shrinking-handlers, law: right-shrinking, effects: [handlers], tests: 1000, expect: refuted}
  - {name: right-shrinking-state-exceptions, law: right-shrinking, effects: [state, exceptions], tests: 1000, expect: refuted}
  - {name: right-shrinking-state-threads, law: right-shrinking, effects: [state, threads], tests: 1000, expect: refuted}
  - {name: right-shrinking-state-continuations, law: right-shrinking, effects: [state, continuations], tests: 1000, expect: refuted}
  - {name: right-shrinking-mvar-threads, law: right-shrinking, effects: [mvar, threads], tests: 1000, expect: refuted}
  - {name: right-shrinking-threads-output, law: right-shrinking, effects: [threads, output], tests: 1000, expect: refuted}

  - {name: unfolding-pure, law: unfolding, effects: [], tests: 20000, expect: unrefuted,
     note: "Unfolding runs the body's effects again when x is used."}
  - {name: unfolding-state, law: unfolding, effects: [state], tests: 1000, expect: refuted}
  - {name: unfolding-nondeterminism, law: unfolding, effects: [nondeterminism], tests: 1000, expect: refuted}
  - {name: unfolding-exceptions, law: unfolding, effects: [exceptions], tests: 20000, expect: unrefuted}
  - {name: unfolding-threads, law: unfolding, effects: [threads], tests: 20000, expect: unrefuted}
  - {name: unfolding-continuations, law: unfolding, effects: [continuations], tests: 1000, expect: refuted}
  - {name: unfolding-output, law: unfolding, effects: [output], tests: 1000, expect: refuted}
  - {name: unfolding-reader, law: unfolding, effects: [reader], tests: 1000, expect: refuted}
  - {name: unfolding-mvar, law: unfolding, effects: [mvar], tests: 1000, expect: refuted}
  - {name: unfolding-delimited, law: unfolding, effects: [delimited], tests: 1000, expect: refuted}
  - {name: unfolding-handlers, law: unfolding, effects: [handlers], tests: 1000, expect: refuted}
  - {name: unfolding-state-exceptions, law: unfolding, effects: [state, exceptions], tests: 1000, expect: refuted}
  - {name: unfolding-state-threads, law: unfolding, effects: [state, threads], tests: 1000, expect: refuted}
  - {name: unfolding-state-continuations, law: unfolding, effects: [state, continuations], tests: 1000, expect: refuted}
  - {name: unfolding-mvar-threads, law: unfolding, effects: [mvar, threads], tests: 1000, expect: refuted}
  - {name: unfolding-threads-output, law: unfolding, effects: [threads, output], tests: 1000, expect: refuted}

  - {name: left-unit-pure, law: left-unit, effects: [], expect: proved,
     note: "The first monad law."}
  - {name: left-unit-state, law: left-unit, effects: [state], expect: proved}
  - {name: left-unit-nondeterminism, law: left-unit, effects: [nondeterminism], expect: proved}
  - {name: left-unit-exceptions, law: left-unit, effects: [exceptions], expect: proved}
  - {name: left-unit-threads, law: left-unit, effects: [threads], expect: proved}
  - {name: left-unit-continuations, law: left-unit, effects: [continuations], expect: proved}
  - {name: left-unit-output, law: left-unit, effects: [output], expect: proved}
  - {name: left-unit-reader, law: left-unit, effects: [reader], expect: proved}
  - {name: left-unit-mvar, law: left-unit, effects: [mvar], expect: proved}
  - {name: left-unit-delimited, law: left-unit, effects: [delimited], expect: proved}
  - {name: left-unit-handlers, law: left-unit, effects: [handlers], expect: proved}
  - {name: left-unit-state-exceptions, law: left-unit, effects: [state, exceptions], expect: proved}
  - {name: left-unit-state-threads, law: left-unit, effects: [state, threads], expect: proved}
  - {name: left-unit-state-continuations, law: left-unit, effects: [state, continuations], expect: proved}
  - {name: left-unit-mvar-threads, law: left-unit, effects: [mvar, threads], expect: proved}
  - {name: left-unit-threads-output, law: left-unit, effects: [threads, output], expect: proved}

  - {name: right-unit-pure, law: right-unit, effects: [], expect: proved,
     note: "The second monad law."}
  - {name: right-unit-state, law: right-unit, effects: [state], expect: proved}
  - {name: right-unit-nondeterminism, law: right-unit, effects: [nondeterminism], expect: proved}
  - {name: right-unit-exceptions, law: right-unit, effects: [exceptions], expect: proved}
  - {name: right-unit-threads, law: right-unit, effects: [threads], expect: proved}
  - {name: right-unit-continuations, law: right-unit, effects: [continuations], expect: proved}
  - {name: right-unit-output, law: right-unit, effects: [output], expect: proved}
  - {name: right-unit-reader, law: right-unit, effects: [reader], expect: proved}
  - {name: right-unit-mvar, law: right-unit, effects: [mvar], expect: proved}
  - {name: right-unit-delimited, law: right-unit, effects: [delimited], expect: proved}
  - {name: right-unit-handlers, law: right-unit, effects: [handlers], expect: proved}
  - {name: right-unit-state-exceptions, law: right-unit, effects: [state, exceptions], expect: proved}
  - {name: right-unit-state-threads, law: right-unit, effects: [state, threads], expect: proved}
  - {name: right-unit-state-continuations, law: right-unit, effects: [state, continuations], expect: proved}
  - {name: right-unit-mvar-threads, law: right-unit, effects: [mvar, threads], expect: proved}
  - {name: right-unit-threads-output, law: right-unit, effects: [threads, output], expect: proved}

  - {name: associativity-pure, law: associativity, effects: [], expect: proved,
     note: "The third monad law."}
  - {name: associativity-state, law: associativity, effects: [state], expect: proved}
  - {name: associativity-nondeterminism, law: associativity, effects: [nondeterminism], expect: proved}
  - {name: associativity-exceptions, law: associativity, effects: [exceptions], expect: proved}
  - {name: associativity-threads, law: associativity, effects: [threads], expect: proved}
  - {name: associativity-continuations, law: associativity, effects: [continuations], expect: proved}
  - {name: associativity-output, law: associativity, effects: [output], expect: proved}
  - {name: associativity-reader, law: associativity, effects: [reader], expect: proved}
  - {name: associativity-mvar, law: associativity, effects: [mvar], expect: proved}
  - {name: associativity-delimited, law: associativity, effects: [delimited], expect: proved}
  - {name: associativity-handlers, law: associativity, effects: [handlers], expect: proved}
  - {name: associativity-state-exceptions, law: associativity, effects: [state, exceptions], expect: proved}
  - {name: associativity-state-threads, law: associativity, effects: [state, threads], expect: proved}
  - {name: associativity-state-continuations, law: associativity, effects: [state, continuations], expect: proved}
  - {name: associativity-mvar-threads, law: associativity, effects: [mvar, threads], expect: proved}
  - {name: associativity-threads-output, law: associativity, effects: [threads, output], expect: proved}
