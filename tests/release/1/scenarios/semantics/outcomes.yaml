# What counts as an outcome.
scenarios:
  - name: a-loop-hides-nothing
    note: One branch comes back to a configuration it has been in, which is `diverge`. The other is still found.
    program: fix x. x or ret 1
    expect: [done 1, diverge]

  - name: schedules-need-not-be-fair
    note: The parent waits for the child, which may never get a turn.
    program: do r <- new false; spawn (set r true) (fix wait. do b <- get r; if b then ret 1 else wait)
    expect: [done 1, diverge]

  - name: output-tells-outcomes-apart
    note: The two schedules give the same value but print in different orders.
    program: spawn (print "a") (print "b")
    expect:
      - {outcome: done (), output: ab}
      - {outcome: done (), output: ba}

  - name: showing-the-result-forces-it
    note: The program returns without dividing, but the quotient is needed to show the outcome.
    program: ret (1, 1 / 0)
    expect: [trap]

  - name: wrong-needs-an-untyped-program
    note: With the type checker off, a type error is met at run time.
    untyped: true
    program: ret (1 + true)
    expect: [wrong]
