# A value that needs itself is `diverge`, and is found in a few steps.
scenarios:
  - {name: an-operand, program: ret (fix n. n + 1), max-steps: 200, expect: [diverge]}
  - {name: a-pattern, program: "ret (fix r. case r of { (a, b) -> (b, 1) })", max-steps: 200, expect: [diverge]}
  - {name: a-condition, program: ret (fix b. if b then false else true), max-steps: 200, expect: [diverge]}
  - {name: a-field, program: "ret (fix p. (snd p + 1, fst p + 1))", max-steps: 200, expect: [diverge]}
  - {name: a-call, program: 'ret ((fix f. \n. 1 + f n) 3)', max-steps: 200, expect: [diverge]}
  - {name: two-definitions, program: def a = b + 1  def b = a * 2  def main = ret a, max-steps: 200, expect: [diverge]}
  - {name: a-lazy-knot, program: Mfix x. do n <- x; ret (n + 1), recursion: lazy, max-steps: 200, expect: [diverge]}
  - {name: beside-another-branch, program: ret 1 or ret (fix n. n + 1), max-steps: 200, expect: [done 1, diverge]}

  - name: one-field-may-need-another
    program: ret (fst (fix p. (snd p + 1, 2)))
    expect: [done 3]
  - name: deep-recursion-is-no-black-hole
    program: ret ((fix f. \n. if n == 0 then 0 else 1 + f (n - 1)) 50000)
    expect: [done 50000]
