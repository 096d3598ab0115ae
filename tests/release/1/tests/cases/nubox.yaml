# Each rule of the calculus of names and necessity.
scenarios:
  # The basic language
  - name: arithmetic
    language: nubox
    program: "(1 + 2 * 3 - 8 / 2 % 3, -7 div 2 + ~1)"
    expect: ["done (6, -4)"]
  - name: booleans
    language: nubox
    program: "(not (1 < 2) || 2 >= 2 && true <> false, false andalso 1 / 0 = 0)"
    expect: ["done (true, false)"]
  - name: pairs
    language: nubox
    program: "let val (a, b) = ⟨1, (2, ())⟩ in (snd b, a + #1 b) end"
    expect: ["done ((), 3)"]
  - name: functions-are-not-shown
    language: nubox
    program: "(fn x => x, (nu X : int. 1, Fn p => 1))"
    expect: ["done (<function>, (<function>, <function>))"]
  - name: the-last-declaration-is-the-result
    language: nubox
    program: "fun fact n = if n = 0 then 1 else n * fact (n - 1) val a = fact 5"
    expect: [done 120]
  - name: a-term-binds-it
    language: nubox
    program: "1 + 1; it * 3;"
    expect: [done 6]
  - name: division-by-zero
    language: nubox
    program: "1 mod 0"
    expect: [trap]
  - name: overflow
    language: nubox
    program: "9223372036854775807 + 1"
    expect: [trap]
  - name: call-by-value
    language: nubox
    program: "(fn x => 1) (1 / 0)"
    expect: [trap]
  - name: loop
    language: nubox
    program: "fun f x = f x; f 0"
    expect: [diverge]
  - name: loop-that-chooses-names
    language: nubox
    program: "fun f [p] (e : box{p} int) : int = new X : int in f [X] (box X); f [] (box 1)"
    expect: [diverge]
  - name: deep-recursion
    language: nubox
    program: "fun sum n = if n = 0 then 0 else n + sum (n - 1); sum 100000"
    expect: [done 5000050000]
  - name: functions-cannot-be-compared
    language: nubox
    program: "(fn x => x) = (fn x => x)"
    expect: [ill-typed]
  - name: no-infinite-types
    language: nubox
    program: "fn x => x x"
    expect: [ill-typed]
  - name: unknown-variable
    language: nubox
    program: "y"
    expect: [ill-typed]

  # Box
  - name: code-is-not-evaluated
    language: nubox
    program: "box (1 / 0)"
    expect: [done box (1 / 0)]
  - name: code-is-spliced
    language: nubox
    program: "let box u = box (1 + 2) in (u, box (u * u)) end"
    expect: ["done (3, box ((1 + 2) * (1 + 2)))"]
  - name: code-in-code
    language: nubox
    program: "let box u = box 1 in box (box u) end"
    expect: [done box (box 1)]
  - name: no-value-variable-in-code
    language: nubox
    program: "fn x => box x"
    expect: [ill-typed]
  - name: let-box-needs-code
    language: nubox
    program: "let box u = 1 in u end"
    expect: [ill-typed]
  - name: shared-code-stays-small
    language: nubox
    program: |
      fun double (e : box int) n = if n = 0 then e else let box u = e in double (box (u + u)) (n - 1) end;
      case double (box 1) 200 of box ((a : int[]) + (b : int[])) => 1 else 0
    expect: [done 1]

  # Names and substitutions
  - name: nubox-polynomial
    language: nubox
    program: |
      choose (nu X : int. choose (nu Y : int.
        let box u = box (X * X * X + 3 * X * X * Y + 3 * X * Y * Y + Y * Y * Y)
        in <X -> 1, Y -> 2> u end))
    expect: [done 27]
  - name: nubox-name-may-not-escape
    language: nubox
    program: "choose (nu X : int. box (X + 1))"
    expect: [ill-typed]
  - name: no-escape-in-a-function
    language: nubox
    program: "choose (nu X : int. fn y => X + y)"
    expect: [ill-typed]
  - name: no-escape-in-an-argument-type
    language: nubox
    program: "choose (nu X : int. fn (e : box{X} int) => 1)"
    expect: [ill-typed]
  - name: no-escape-into-an-inferred-type
    language: nubox
    program: "fn f => choose (nu X : int. f (box X) + 1)"
    expect: [ill-typed]
  - name: a-name-has-no-value
    language: nubox
    program: "name X : int; X"
    expect: [ill-typed]
  - name: every-name-needs-a-meaning
    language: nubox
    program: "name X : int; name Y : int; let box u = box (X + Y) in <X -> 1> u end"
    expect: [ill-typed]
  - name: a-meaning-has-the-type-of-its-name
    language: nubox
    program: "name X : int; name Y : int; let box u = box X in <X -> true> u end"
    expect: [ill-typed]
  - name: only-names-are-substituted-for
    language: nubox
    program: "let box u = box 1 in fn x => <x -> 1> u end"
    expect: [ill-typed]
  - name: substitution-is-simultaneous
    language: nubox
    program: "name X : int; name Y : int; let box u = box (X - Y) in box (<X -> Y, Y -> X> u) end"
    expect: [done box (Y - X)]
  - name: substitution-stops-at-a-box
    language: nubox
    program: "name X : int; name Y : int; let box u = box (X, box X) in <X -> 1> u end"
    expect: ["done (1, box X)"]
  - name: substitution-is-by-name
    language: nubox
    program: "name X : int; name Y : int; let box u = box 1 in <X -> 1 / 0> u end"
    expect: [done 1]
  - name: substitutions-compose
    language: nubox
    program: "name X : int; name Y : int; let box u = box (let box v = box (X + Y) in <X -> Y * 2> v end) in (<Y -> 5> u, box (<Y -> 5> u)) end"
    expect: ["done (15, box (let box v = box (X + Y) in <X -> 5 * 2, Y -> 5> v end))"]
  - name: substitution-does-not-capture
    language: nubox
    program: "name X : int; name Y : int; let box u = box (fn x => x + X) in box (fn x => <X -> x> u) end"
    expect: [done box (fn x => fn x1 => x1 + x)]
  - name: a-name-of-function-type
    language: nubox
    program: "new F : int -> int in let box u = box (F (F 1)) in <F -> fn x => x + 10> u end"
    expect: [done 21]
  - name: each-choice-is-fresh
    language: nubox
    program: |
      fun f [p] (e : box{p} int) (n : int) : int =
        if n = 0 then 0 else new X : int in
          (case let box u = e in (box u : box{p, X} int) end of box X => 100 else 1) + f [X] (box X) (n - 1);
      f [] (box 0) 3
    expect: [done 3]
  - name: a-nu-is-a-value
    language: nubox
    program: "let val n = nu X : int. let box u = box X in <X -> 2> u end in choose n + choose n end"
    expect: [done 4]
  - name: supports-are-inferred
    language: nubox
    program: |
      fun exp n = new X : int in
        let fun go m = if m = 0 then box 1 else let box u = go (m - 1) in box (X * u) end
            box v = go n
        in box (fn x => <X -> x> v) end;
      exp 2
    expect: [done box (fn x => x * (x * 1))]
  - name: a-support-is-an-upper-bound
    language: nubox
    program: "name X : int; name Y : int; (box X : box{X, Y} int)"
    expect: [done box X]
  - name: a-support-is-checked
    language: nubox
    program: "name X : int; name Y : int; (box Y : box{X} int)"
    expect: [ill-typed]
  - name: box-types-have-no-subtyping
    language: nubox
    program: "name X : int; name Y : int; fn (e : box int) => (e : box{X} int)"
    expect: [ill-typed]

  # Support polymorphism
  - name: two-instances
    language: nubox
    program: "name X : int; name Y : int; fun twice [p] (e : box_p int) = let box u = e in box (u + u) end; (twice [X] (box X), twice [X, Y] (box (X * Y)))"
    expect: ["done (box (X + X), box (X * Y + X * Y))"]
  - name: instance-is-checked
    language: nubox
    program: "name X : int; name Y : int; fun id [p] (e : box{p} int) = e; id [X] (box Y)"
    expect: [ill-typed]
  - name: open-code-cannot-be-run
    language: nubox
    program: "Fn p => fn (e : box{p} int) => let box u = e in u end"
    expect: [ill-typed]
  - name: a-support-variable-cannot-be-dropped
    language: nubox
    program: "fun f [p] (e : box{p} int) : box int = e"
    expect: [ill-typed]
  - name: polymorphic-argument
    language: nubox
    program: "name X : int; name Y : int; (fn (f : forall q. box{q} int -> box{q} int) => (f [X] (box X), f [] (box 1))) (Λp. λe. e)"
    expect: ["done (box X, box 1)"]
  - name: variables-may-swap
    language: nubox
    program: |
      name X : int; name Y : int; fun f [p, q] (a : box{p} int) (b : box{q} int) (n : int) : box{p, q} int =
        if n = 0 then let box u = a box v = b in box (u - v) end else f [q] [p] b a (n - 1);
      f [X] [Y] (box X) (box Y) 1
    expect: [done box (Y - X)]

  # Patterns
  - name: names-are-told-apart
    language: nubox
    program: "name X : int; name Y : int; case (box Y : box{X, Y} int) of box X => 1 | box Y => 2 else 3"
    expect: [done 2]
  - name: the-support-of-a-piece-is-checked
    language: nubox
    program: "name X : int; name Y : int; case box (X + 1) of box ((a : int[]) + (b : int[])) => box 0 | box ((a : int[X]) + (b : int[])) => a [] else box 2"
    expect: [done box X]
  - name: the-type-of-a-piece-is-checked
    language: nubox
    program: "case box ((fn b => 1) true) of box ((f : int -> int[]) (a : int[])) => 1 else 0"
    expect: [done 0]
  - name: the-type-of-a-parameter-is-checked
    language: nubox
    program: "case box (fst (1, fn (b : bool) => 1)) of box (fst (1, fn x : int => 1)) => 1 else 0"
    expect: [done 0]
  - name: a-piece-has-only-the-listed-variables
    language: nubox
    program: "case box (fn x => x + 1) of box (fn x : int => (w : int[])) => 1 else 0"
    expect: [done 0]
  - name: a-variable-matches-itself
    language: nubox
    program: "case box (fn a => fn b => b) of box (fn x : int => fn y : int => x) => 1 | box (fn x : int => fn y : int => y) => 2 else 3"
    expect: [done 2]
  - name: arguments-are-in-order
    language: nubox
    program: "case box (fn a => fn b => a - b) of box (fn x : int => fn y : int => (w y x : int[])) => w [] (box 1) (box 2) else box 0"
    expect: [done box (2 - 1)]
  - name: a-pattern-has-the-type-of-the-code
    language: nubox
    program: "case box 1 of box (w : bool[]) => 1 else 0"
    expect: [ill-typed]
  - name: a-pattern-stays-within-the-support
    language: nubox
    program: "name X : int; name Y : int; case (box 1 : box int) of box (w : int[X]) => 1 else 0"
    expect: [ill-typed]
  - name: substitution-leaves-patterns-alone
    language: nubox
    program: "name X : int; name Y : int; let box u = box (case box X of box X => X else 0) in <X -> 7> u end"
    expect: [done 7]

  # Without the type checker
  - name: an-escaped-name-is-stuck
    language: nubox
    untyped: true
    program: "let box u = choose (nu X : int. box X) in u end"
    expect: [wrong]
  - name: a-number-is-not-a-function
    language: nubox
    untyped: true
    program: "1 2"
    expect: [wrong]
  - name: choose-needs-a-nu
    language: nubox
    untyped: true
    program: "choose (fn x => x)"
    expect: [wrong]
  - name: self-application
    language: nubox
    untyped: true
    program: "(fn x => x x) (fn x => x x)"
    expect: [diverge]
