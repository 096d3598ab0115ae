# Laws under the other meanings of recursion.
#
# So that this folder checks quickly, an unrefuted cell gets only a few tests, and a refuted one a seed that is known
# to find a counterexample early. `mfix laws` and `mfix refute` search in earnest.
scenarios:
  - {name: purity-exceptions-lazy, law: purity, effects: [exceptions], recursion: lazy, tests: 300, expect: unrefuted,
     note: "This and the next four are Erkök's row for exceptions (Value Recursion in Monadic Computations, p. 56)."}
  - {name: left-shrinking-exceptions-lazy, law: left-shrinking, effects: [exceptions], recursion: lazy, tests: 300, expect: unrefuted}
  - {name: nesting-exceptions-lazy, law: nesting, effects: [exceptions], recursion: lazy, tests: 300, expect: unrefuted}
  - {name: sliding-exceptions-lazy, law: sliding, effects: [exceptions], recursion: lazy, seed: 2, tests: 20000, expect: refuted}
  - {name: right-shrinking-exceptions-lazy, law: right-shrinking, effects: [exceptions], recursion: lazy, seed: 0, tests: 20000, expect: refuted}

  - {name: purity-nondeterminism-lazy, law: purity, effects: [nondeterminism], recursion: lazy, tests: 300, expect: unrefuted,
     note: "This and the next four are Erkök's row for lists (Value Recursion in Monadic Computations, p. 56)."}
  - {name: left-shrinking-nondeterminism-lazy, law: left-shrinking, effects: [nondeterminism], recursion: lazy, tests: 300, expect: unrefuted}
  - {name: nesting-nondeterminism-lazy, law: nesting, effects: [nondeterminism], recursion: lazy, tests: 300, expect: unrefuted}
  - {name: sliding-nondeterminism-lazy, law: sliding, effects: [nondeterminism], recursion: lazy, seed: 2, tests: 20000, expect: refuted}
  - {name: right-shrinking-nondeterminism-lazy, law: right-shrinking, effects: [nondeterminism], recursion: lazy, seed: 0, tests: 20000, expect: refuted}

  - {name: purity-state-lazy, law: purity, effects: [state], recursion: lazy, tests: 300, expect: unrefuted,
     note: "This and the next four are Erkök's row for IO (Value Recursion in Monadic Computations, p. 56)."}
  - {name: left-shrinking-state-lazy, law: left-shrinking, effects: [state], recursion: lazy, tests: 300, expect: unrefuted}
  - {name: nesting-state-lazy, law: nesting, effects: [state], recursion: lazy, tests: 300, expect: unrefuted}
  - {name: sliding-state-lazy, law: sliding, effects: [state], recursion: lazy, seed: 0, tests: 20000, expect: refuted}
  - {name: right-shrinking-state-lazy, law: right-shrinking, effects: [state], recursion: lazy, seed: 0, tests: 20000, expect: refuted}

  - {name: left-shrinking-continuations-letrec, law: left-shrinking, effects: [continuations], recursion: letrec, seed: 6, tests: 20000, expect: refuted,
     note: "Backpatching does not save left-shrinking from continuations."}

  - {name: unfolding-state-unfold, law: unfolding, effects: [state], recursion: unfold, tests: 300, expect: unrefuted,
     note: "Unfolding is what this variant does, so it survives state here."}

  - {name: left-shrinking-state-unfold, law: left-shrinking, effects: [state], recursion: unfold, seed: 1, tests: 20000, expect: refuted,
     note: "The price is that each use of x repeats the effects of the body."}
