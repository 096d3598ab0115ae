# The table of laws against effects in notes/laws.md, for the mfix variant. A note covers its group.
#
# So that this folder checks quickly, an unrefuted cell gets only a few tests, and a refuted one a seed that is known
# to find a counterexample early. `mfix laws` and `mfix refute` search in earnest.
scenarios:
  - {name: purity-pure, law: purity, effects: [], tests: 300, expect: unrefuted,
     note: "Without effects in its body, Mfix is fix."}
  - {name: purity-state, law: purity, effects: [state], tests: 300, expect: unrefuted}
  - {name: purity-nondeterminism, law: purity, effects: [nondeterminism], tests: 300, expect: unrefuted}
  - {name: purity-exceptions, law: purity, effects: [exceptions], tests: 300, expect: unrefuted}
  - {name: purity-threads, law: purity, effects: [threads], tests: 300, expect: unrefuted}
  - {name: purity-continuations, law: purity, effects: [continuations], tests: 300, expect: unrefuted}
  - {name: purity-output, law: purity, effects: [output], tests: 300, expect: unrefuted}
  - {name: purity-reader, law: purity, effects: [reader], tests: 300, expect: unrefuted}
  - {name: purity-mvar, law: purity, effects: [mvar], tests: 300, expect: unrefuted}
  - {name: purity-delimited, law: purity, effects: [delimited], tests: 300, expect: unrefuted}
  - {name: purity-state-exceptions, law: purity, effects: [state, exceptions], tests: 300, expect: unrefuted}
  - {name: purity-state-threads, law: purity, effects: [state, threads], tests: 300, expect: unrefuted}
  - {name: purity-state-continuations, law: purity, effects: [state, continuations], tests: 300, expect: unrefuted}
  - {name: purity-mvar-threads, law: purity, effects: [mvar, threads], tests: 300, expect: unrefuted}

  - {name: constant-pure, law: constant, effects: [], tests: 300, expect: unrefuted,
     note: "A body that ignores x runs once, as it would alone."}
  - {name: constant-state, law: constant, effects: [state], tests: 300, expect: unrefuted}
  - {name: constant-nondeterminism, law: constant, effects: [nondeterminism], tests: 300, expect: unrefuted}
  - {name: constant-exceptions, law: constant, effects: [exceptions], tests: 300, expect: unrefuted}
  - {name: constant-threads, law: constant, effects: [threads], tests: 300, expect: unrefuted}
  - {name: constant-continuations, law: constant, effects: [continuations], tests: 300, expect: unrefuted}
  - {name: constant-output, law: constant, effects: [output], tests: 300, expect: unrefuted}
  - {name: constant-reader, law: constant, effects: [reader], tests: 300, expect: unrefuted}
  - {name: constant-mvar, law: constant, effects: [mvar], tests: 300, expect: unrefuted}
  - {name: constant-delimited, law: constant, effects: [delimited], tests: 300, expect: unrefuted}
  - {name: constant-state-exceptions, law: constant, effects: [state, exceptions], tests: 300, expect: unrefuted}
  - {name: constant-state-threads, law: constant, effects: [state, threads], tests: 300, expect: unrefuted}
  - {name: constant-state-continuations, law: constant, effects: [state, continuations], tests: 300, expect: unrefuted}
  - {name: constant-mvar-threads, law: constant, effects: [mvar, threads], tests: 300, expect: unrefuted}

  - {name: left-shrinking-pure, law: left-shrinking, effects: [], tests: 300, expect: unrefuted,
     note: "A first step that ignores x may move out of the loop, unless a continuation can run it again."}
  - {name: left-shrinking-state, law: left-shrinking, effects: [state], tests: 300, expect: unrefuted}
  - {name: left-shrinking-nondeterminism, law: left-shrinking, effects: [nondeterminism], tests: 300, expect: unrefuted}
  - {name: left-shrinking-exceptions, law: left-shrinking, effects: [exceptions], tests: 300, expect: unrefuted}
  - {name: left-shrinking-threads, law: left-shrinking, effects: [threads], tests: 300, expect: unrefuted}
  - {name: left-shrinking-continuations, law: left-shrinking, effects: [continuations], seed: 10, tests: 20000, expect: refuted}
  - {name: left-shrinking-output, law: left-shrinking, effects: [output], tests: 300, expect: unrefuted}
  - {name: left-shrinking-reader, law: left-shrinking, effects: [reader], tests: 300, expect: unrefuted}
  - {name: left-shrinking-mvar, law: left-shrinking, effects: [mvar], tests: 300, expect: unrefuted}
  - {name: left-shrinking-delimited, law: left-shrinking, effects: [delimited], seed: 169, tests: 20000, expect: refuted}
  - {name: left-shrinking-state-exceptions, law: left-shrinking, effects: [state, exceptions], tests: 300, expect: unrefuted}
  - {name: left-shrinking-state-threads, law: left-shrinking, effects: [state, threads], tests: 300, expect: unrefuted}
  - {name: left-shrinking-state-continuations, law: left-shrinking, effects: [state, continuations], seed: 10, tests: 20000, expect: refuted}
  - {name: left-shrinking-mvar-threads, law: left-shrinking, effects: [mvar, threads], tests: 300, expect: unrefuted}

  - {name: nesting-pure, law: nesting, effects: [], tests: 300, expect: unrefuted,
     note: "Two recursion variables for one value may be merged."}
  - {name: nesting-state, law: nesting, effects: [state], tests: 300, expect: unrefuted}
  - {name: nesting-nondeterminism, law: nesting, effects: [nondeterminism], tests: 300, expect: unrefuted}
  - {name: nesting-exceptions, law: nesting, effects: [exceptions], tests: 300, expect: unrefuted}
  - {name: nesting-threads, law: nesting, effects: [threads], tests: 300, expect: unrefuted}
  - {name: nesting-continuations, law: nesting, effects: [continuations], tests: 300, expect: unrefuted}
  - {name: nesting-output, law: nesting, effects: [output], tests: 300, expect: unrefuted}
  - {name: nesting-reader, law: nesting, effects: [reader], tests: 300, expect: unrefuted}
  - {name: nesting-mvar, law: nesting, effects: [mvar], tests: 300, expect: unrefuted}
  - {name: nesting-delimited, law: nesting, effects: [delimited], tests: 300, expect: unrefuted}
  - {name: nesting-state-exceptions, law: nesting, effects: [state, exceptions], tests: 300, expect: unrefuted}
  - {name: nesting-state-threads, law: nesting, effects: [state, threads], tests: 300, expect: unrefuted}
  - {name: nesting-state-continuations, law: nesting, effects: [state, continuations], tests: 300, expect: unrefuted}
  - {name: nesting-mvar-threads, law: nesting, effects: [mvar, threads], tests: 300, expect: unrefuted}

  - {name: sliding-pure, law: sliding, effects: [], tests: 300, expect: unrefuted,
     note: "A pure function may move round the loop."}
  - {name: sliding-state, law: sliding, effects: [state], tests: 300, expect: unrefuted}
  - {name: sliding-nondeterminism, law: sliding, effects: [nondeterminism], tests: 300, expect: unrefuted}
  - {name: sliding-exceptions, law: sliding, effects: [exceptions], tests: 300, expect: unrefuted}
  - {name: sliding-threads, law: sliding, effects: [threads], tests: 300, expect: unrefuted}
  - {name: sliding-continuations, law: sliding, effects: [continuations], tests: 300, expect: unrefuted}
  - {name: sliding-output, law: sliding, effects: [output], tests: 300, expect: unrefuted}
  - {name: sliding-reader, law: sliding, effects: [reader], tests: 300, expect: unrefuted}
  - {name: sliding-mvar, law: sliding, effects: [mvar], tests: 300, expect: unrefuted}
  - {name: sliding-delimited, law: sliding, effects: [delimited], tests: 300, expect: unrefuted}
  - {name: sliding-state-exceptions, law: sliding, effects: [state, exceptions], tests: 300, expect: unrefuted}
  - {name: sliding-state-threads, law: sliding, effects: [state, threads], tests: 300, expect: unrefuted}
  - {name: sliding-state-continuations, law: sliding, effects: [state, continuations], tests: 300, expect: unrefuted}
  - {name: sliding-mvar-threads, law: sliding, effects: [mvar, threads], tests: 300, expect: unrefuted}

  - {name: right-shrinking-pure, law: right-shrinking, effects: [], seed: 0, tests: 20000, expect: refuted,
     note: "Moving a last step out of the loop resolves x sooner, which shows even without effects."}
  - {name: right-shrinking-state, law: right-shrinking, effects: [state], seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-nondeterminism, law: right-shrinking, effects: [nondeterminism], seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-exceptions, law: right-shrinking, effects: [exceptions], seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-threads, law: right-shrinking, effects: [threads], seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-continuations, law: right-shrinking, effects: [continuations], seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-output, law: right-shrinking, effects: [output], seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-reader, law: right-shrinking, effects: [reader], seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-mvar, law: right-shrinking, effects: [mvar], seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-delimited, law: right-shrinking, effects: [delimited], seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-state-exceptions, law: right-shrinking, effects: [state, exceptions], seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-state-threads, law: right-shrinking, effects: [state, threads], seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-state-continuations, law: right-shrinking, effects: [state, continuations], seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-mvar-threads, law: right-shrinking, effects: [mvar, threads], seed: 0, tests: 20000, expect: refuted}

  - {name: unfolding-pure, law: unfolding, effects: [], tests: 300, expect: unrefuted,
     note: "Unfolding runs the body's effects again when x is used."}
  - {name: unfolding-state, law: unfolding, effects: [state], seed: 16, tests: 20000, expect: refuted}
  - {name: unfolding-nondeterminism, law: unfolding, effects: [nondeterminism], seed: 0, tests: 20000, expect: refuted}
  - {name: unfolding-exceptions, law: unfolding, effects: [exceptions], tests: 300, expect: unrefuted}
  - {name: unfolding-threads, law: unfolding, effects: [threads], tests: 300, expect: unrefuted}
  - {name: unfolding-continuations, law: unfolding, effects: [continuations], seed: 36, tests: 20000, expect: refuted}
  - {name: unfolding-output, law: unfolding, effects: [output], seed: 0, tests: 20000, expect: refuted}
  - {name: unfolding-reader, law: unfolding, effects: [reader], seed: 1, tests: 20000, expect: refuted}
  - {name: unfolding-mvar, law: unfolding, effects: [mvar], seed: 0, tests: 20000, expect: refuted}
  - {name: unfolding-delimited, law: unfolding, effects: [delimited], seed: 0, tests: 20000, expect: refuted}
  - {name: unfolding-state-exceptions, law: unfolding, effects: [state, exceptions], seed: 11, tests: 20000, expect: refuted}
  - {name: unfolding-state-threads, law: unfolding, effects: [state, threads], seed: 2, tests: 20000, expect: refuted}
  - {name: unfolding-state-continuations, law: unfolding, effects: [state, continuations], seed: 24, tests: 20000, expect: refuted}
  - {name: unfolding-mvar-threads, law: unfolding, effects: [mvar, threads], seed: 0, tests: 20000, expect: refuted}

  - {name: left-unit-pure, law: left-unit, effects: [], tests: 300, expect: unrefuted,
     note: "The first monad law."}
  - {name: left-unit-state, law: left-unit, effects: [state], tests: 300, expect: unrefuted}
  - {name: left-unit-nondeterminism, law: left-unit, effects: [nondeterminism], tests: 300, expect: unrefuted}
  - {name: left-unit-exceptions, law: left-unit, effects: [exceptions], tests: 300, expect: unrefuted}
  - {name: left-unit-threads, law: left-unit, effects: [threads], tests: 300, expect: unrefuted}
  - {name: left-unit-continuations, law: left-unit, effects: [continuations], tests: 300, expect: unrefuted}
  - {name: left-unit-output, law: left-unit, effects: [output], tests: 300, expect: unrefuted}
  - {name: left-unit-reader, law: left-unit, effects: [reader], tests: 300, expect: unrefuted}
  - {name: left-unit-mvar, law: left-unit, effects: [mvar], tests: 300, expect: unrefuted}
  - {name: left-unit-delimited, law: left-unit, effects: [delimited], tests: 300, expect: unrefuted}
  - {name: left-unit-state-exceptions, law: left-unit, effects: [state, exceptions], tests: 300, expect: unrefuted}
  - {name: left-unit-state-threads, law: left-unit, effects: [state, threads], tests: 300, expect: unrefuted}
  - {name: left-unit-state-continuations, law: left-unit, effects: [state, continuations], tests: 300, expect: unrefuted}
  - {name: left-unit-mvar-threads, law: left-unit, effects: [mvar, threads], tests: 300, expect: unrefuted}

  - {name: right-unit-pure, law: right-unit, effects: [], tests: 300, expect: unrefuted,
     note: "The second monad law."}
  - {name: right-unit-state, law: right-unit, effects: [state], tests: 300, expect: unrefuted}
  - {name: right-unit-nondeterminism, law: right-unit, effects: [nondeterminism], tests: 300, expect: unrefuted}
  - {name: right-unit-exceptions, law: right-unit, effects: [exceptions], tests: 300, expect: unrefuted}
  - {name: right-unit-threads, law: right-unit, effects: [threads], tests: 300, expect: unrefuted}
  - {name: right-unit-continuations, law: right-unit, effects: [continuations], tests: 300, expect: unrefuted}
  - {name: right-unit-output, law: right-unit, effects: [output], tests: 300, expect: unrefuted}
  - {name: right-unit-reader, law: right-unit, effects: [reader], tests: 300, expect: unrefuted}
  - {name: right-unit-mvar, law: right-unit, effects: [mvar], tests: 300, expect: unrefuted}
  - {name: right-unit-delimited, law: right-unit, effects: [delimited], tests: 300, expect: unrefuted}
  - {name: right-unit-state-exceptions, law: right-unit, effects: [state, exceptions], tests: 300, expect: unrefuted}
  - {name: right-unit-state-threads, law: right-unit, effects: [state, threads], tests: 300, expect: unrefuted}
  - {name: right-unit-state-continuations, law: right-unit, effects: [state, continuations], tests: 300, expect: unrefuted}
  - {name: right-unit-mvar-threads, law: right-unit, effects: [mvar, threads], tests: 300, expect: unrefuted}

  - {name: associativity-pure, law: associativity, effects: [], tests: 300, expect: unrefuted,
     note: "The third monad law."}
  - {name: associativity-state, law: associativity, effects: [state], tests: 300, expect: unrefuted}
  - {name: associativity-nondeterminism, law: associativity, effects: [nondeterminism], tests: 300, expect: unrefuted}
  - {name: associativity-exceptions, law: associativity, effects: [exceptions], tests: 300, expect: unrefuted}
  - {name: associativity-threads, law: associativity, effects: [threads], tests: 300, expect: unrefuted}
  - {name: associativity-continuations, law: associativity, effects: [continuations], tests: 300, expect: unrefuted}
  - {name: associativity-output, law: associativity, effects: [output], tests: 300, expect: unrefuted}
  - {name: associativity-reader, law: associativity, effects: [reader], tests: 300, expect: unrefuted}
  - {name: associativity-mvar, law: associativity, effects: [mvar], tests: 300, expect: unrefuted}
  - {name: associativity-delimited, law: associativity, effects: [delimited], tests: 300, expect: unrefuted}
  - {name: associativity-state-exceptions, law: associativity, effects: [state, exceptions], tests: 300, expect: unrefuted}
  - {name: associativity-state-threads, law: associativity, effects: [state, threads], tests: 300, expect: unrefuted}
  - {name: associativity-state-continuations, law: associativity, effects: [state, continuations], tests: 300, expect: unrefuted}
  - {name: associativity-mvar-threads, law: associativity, effects: [mvar, threads], tests: 300, expect: unrefuted}
