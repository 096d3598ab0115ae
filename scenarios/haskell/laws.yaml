# The laws of MonadFix for some Haskell monads.
scenarios:
  - {name: too-strict-purity, law: purity, monad: TooStrict.hs, expect: refuted,
     note: "With no tilde, mfix needs its result before it can start."}
  - {name: lazy-state-sliding, law: strong-sliding, monad: Transformers.hs, type: State Int, tests: 5000, expect: unrefuted,
     note: "A bind that forces nothing lets even a lazy function slide."}
  - {name: state-over-maybe-sliding, law: strong-sliding, monad: Transformers.hs, type: StateT Int Maybe, expect: refuted,
     note: "Maybe must know whether the body succeeds."}
  - {name: state-over-maybe-strict-sliding, law: strict-sliding, monad: Transformers.hs, type: StateT Int Maybe, tests: 5000,
     expect: unrefuted}
