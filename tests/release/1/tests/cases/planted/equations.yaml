# Each module here is a shipped one with a planted bug. An equation that the true module satisfies must catch it.
scenarios:
  - name: sticky-handler-is-caught
    law: &sticky-handler handle fail a = a
    effects: [sticky-handler.yaml]
    expect: refuted
  - {name: sticky-handler-control, law: *sticky-handler, effects: [exceptions], tests: 3000, expect: unrefuted}

  - name: handler-after-success-is-caught
    law: &handler-after-success handle (ret v) a = ret v
    effects: [handler-after-success.yaml]
    expect: refuted
  - {name: handler-after-success-control, law: *handler-after-success, effects: [exceptions], tests: 3000, expect: unrefuted}

  - name: fail-skips-handlers-is-caught
    law: &fail-skips-handlers handle (do x <- fail; f x) a = a
    effects: [fail-skips-handlers.yaml]
    expect: refuted
  - {name: fail-skips-handlers-control, law: *fail-skips-handlers, effects: [exceptions], tests: 3000, expect: unrefuted}

  - name: throw-keeps-context-is-caught
    law: &throw-keeps-context callcc k. handle (throw k a) b = a
    effects: [throw-keeps-context.yaml, exceptions]
    expect: refuted
  - {name: throw-keeps-context-control, law: *throw-keeps-context, effects: [continuations, exceptions], tests: 3000, expect: unrefuted}

  - name: set-does-not-write-is-caught
    law: &set-does-not-write do set r v; get r = do set r v; ret v
    effects: [set-does-not-write.yaml]
    expect: refuted
  - {name: set-does-not-write-control, law: *set-does-not-write, effects: [state], tests: 3000, expect: unrefuted}

  - name: get-empties-is-caught
    law: &get-empties do get r; get r = get r
    effects: [get-empties.yaml]
    expect: refuted
  - {name: get-empties-control, law: *get-empties, effects: [state], tests: 3000, expect: unrefuted}

  - name: or-goes-left-is-caught
    law: &or-goes-left a or b = b or a
    effects: [or-goes-left.yaml]
    expect: refuted
  - {name: or-goes-left-control, law: *or-goes-left, effects: [nondeterminism], tests: 3000, expect: unrefuted}

  - name: spawn-drops-child-is-caught
    law: &spawn-drops-child do r <- new v; spawn (set r w) (get r) = ret v or ret w
    effects: [spawn-drops-child.yaml, state, nondeterminism]
    expect: refuted
  - {name: spawn-drops-child-control, law: *spawn-drops-child, effects: [threads, state, nondeterminism], tests: 3000, expect: unrefuted}

  - name: spawn-sequences-child-is-caught
    law: &spawn-sequences-child spawn a (spawn b c) = spawn b (spawn a c)
    effects: [spawn-sequences-child.yaml, output]
    expect: refuted
  - {name: spawn-sequences-child-control, law: *spawn-sequences-child, effects: [threads, output], tests: 3000, expect: unrefuted}

  - name: print-twice-is-caught
    law: &print-twice do print "a"; print "b" = print "ab"
    effects: [print-twice.yaml]
    expect: refuted
  - {name: print-twice-control, law: *print-twice, effects: [output], tests: 3000, expect: unrefuted}
