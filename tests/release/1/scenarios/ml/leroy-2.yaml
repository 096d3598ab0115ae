# The examples of section 2 of Xavier Leroy, "Polymorphism by name for references and continuations" (POPL 1993).
# Where the paper only defines a function, a use of it is added.
scenarios:
  - name: let-name-is-a-thunk
    note: Section 2.1. `let name`, a function of unit, and substitution all run the right-hand side twice.
    language: ml
    program: |
      let a = let name x = (print_string "n"; 1) in x + x in
      let b = let x = fun () -> (print_string "t"; 1) in x () + x () in
      let c = (print_string "s"; 1) + (print_string "s"; 1) in
      (a, b, c)
    expect: [{outcome: "done (2, 2, 2)", output: nnttss}]
  - name: let-name-generalises
    note: Section 2.1. It does so whatever its right-hand side is.
    language: ml
    program: let name id = (fun f -> f) (fun x -> x) in (id 1, id true)
    expect: ["done (1, true)"]
  - name: let-val-is-an-application
    note: Section 2.1. Each runs its right-hand side once.
    language: ml
    program: (let val x = (print_string "v"; 1) in x + x), (fun x -> x + x) (print_string "f"; 1)
    expect: [{outcome: "done (2, 2)", output: vf}]
  - name: let-val-does-not-generalise
    note: Section 2.1. Not even for a value.
    language: ml
    program: let val id = fun x -> x in (id 1, id true)
    expect: [ill-typed]

  - name: reference-by-value
    note: Section 2.2. The naive rule accepts the program, which then adds 1 to true.
    file: polymorphic-reference.ml
    polymorphism: by-value
    expect: [wrong]
  - name: reference-restricted
    note: Section 2.2. The assignment fixes the type of the cell.
    file: polymorphic-reference.ml
    expect: [ill-typed]
  - name: reference-let-name
    note: Section 2.2. The test reads a new cell, which still holds the identity.
    language: ml
    program: |
      let name r = ref (fun x -> x) in
      r := (fun x -> x + 1);
      if !r true then 1 else 2
    expect: [done 1]
  - name: reference-let-val
    note: Section 2.2. One cell has one type, even under the naive rule.
    language: ml
    polymorphism: by-value
    program: |
      let val r = ref (fun x -> x) in
      r := (fun x -> x + 1);
      if !r true then 1 else 2
    expect: [ill-typed]

  - name: functional-ref-by-value
    note: Section 2.2. The cell hides in two closures, and no type mentions `ref`.
    language: ml
    polymorphism: by-value
    program: |
      let functional_ref x = let val r = ref x in ((fun () -> !r), (fun y -> r := y)) in
      let (read, write) = functional_ref (fun x -> x) in
      write (fun x -> x + 1);
      if read () true then 1 else 2
    expect: [wrong]
  - name: functional-ref-let-val
    note: Section 2.2. `read` and `write` share one type.
    language: ml
    program: |
      let functional_ref x = let val r = ref x in ((fun () -> !r), (fun y -> r := y)) in
      let val (read, write) = functional_ref (fun x -> x) in
      write (fun x -> x + 1);
      if read () true then 1 else 2
    expect: [ill-typed]
  - name: functional-ref-let-name
    note: Section 2.2. `read` and `write` come from two calls, so from two cells.
    language: ml
    program: |
      let functional_ref x = let val r = ref x in ((fun () -> !r), (fun y -> r := y)) in
      let name (read, write) = functional_ref (fun x -> x) in
      write (fun x -> x + 1);
      if read () true then 1 else 2
    expect: [done 1]

  - name: reverse-restricted
    note: Section 2.2. The function is a value, so its local cells do not stop it being polymorphic.
    language: ml
    program: &reverse |
      let reverse l =
        let arg = ref l in
        let res = ref [] in
        while !arg <> [] do res := List.hd !arg :: !res; arg := List.tl !arg done;
        !res
      in (reverse [1; 2; 3], reverse [true; false])
    expect: ["done ([3, 2, 1], [false, true])"]
  - name: reverse-with-res-by-name
    note: Section 2.2. Why the paper writes `let val`. The type of `res` generalises, so each mention is a new empty cell.
    language: ml
    polymorphism: by-name
    program: *reverse
    expect: ["done ([], [])"]
  - name: reverse-let-name-let-val
    note: Section 2.2. The function is bound by name, and its cells by value.
    language: ml
    polymorphism: by-name
    program: |
      let name reverse = fun l ->
        let val arg = ref l in
        let val res = ref [] in
        while !arg <> [] do res := List.hd !arg :: !res; arg := List.tl !arg done;
        !res
      in (reverse [1; 2; 3], reverse [true; false])
    expect: ["done ([3, 2, 1], [false, true])"]

  - name: continuation-by-value
    note: Section 2.3, after Harper and Lillibridge. The throw binds `later` again, and the successor meets a string.
    language: ml
    polymorphism: by-value
    program: &later |
      let later = callcc (fun k -> ((fun x -> x), (fun f -> throw k (f, (fun g -> ()))))) in
      print_string (fst later "Hello world");
      snd later (fun x -> x + 1)
    expect: [{outcome: wrong, output: Hello world}]
  - name: continuation-restricted
    note: Section 2.3. A call of `callcc` is not a value.
    language: ml
    program: *later
    expect: [ill-typed]
  - name: continuation-let-name
    note: Section 2.3. Each mention captures its own continuation, so the throw goes back only to the second.
    language: ml
    program: |
      let name later = callcc (fun k -> ((fun x -> x), (fun f -> throw k (f, (fun g -> ()))))) in
      print_string (fst later "Hello world");
      snd later (fun x -> x + 1)
    expect: [{outcome: done (), output: Hello world}]
  - name: continuation-bound-by-a-function
    note: Section 2.3. A parameter has one type.
    language: ml
    polymorphism: by-value
    program: |
      (fun later -> print_string (fst later "Hello world"); snd later (fun x -> x + 1))
        (callcc (fun k -> ((fun x -> x), (fun f -> throw k (f, (fun g -> ()))))))
    expect: [ill-typed]
