# Dreyer, Harper and Crary, "A Type System for Well-Founded Recursion": effects, and unrestricted recursion.
scenarios:
  - name: throw-needs-no-support
    note: Section 4. A continuation's type has no support, so the body of a `rec` may leave through one.
    language: rec
    program: "1 + callcc[int] k. rec X as x : int. throw k 2"
    expect: [done 3]

  - name: second-return-backpatches-again
    note: Section 4, with Rule 33. The function from the first return sees the value of the second.
    language: rec
    program: |
      let again = ref (fn () => ()) in
      let old = ref (fn () => 0) in
      let (n, read) = rec X as x : int * (unit -> int).
        (callcc[int] k. (again := fn () => throw k 2); 1, fn{X} () => fst (unbox x))
      in if n = 1 then old := read; !again (); 0 else !old ()
    expect: [done 2]

  - name: safe-but-refused
    note: Section 5. The read is never reached, but the types cannot tell.
    language: rec
    program: "rec X as x : int. if true then 1 else unbox x"
    expect: [ill-typed]

  - name: urec-is-the-fallback
    note: Section 5. The same definition, checked at run time.
    language: rec
    program: "urec x : int. if true then 1 else x ()"
    expect: [done 1]

  - name: urec-runs-its-effects-once
    note: Section 5. The body is run once, however often x is read.
    language: rec
    program: |
      let runs = ref 0 in
      (urec x : int -> int. runs := !runs + 1; fn (n : int) => if n = 0 then !runs else x () (n - 1)) 3
    expect: [done 1]

  - name: urec-encoded
    note: Section 5. The encoding of that `urec` by a recursive memoized computation.
    language: rec
    program: |
      let runs = ref 0 in
      force (rec X as c : comp (int -> int). delay{X} (
        let x = fn () => force (unbox c) in runs := !runs + 1; fn (n : int) => if n = 0 then !runs else x () (n - 1))) 3
    expect: [done 1]

  - name: urec-encoded-without-memory
    note: Section 5. With a plain thunk in place of `delay`, the encoding is a fixed point, and repeats the effect.
    language: rec
    program: |
      let runs = ref 0 in
      (rec X as c : unit -> int -> int. fn{X} () =>
        let x = fn () => unbox c () in runs := !runs + 1; fn (n : int) => if n = 0 then !runs else x () (n - 1)) () 3
    expect: [done 4]

  - name: urec-encoded-reads-too-early
    note: Section 5, Rule 77. The term is forced while it is being forced.
    language: rec
    program: |
      force (rec X as c : comp int. delay{X} (
        let x = fn () => force (unbox c) in x () + 1))
    expect: [err]
