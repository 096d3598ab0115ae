# The examples of Hirschowitz and Leroy's target calculus, from sections 4 and 5 of their paper.
scenarios:
  - name: linking
    note: Section 4.1. The right-hand sides of the let rec are applications.
    language: lb
    program: |
      let m1 = { f = λg. λx. if x = 0 then 1 else g (x - 1); u = λf. f 0 }
      let m2 = { g = λf. λx. 10 * f x; v = λg. g 1 }
      let m = { f = m1.f; u = m1.u; g = m2.g; v = m2.v }
      let main =
        let rec f = m.f g and g = m.g f in
        let u = m.u f in
        let v = m.v g in
        { f = f; g = g; u = u; v = v }
    expect: ["done {f = <function>; g = <function>; u = 1; v = 100}"]

  - name: variables-are-values
    note: >-
      Section 4.2 uses this to show the reduction rules, under which it gives a function. It has no simple type, since
      x would be part of its own type. Run it with --untyped.
    language: lb
    program: |
      let rec x = (λy z. z y) x in x
    expect: [ill-typed]

  - name: variables-are-values-at-a-simple-type
    note: The same steps, in a program that has a type.
    language: lb
    program: |
      let rec x = (λy z. if z = 0 then 1 else y (z - 1)) x in x 3
    expect: [done 1]

  - name: a-fixed-point
    note: Section 5.1. The function never uses x.
    language: lb
    program: |
      let rec x = (λx. λy. y) x in x 1
    expect: [done 1]

  - name: no-fixed-point
    note: Section 5.1. With --untyped this is err.
    language: lb
    program: |
      let rec x = (λx. x + 1) x in x
    expect: [ill-typed]

  - name: degree-zero
    note: Section 5.1. The argument is needed as soon as the function is applied.
    language: lb
    program: |
      (λx. x + 1 : int -0-> int) 1
    expect: [done 2]

  - name: degree-two
    note: Section 5.1. The argument is needed only after two more applications.
    language: lb
    program: |
      (λx y z. x + 1 : int -2-> int -> int -> int) 1 2 3
    expect: [done 2]

  - name: degree-three
    note: Two is the most that this function can promise.
    language: lb
    program: |
      (λx y z. x + 1 : int -3-> int -> int -> int) 1 2 3
    expect: [ill-typed]

  - name: identity-on-a-thunk
    note: >-
      Dreyer, Harper and Crary point out that their supports accept this and degrees do not. The identity has degree
      0, like a function that calls its argument. With --untyped the result is 1.
    language: lb
    program: |
      let id = λf. f
      let rec x = id (λu. if u then 1 else x true)
      let main = x false
    expect: [ill-typed]

  - name: thunk-without-the-identity
    note: Only the identity stood in the way.
    language: lb
    program: |
      let rec x = λu. if u then 1 else x true
      let main = x false
    expect: [done 1]
