# The examples of section 4.1 of Xavier Leroy, "Polymorphism by name for references and continuations" (POPL 1993):
# well-typed programs that behave differently by name.
scenarios:
  - name: greeting-let-name
    note: Three mentions, three greetings.
    language: ml
    program: let name f = print_string "Hi!"; fun x -> x in f (f f)
    expect: [{outcome: done <function>, output: Hi!Hi!Hi!}]
  - name: greeting-let
    note: An ordinary `let` greets once.
    language: ml
    program: let f = print_string "Hi!"; fun x -> x in f (f f)
    expect: [{outcome: done <function>, output: Hi!}]

  - name: stamper-let
    note: The stamp is drawn once, when `stamper` is defined.
    language: ml
    polymorphism: by-value
    program: |
      let gensym = let val last = ref 0 in fun () -> incr last; !last in
      let stamper = let stamp = gensym () in fun x -> (x, stamp) in
      (stamper "a", stamper true)
    expect: ['done (("a", 1), (true, 1))']
  - name: stamper-let-name
    note: Each mention of `stamper` draws a stamp.
    language: ml
    program: |
      let gensym = let val last = ref 0 in fun () -> incr last; !last in
      let name stamper = let val stamp = gensym () in fun x -> (x, stamp) in
      (stamper "a", stamper true)
    expect: ['done (("a", 1), (true, 2))']
  - name: stamper-with-the-stamp-outside
    note: Moving the effect out of the `let name` gives one stamp again.
    language: ml
    program: |
      let gensym = let val last = ref 0 in fun () -> incr last; !last in
      let val stamp = gensym () in
      let name stamper = fun x -> (x, stamp) in
      (stamper "a", stamper true)
    expect: ['done (("a", 1), (true, 1))']
