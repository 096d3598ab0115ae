# Dreyer, Harper and Crary, "A Type System for Well-Founded Recursion": supports, and equivalence modulo a support.
scenarios:
  - name: flags-are-made-once
    note: Figure 1. Backpatching makes each flag once, so a recursive call sees the flag that was set.
    language: rec
    program: |
      type part = ref bool * (int -> bool) in
      type sig = part * part in
      let ((debug, f), _) = rec X as x : sig.
        (let debug = ref false in (debug, fn{X} (n : int) => if n = 0 then !debug else (snd (snd (unbox x))) (n - 1)),
         let trace = ref false in (trace, fn{X} (n : int) => if n = 0 then !trace else (snd (fst (unbox x))) (n - 1)))
      in debug := true; f 2
    expect: [done true]

  - name: flags-are-made-again
    note: Figure 1 under the fixed-point semantics of Section 1.1. Each recursive call gets new flags.
    language: rec
    recursion: unfold
    program: |
      type part = ref bool * (int -> bool) in
      type sig = part * part in
      let ((debug, f), _) = rec X as x : sig.
        (let debug = ref false in (debug, fn{X} (n : int) => if n = 0 then !debug else (snd (snd (unbox x))) (n - 1)),
         let trace = ref false in (trace, fn{X} (n : int) => if n = 0 then !trace else (snd (fst (unbox x))) (n - 1)))
      in debug := true; f 2
    expect: [done false]

  - name: outside-call-is-evaluable
    note: >-
      Section 2.1. A function from outside has the empty support, so the body may call it. A cell stands for the
      array.
    language: rec
    program: |
      let array = fn (n : int) => ref n in
      let (_, g) = rec X as x : (int -> int) * (int -> int).
        let a = array 0 in
        (fn (n : int) => a := !a + n; !a, fn{X} (n : int) => fst (unbox x) (n - 1))
      in g 5 + g 3
    expect: [done 10]

  - name: inside-call-is-not-evaluable
    note: Section 2.1. A function that reads the recursive variable may not be called by the body.
    language: rec
    program: |
      rec X as x : (int -> int) * int.
        let g = fn{X} (n : int) => fst (unbox x) (n - 1) in (fn (n : int) => n, g 1)
    expect: [ill-typed]

  - name: factorial
    note: Sections 2.2 and 3.2, in the paper's notation. The body's type is the declared one modulo F.
    language: rec
    program: "rec(F ▷ f : int → int. λ{F} x : int. if x = 0 then 1 else x * unbox(f)(x - 1)) 5"
    expect: [done 120]

  - name: factorial-is-total-afterwards
    note: Section 2.2. Once it is backpatched, the factorial may be called inside another `rec`.
    language: rec
    program: |
      let fact = rec F as f : int -> int. fn{F} (n : int) => if n = 0 then 1 else n * unbox f (n - 1) in
      rec X as x : int. fact 4
    expect: [done 24]

  - name: nested-knot
    note: Section 2.2. The inner `rec` backpatches y alone, so it cannot drop X from the type.
    language: rec
    program: |
      rec X as x : int.
        let f = rec Y as y : unit -> int. fn{X} () => unbox x in f ()
    expect: [ill-typed]

  - name: nested-knot-keeps-the-name
    note: With X kept in the inner type, it is the call that is refused.
    language: rec
    program: |
      rec X as x : int.
        let f = rec Y as y : unit -{X}-> int. fn{X} () => unbox x in f ()
    expect: [ill-typed]

  - name: nested-knot-really-fails
    note: The same program with `urec`, which is not checked, shows that the refusal is right.
    language: rec
    program: "urec x : int. let f = rec Y as y : unit -> int. fn () => x () in f ()"
    expect: [err]

  - name: map-of-a-partial-function
    note: Section 2.2. The plain type of `map` does not say that it waits before calling f.
    language: rec
    program: |
      let map = fn (f : int -> int) => rec M as m : int list -> int list.
        fn{M} (xs : int list) => case xs of [] => [] | h :: t => f h :: unbox m t in
      let (_, g) = rec X as x : int * (int list -> int list).
        let f = fn{X} (n : int) => n * fst (unbox x) in
        let g : int list -{X}-> int list = map f in
        (10, g)
      in g [1, 2, 3]
    expect: [ill-typed]

  - name: map-eta-expanded
    note: Section 3.2. Under X, Rule 12 lets f pass as a total function, with `map` unchanged.
    language: rec
    program: |
      let map = fn (f : int -> int) => rec M as m : int list -> int list.
        fn{M} (xs : int list) => case xs of [] => [] | h :: t => f h :: unbox m t in
      let (_, g) = rec X as x : int * (int list -> int list).
        let f = fn{X} (n : int) => n * fst (unbox x) in
        let g : int list -{X}-> int list = fn{X} (xs : int list) => map f xs in
        (10, g)
      in g [1, 2, 3]
    expect: ["done [10, 20, 30]"]

  - name: map-over-a-name
    note: Section 3.3. Abstracted over a name, `map` has a type that shows that it waits.
    language: rec
    program: |
      let map = Fn X => fn (f : int -{X}-> int) => rec M as m : int list -{X}-> int list.
        fn{M, X} (xs : int list) => case xs of [] => [] | h :: t => f h :: unbox m t in
      let (_, g) = rec X as x : int * (int list -> int list).
        let f = fn{X} (n : int) => n * fst (unbox x) in
        let g : int list -{X}-> int list = map {X} f in
        (10, g)
      in g [1, 2, 3]
    expect: ["done [10, 20, 30]"]

  - name: map-over-a-support
    note: Section 3.3. A name may be instantiated with a whole support.
    language: rec
    program: |
      let map = Fn X => fn (f : int -{X}-> int) => rec M as m : int list -{X}-> int list.
        fn{M, X} (xs : int list) => case xs of [] => [] | h :: t => f h :: unbox m t in
      let (_, _, g) = rec A as a : int, B as b : int, G as g : int list -> int list.
        (10, 1, map {A, B} (fn{A, B} (n : int) => n * unbox a + unbox b))
      in g [1, 2]
    expect: ["done [11, 21]"]

  - name: name-abstraction-hides-no-read
    note: Section 3.2, Rule 7. The body of an abstraction has the support of the abstraction.
    language: rec
    program: "Fn X => fn (x : box{X} int) => Fn Y => unbox x"
    expect: [ill-typed]

  - name: curried-function
    note: >-
      Section 6. Only the second arrow needs X, so the body may give the first argument. Boudol's degrees refuse this.
    language: rec
    program: |
      (rec X as x : int -> int.
        let f = fn (y : int) => fn{X} (z : int) => if z = 0 then 0 else y + unbox x (z - 1) in f 7) 3
    expect: [done 21]

  - name: identity-on-a-thunk
    note: >-
      Section 6. The identity is total, so it may be applied to a thunk that reads x. The degrees of Hirschowitz and
      Leroy count it as strict, and refuse this.
    language: rec
    program: |
      let (_, thunk) = rec X as x : int * (unit -> int).
        (42, (fn (f : unit -{X}-> int) => f) (fn{X} () => fst (unbox x)))
      in thunk ()
    expect: [done 42]

  - name: apply-on-a-thunk
    note: Section 6. A function that calls its thunk needs X, and so differs in type from the identity.
    language: rec
    program: "rec X as x : int. (fn{X} (f : unit -{X}-> int) => f ()) (fn{X} () => unbox x)"
    expect: [ill-typed]
