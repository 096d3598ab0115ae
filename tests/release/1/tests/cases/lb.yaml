# The rules of the target calculus, one or two cases for each.
scenarios:
  - name: operators
    language: lb
    program: |
      (1 + 2 * 3 - 4 / 2) mod 3 - -1
    expect: [done 3]

  - name: comparisons
    language: lb
    program: |
      1 < 2 && 2 <= 2 && 3 > 2 and 3 >= 3 && 1 <> 2 && (true = not false)
    expect: [done true]

  - name: short-circuit
    language: lb
    program: |
      true || 1 / 0 = 0
    expect: [done true]

  - name: by-value
    language: lb
    program: |
      (fun x -> 1) (1 / 0)
    expect: [trap]

  - name: let-is-strict
    language: lb
    program: |
      let x = 1 / 0 in 1
    expect: [trap]

  - name: fields-are-strict
    language: lb
    program: |
      {a = 1; b = 1 / 0}.a
    expect: [trap]

  - name: spellings
    language: lb
    program: |
      (λx. \y. ⟨a = x - y⟩) 5 3
    expect: ["done {a = 2}"]

  - name: result-is-main
    language: lb
    program: |
      let main = 1
      let other = 2
    expect: [done 1]

  - name: result-is-the-last-definition
    language: lb
    program: |
      let a = 1
      let b = a + 1
    expect: [done 2]

  - name: shadowing
    language: lb
    program: |
      let x = 1 in (let x = x + 1 in x) * 10 + x
    expect: [done 21]

  - name: names-of-the-library
    language: lb
    program: |
      let select = 1 in let ret = {Record = select} in let do = ret.Record in do
    expect: [done 1]

  - name: record-is-shown
    language: lb
    program: |
      {b = {}; a = {f = fun x -> x; n = -1; t = true}}
    expect: ["done {a = {f = <function>; n = -1; t = true}; b = {}}"]

  - name: fields-in-any-order
    language: lb
    program: |
      (if true then {a = 1; b = 2} else {b = 3; a = 4}).b
    expect: [done 2]

  - name: record-type-from-a-later-use
    language: lb
    program: |
      let f r = r.a.b + r.c in f {a = {b = 1}; c = 2; d = true}
    expect: [done 3]

  - name: record-type-from-selections
    language: lb
    program: |
      let f r = r.a.b + r.a.c in 0
    expect: [done 0]

  - name: missing-field
    language: lb
    program: |
      {a = 1}.b
    expect: [ill-typed]

  - name: missing-field-of-a-parameter
    language: lb
    program: |
      (fun r -> r.b) {a = 1}
    expect: [ill-typed]

  - name: one-field-at-two-types
    language: lb
    program: |
      fun r -> if r.a then r.a + 1 else 0
    expect: [ill-typed]

  - name: record-that-contains-itself
    language: lb
    program: |
      fun r -> if true then r else r.a
    expect: [ill-typed]

  - name: self-application
    language: lb
    program: |
      fun x -> x x
    expect: [ill-typed]

  - name: no-polymorphism
    language: lb
    program: |
      let id x = x in if id true then id 1 else 0
    expect: [ill-typed]

  - name: functions-are-not-compared
    language: lb
    program: |
      (fun x -> x) = (fun x -> x)
    expect: [ill-typed]

  - name: rec-function
    language: lb
    program: |
      let rec fact n = if n = 0 then 1 else n * fact (n - 1) in fact 5
    expect: [done 120]

  - name: rec-mutual
    language: lb
    program: |
      let rec even n = n = 0 or odd (n - 1) and odd n = n > 0 and even (n - 1) in odd 7
    expect: [done true]

  - name: rec-many
    language: lb
    program: |
      let rec f0 n = f1 (n + 1)
      and f1 n = f2 (n + 1)
      and f2 n = f3 (n + 1)
      and f3 n = f4 (n + 1)
      and f4 n = f5 (n + 1)
      and f5 n = f6 (n + 1)
      and f6 n = f7 (n + 1)
      and f7 n = f8 (n + 1)
      and f8 n = f9 (n + 1)
      and f9 n = n
      in f0 0
    expect: [done 9]

  - name: rec-record
    language: lb
    program: |
      let rec o = {n = 4; twice = fun u -> 2 * o.n} in o.twice {}
    expect: [done 8]

  - name: rec-immediate
    language: lb
    program: |
      let rec x = x + 1 in x
    expect: [ill-typed]

  - name: rec-variable
    language: lb
    program: |
      let rec x = x in 1
    expect: [ill-typed]

  - name: rec-earlier-binding
    language: lb
    program: |
      let rec x = 1 and y = x + 1 in y
    expect: [ill-typed]

  - name: rec-loop
    language: lb
    program: |
      let rec f x = f x in f 0 + 1
    expect: [diverge]

  - name: rec-indirect
    language: lb
    program: |
      let rec x = (let rec f u = g u and g u = x in f 0) + 1 in x
    expect: [ill-typed]

  - name: rec-unreached-binding
    language: lb
    program: |
      let rec x = (let rec f u = 1 and g u = x in f 0) + 1 in x
    expect: [done 2]

  - name: appvar-delayed
    language: lb
    program: |
      let step self n = if n = 0 then 0 else 2 + self (n - 1) in let rec f = step f in f 4
    expect: [done 8]

  - name: appvar-unused
    language: lb
    program: |
      let rec x = (fun y -> 7) x in x
    expect: [done 7]

  - name: appvar-strict
    language: lb
    program: |
      let rec x = (fun y -> y + 1) x in x
    expect: [ill-typed]

  - name: appvar-curried
    language: lb
    program: |
      let k a b n = if n = 0 then 1 else a 0 + b 0 in let rec f = k f f in f 1
    expect: [done 2]

  - name: appvar-one-argument-too-many
    language: lb
    program: |
      let k a b = a + b in let rec x = k x 1 in x
    expect: [ill-typed]

  - name: app-evaluates-its-argument
    language: lb
    program: |
      let rec x = (fun y -> 7) (x + 1) in x
    expect: [ill-typed]

  - name: app-delayed-argument
    language: lb
    program: |
      let delay g n = g n in let rec f = delay (fun n -> if n = 0 then 3 else f 0) in f 1
    expect: [done 3]

  - name: app-called-argument
    language: lb
    program: |
      let call g = g 0 in let rec x = call (fun n -> x + 1) in x
    expect: [ill-typed]

  - name: let-delayed
    language: lb
    program: |
      let rec f = let g n = f n in fun n -> if n = 0 then 5 else g 0 in f 1
    expect: [done 5]

  - name: let-called
    language: lb
    program: |
      let rec x = let g n = x + n in g 0 in x
    expect: [ill-typed]

  - name: let-of-a-variable-is-immediate
    language: lb
    program: |
      let rec f = let g = f in fun n -> g n in 0
    expect: [ill-typed]

  - name: if-takes-the-worse-branch
    language: lb
    program: |
      let rec x = (if true then fun y -> 1 else fun y -> y) x in x
    expect: [ill-typed]

  - name: degree-flows-into-a-parameter
    language: lb
    program: |
      let fix step = let rec f = step f in f in fix (fun f n -> if n = 0 then 1 else f 0) 1
    expect: [done 1]

  - name: strict-function-flows-into-a-parameter
    language: lb
    program: |
      let fix step = let rec f = step f in f in fix (fun x -> x + 1)
    expect: [ill-typed]

  - name: written-degree
    language: lb
    program: |
      (fun x y -> x + y : int -1-> int -0-> int) 1 2
    expect: [done 3]

  - name: written-degree-may-be-lower
    language: lb
    program: |
      (fun x -> 1 : int -0-> int) 2
    expect: [done 1]

  - name: written-degree-is-kept
    language: lb
    program: |
      let k : int -0-> int = fun y -> 1 in let rec x = k x in x
    expect: [ill-typed]

  - name: written-degree-too-high
    language: lb
    program: |
      (fun x y -> x + y : int -2-> int -> int)
    expect: [ill-typed]

  - name: written-degrees-differ
    language: lb
    program: |
      fun (f : int -1-> int) -> (f : int -inf-> int)
    expect: [ill-typed]
