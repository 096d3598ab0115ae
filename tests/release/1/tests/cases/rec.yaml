# Each rule of `.rec`, where it holds and where it fails. The numbers are those of Dreyer, Harper and Crary.
scenarios:
  - name: rec-factorial
    language: rec
    program: |
      let fact = rec F as f : int -> int.
        fn{F} (n : int) => if n = 0 then 1 else n * (unbox f) (n - 1)
      in fact 5
    expect: [done 120]
  - name: rec-premature
    language: rec
    program: "rec X as x : int. (unbox x) + 1"
    expect: [ill-typed]
  - name: rec-inner-knot-does-not-resolve-outer
    language: rec
    program: |
      rec X as x : int.
        let f = rec Y as y : unit -> int. fn{X} (u : unit) => unbox x in f ()
    expect: [ill-typed]
  - name: rec-separate-compilation
    language: rec
    program: |
      let part = Fn X => fn (x : box{X} (int -> int)) =>
        fn{X} (n : int) => if n = 0 then 0 else 2 + (unbox x) (n - 1)
      in (rec X as x : int -> int. part {X} x) 4
    expect: [done 8]
  - name: urec-is-checked-at-run-time
    language: rec
    program: "urec x : int. x () + 1"
    expect: [err]

  # Variables, tuples and functions: 1 to 6.
  - name: unknown-variable
    language: rec
    program: "(let y = 1 in y) + y"
    expect: [ill-typed]
  - name: shadowing
    language: rec
    program: "let y = 1 in (let y = y + 1 in y) * 10 + y"
    expect: [done 21]
  - name: variables-named-like-the-library
    language: rec
    program: "let (ret, new, strict) = (1, 2, 3) in !(ref (ret + new + strict))"
    expect: [done 6]
  - name: projections
    language: rec
    program: "π1 ⟨π₂ (1, 2), 〈〉〉 + fst snd (0, (3, 4))"
    expect: [done 5]
  - name: projection-of-a-triple
    language: rec
    program: "fst (1, 2, 3)"
    expect: [ill-typed]
  - name: pattern-of-another-width
    language: rec
    program: "let (a, b) = (1, 2, 3) in a"
    expect: [ill-typed]
  - name: left-to-right
    language: rec
    program: "let r = ref 1 in ((r := 2; fn (a : int * int) => a) (!r, (r := 3; !r)), !r)"
    expect: ["done ((2, 3), 3)"]
  - name: unused-argument-is-run
    language: rec
    program: "(fn (n : int) => 0) (1 / 0)"
    expect: [trap]
  - name: function-hides-no-read
    language: rec
    program: "rec X as x : int. let f = fn () => unbox x in 1"
    expect: [ill-typed]
  - name: function-declares-its-read
    language: rec
    program: "rec X as x : int. let f = fn{X} () => unbox x in 1"
    expect: [done 1]
  - name: inner-function-inherits-the-support
    language: rec
    program: "rec X as x : int. let f = fn{X} () => fn () => unbox x in 1"
    expect: [done 1]
  - name: call-needs-the-support
    language: rec
    program: "rec X as x : int. (fn{X} () => 1) ()"
    expect: [ill-typed]
  - name: argument-of-another-type
    language: rec
    program: "(fn (n : int) => n) true"
    expect: [ill-typed]
  - name: call-of-a-number
    language: rec
    program: "1 2"
    expect: [ill-typed]
  - name: endless-recursion
    language: rec
    program: "(rec F as f : unit -> int. fn{F} () => unbox f ()) ()"
    expect: [diverge]

  # Names: 7, 8 and 16.
  - name: unknown-name
    language: rec
    program: "fn{X} () => 1"
    expect: [ill-typed]
  - name: abstraction-suspends
    language: rec
    program: "let r = ref 0 in let f = ΛX. r := !r + 1 in f {}; f ∅; !r"
    expect: [done 2]
  - name: empty-instance
    language: rec
    program: "(λX. fn{X} (b : box{X} int) => unbox b) {} (box 3)"
    expect: [done 3]
  - name: instance-keeps-other-names
    language: rec
    program: "rec X as x : int. (Fn Y => fn{X, Y} () => 1) {} ()"
    expect: [ill-typed]
  - name: instance-of-a-function
    language: rec
    program: "(fn () => 1) {}"
    expect: [ill-typed]
  - name: bound-names-are-renamed
    language: rec
    program: "((Fn X => Fn Y => box{X} 1) : ∀Y. ∀X. box{Y} int); 1"
    expect: [done 1]
  - name: bound-names-keep-their-places
    language: rec
    program: "((Fn X => Fn Y => box{X} 1) : ∀Y. ∀X. box{X} int); 1"
    expect: [ill-typed]
  - name: instance-captures-nothing
    language: rec
    program: "let f = Fn X => Fn Y => fn{X} () => 1 in rec Y as y : int. f {Y} {} ()"
    expect: [ill-typed]
  - name: shadowed-name-is-another
    language: rec
    program: "rec X as x : int. (rec X as y : unit -> int. fn{X} () => unbox x) ()"
    expect: [ill-typed]

  # Boxes and rec: 9 to 12.
  - name: box-and-unbox
    language: rec
    program: "unbox (box 1) + 1"
    expect: [done 2]
  - name: box-runs-its-term
    language: rec
    program: "rec X as x : int. box{X} (unbox x); 1"
    expect: [ill-typed]
  - name: unbox-needs-the-support
    language: rec
    program: "rec X as x : int. unbox (box{X} 1)"
    expect: [ill-typed]
  - name: unbox-of-a-number
    language: rec
    program: "unbox 1"
    expect: [ill-typed]
  - name: alias-is-no-read
    language: rec
    program: "rec X as x : int. let y = x in 1"
    expect: [done 1]
  - name: alias-keeps-the-support
    language: rec
    program: "rec X as x : int. let y = x in unbox y"
    expect: [ill-typed]
  - name: body-of-another-type
    language: rec
    program: "rec X as x : int. true"
    expect: [ill-typed]
  - name: name-does-not-escape
    language: rec
    program: "rec X as x : box{X} int. box{X} 1"
    expect: [ill-typed]
  - name: rec-forgets-its-name-in-a-box
    language: rec
    program: "unbox (rec X as x : box int. box{X} 1)"
    expect: [done 1]
  - name: rec-is-modulo-the-outer-support
    language: rec
    program: "rec X as x : int. let f = fn{X} () => rec Y as y : unit -> int. fn{X, Y} () => unbox x in 1"
    expect: [done 1]
  - name: n-ary
    language: rec
    program: |
      let (_, _, f) = rec A as a : int and B as b : int and F as f : unit -> int.
        (5, 3, fn{A, B} () => unbox a - unbox b)
      in f ()
    expect: [done 2]
  - name: n-ary-is-backpatched-at-once
    language: rec
    program: "rec A as a : int, B as b : int. (1, unbox a)"
    expect: [ill-typed]
  - name: n-ary-needs-a-tuple
    language: rec
    program: "rec A as a : int, B as b : int. 1"
    expect: [ill-typed]
  - name: n-ary-under-mfix
    language: rec
    recursion: mfix
    program: "snd (rec A as a : int, F as f : unit -> int. (5, fn{A} () => unbox a)) ()"
    expect: [done 5]
  - name: n-ary-under-lazy
    language: rec
    recursion: lazy
    program: "snd (rec A as a : int, F as f : unit -> int. (5, fn{A} () => unbox a)) ()"
    expect: [done 5]
  - name: n-ary-under-unfold
    language: rec
    recursion: unfold
    program: "snd (rec A as a : int, F as f : unit -> int. (5, fn{A} () => unbox a)) ()"
    expect: [done 5]

  # Equivalence: 13 to 17, 46, 50 and 70.
  - name: no-subtyping
    language: rec
    program: "rec X as x : int. (fn () => 1 : unit -{X}-> int); 1"
    expect: [ill-typed]
  - name: arrow-extends-the-modulus
    language: rec
    program: "rec X as x : int. (fn{X} (b : box{X} int) => b : box int -{X}-> box int); 1"
    expect: [done 1]
  - name: box-extends-the-modulus
    language: rec
    program: "rec X as x : int. (box{X} x : box{X} (box int)); 1"
    expect: [done 1]
  - name: comp-extends-the-modulus
    language: rec
    program: "rec X as x : int. (delay{X} x : comp{X} (box int)); 1"
    expect: [done 1]
  - name: equivalence-goes-through-every-former
    language: rec
    program: |
      rec X as x : int. 
        let f = fn{X} (v : ref (cont (list (box{X} int * 1)))) => (v : (box int × unit) list cont ref) in 1
    expect: [done 1]
  - name: branches-differ-in-support
    language: rec
    program: "rec X as x : int. unbox (if false then box 1 else x)"
    expect: [ill-typed]
  - name: items-differ-in-support
    language: rec
    program: "rec X as x : int. [box 1, x]; 1"
    expect: [ill-typed]
  - name: tail-differs-in-support
    language: rec
    program: "rec X as x : int. box 1 :: [x]; 1"
    expect: [ill-typed]

  # References and continuations: 47 to 52.
  - name: references
    language: rec
    program: "let r = ref(1) in set(r, get(r) + 1); set r (!r * 5); get r"
    expect: [done 10]
  - name: set-gives-unit
    language: rec
    program: "set (ref 1) 2"
    expect: [done ()]
  - name: no-smuggling-through-a-reference
    language: rec
    program: "let r = ref (box 0) in rec X as x : int. r := x; unbox !r"
    expect: [ill-typed]
  - name: throw-abandons-its-context
    language: rec
    program: "1 + callcc[int](k. 10 + throw[int](k, 2))"
    expect: [done 3]
  - name: callcc-returns
    language: rec
    program: "(callcc k. 4 : int)"
    expect: [done 4]
  - name: callcc-needs-a-type
    language: rec
    program: "callcc k. 4"
    expect: [ill-typed]
  - name: throw-of-another-type
    language: rec
    program: "callcc[int] k. throw k true"
    expect: [ill-typed]
  - name: no-smuggling-through-a-continuation
    language: rec
    program: "unbox (callcc[box int] k. box (rec X as x : int. throw k x))"
    expect: [ill-typed]

  # Memoized computations: 71 to 77.
  - name: delay-waits
    language: rec
    program: "delay (1 / 0); 1"
    expect: [done 1]
  - name: force-remembers
    language: rec
    program: "let r = ref 0 in let c = delay (r := !r + 1; !r) in (force c, force c, !r)"
    expect: ["done (1, 1, 1)"]
  - name: each-delay-has-its-own-memory
    language: rec
    program: "let r = ref 0 in let f = fn () => delay (r := !r + 1; !r) in (force (f ()), force (f ()))"
    expect: ["done (1, 2)"]
  - name: delay-hides-no-read
    language: rec
    program: "rec X as x : int. delay (unbox x); 1"
    expect: [ill-typed]
  - name: force-needs-the-support
    language: rec
    program: "rec X as x : int. force (delay{X} (unbox x))"
    expect: [ill-typed]
  - name: force-afterwards
    language: rec
    program: "force snd (rec X as x : int * comp int. (3, delay{X} (fst unbox x)))"
    expect: [done 3]
  - name: force-that-was-abandoned
    language: rec
    program: "let r = ref (delay 0) in (callcc[int] k. r := delay (throw k 1); force !r); force !r"
    expect: [err]
  - name: urec-of-another-type
    language: rec
    program: "urec x : int. true"
    expect: [ill-typed]

  # Numbers, truth values and lists.
  - name: precedence
    language: rec
    program: "(1 + 2 * 3 - 4 - 1, 7 / 2 + 7 % 2, -2 * -(1 + 2), not (1 < 2) || 2 >= 2 && 1 <> 2)"
    expect: ["done (2, 4, 6, true)"]
  - name: short-circuit
    language: rec
    program: "(false && 1 / 0 = 0, true || 1 / 0 = 0)"
    expect: ["done (false, true)"]
  - name: overflow
    language: rec
    program: "9223372036854775807 + 1"
    expect: [trap]
  - name: functions-are-not-compared
    language: rec
    program: "let f = fn () => 1 in f = f"
    expect: [ill-typed]
  - name: lists
    language: rec
    program: "case 1 :: 2 :: [] of [] => [] | h :: t => h + 10 :: t"
    expect: ["done [11, 2]"]
  - name: empty-list-needs-a-type
    language: rec
    program: "[]"
    expect: [ill-typed]
  - name: how-values-show
    language: rec
    program: "(fn () => 1, Fn X => 1, ref 1, box 1, delay 1, ([] : list int))"
    expect: ["done (<function>, <function>, <ref>, <computation>, <computation>, [])"]
