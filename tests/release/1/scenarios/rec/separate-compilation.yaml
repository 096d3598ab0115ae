# Dreyer, Harper and Crary, "A Type System for Well-Founded Recursion": linking parts that were checked apart.
# A functor is encoded as a function from the box of the whole, abstracted over that box's name.
scenarios:
  - name: functors-take-the-value
    note: Figure 2. Passing the value of x reads it before it is defined.
    language: rec
    program: |
      type test = int -> bool in
      let myA = fn (x : test * test) => fn (n : int) => n = 0 || snd x (n - 1) in
      let yourB = fn (x : test * test) => fn (n : int) => n > 0 && fst x (n - 1) in
      rec X as x : test * test. (myA (unbox x), yourB (unbox x))
    expect: [ill-typed]

  - name: functor-takes-a-plain-box
    note: >-
      Section 3.3. Outside the `rec` the functor cannot mention X, and a box with no support may be opened at once.
    language: rec
    program: |
      type test = int -> bool in
      let myA = fn (x : box test) => fn (n : int) => n = 0 || unbox x (n - 1) in
      rec X as x : test. myA x
    expect: [ill-typed]

  - name: functors-over-a-name
    note: Figure 5. Each functor has type `forall X. box{X} sig -> ...`, which says that it is not strict.
    language: rec
    program: |
      type test = int -> bool in
      let myA = Fn X => fn (x : box{X} (test * test)) => fn{X} (n : int) => n = 0 || snd (unbox x) (n - 1) in
      let yourB = Fn X => fn (x : box{X} (test * test)) => fn{X} (n : int) => n > 0 && fst (unbox x) (n - 1) in
      let (even, odd) = rec X as x : test * test. (myA {X} x, yourB {X} x) in
      (even 10, odd 10)
    expect: ["done (true, false)"]

  - name: linker-knows-only-the-types
    note: Figure 5. The link is itself checked apart, from the functors' types alone.
    language: rec
    program: |
      type test = int -> bool in
      type functor = forall X. box{X} (test * test) -> int -{X}-> bool in
      let link = fn ((myA, yourB) : functor * functor) => rec X as x : test * test. (myA {X} x, yourB {X} x) in
      fst (link (Fn X => fn (x : box{X} (test * test)) => fn{X} (n : int) => n = 0 || snd (unbox x) (n - 1),
                 Fn X => fn (x : box{X} (test * test)) => fn{X} (n : int) => n > 0 && fst (unbox x) (n - 1))) 7
    expect: [done false]

  - name: strict-functor
    note: Section 3.3. A functor that opens its box has the name on its own arrow, so it cannot be linked.
    language: rec
    program: |
      let myA = Fn X => fn{X} (x : box{X} int) => unbox x + 1 in
      rec X as x : int. myA {X} x
    expect: [ill-typed]

  - name: each-functor-takes-the-other
    note: Section 3.3. With an n-ary `rec`, each part has a box of its own.
    language: rec
    program: |
      type test = int -> bool in
      let myA = Fn B => fn (b : box{B} test) => fn{B} (n : int) => n = 0 || unbox b (n - 1) in
      let yourB = Fn A => fn (a : box{A} test) => fn{A} (n : int) => n > 0 && unbox a (n - 1) in
      let (even, odd) = rec A as a : test, B as b : test. (myA {B} b, yourB {A} a) in
      (even 7, odd 7)
    expect: ["done (false, true)"]

  - name: linking
    note: The parts have state, which is made once.
    file: ../programs/linking.rec
    expect: ["done (true, 4, 3)"]
