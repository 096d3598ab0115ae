# The examples of Hirschowitz and Leroy, "Mixin modules in a call-by-value setting", sections 2 to 4.
scenarios:
  - name: even-and-odd
    note: Section 2.1. The sum connects each deferred function to the definition in the other mixin.
    language: mix
    program: |
      mixin Even = mix
        ? val odd : int -> bool
        let even = λx. x = 0 or odd(x-1)
      end
      mixin Odd = mix
        ? val even : int -> bool
        let odd = λx. x > 0 and even(x-1)
      end
      mixin Nat = Even + Odd
      let main = close(Nat).even 10
    expect: [done true]

  - name: nat-in-one-structure
    note: Section 2.1. What that sum amounts to.
    language: mix
    program: |
      mixin Nat = mix
        let even = λx. x = 0 or odd(x-1)
        let odd = λx. x > 0 and even(x-1)
      end
      let main = close(Nat).even 10
    expect: [done true]

  - name: overriding
    note: Section 2.1. The old odd calls the new even, so this takes a few steps and not a billion.
    language: mix
    program: |
      mixin Even = mix
        ? val odd : int -> bool
        let even = λx. x = 0 or odd(x-1)
      end
      mixin Odd = mix
        ? val even : int -> bool
        let odd = λx. x > 0 and even(x-1)
      end
      mixin Nat = Even + Odd
      mixin Nat' = (Nat \ even) + (mix let even = λx. x mod 2 = 0 end)
      let main = close(Nat').odd 1000000001
    expect: [done true]

  - name: overriding-in-one-structure
    note: Section 2.1. What the overriding amounts to.
    language: mix
    program: |
      mixin Nat' = mix
        let even = λx. x mod 2 = 0
        let odd = λx. x > 0 and even(x-1)
      end
      let main = close(Nat').odd 1000000001
    expect: [done true]

  - name: freezing
    note: Section 2.1. After the freeze, even keeps the first odd.
    language: mix
    program: |
      mixin Even = mix
        ? val odd : int -> bool
        let even = λx. x = 0 or odd(x-1)
      end
      mixin Odd = mix
        ? val even : int -> bool
        let odd = λx. x > 0 and even(x-1)
      end
      mixin Nat = Even + Odd
      let main = close((Nat ! odd) \ odd + mix let odd = λx. false end).even 10
    expect: [done true]

  - name: freezing-written-out
    note: >-
      Section 2.1 gives this as the meaning of Nat ! odd. The rules of section 3.2 refuse it, since even is no longer
      written as a function and so depends on itself at degree 0.
    language: mix
    program: |
      mix
        let even = let odd = λx. x > 0 and even(x-1) in λx. x = 0 or odd(x-1)
        let odd = λx. x > 0 and even(x-1)
      end
    expect: [ill-typed]

  - name: functor
    note: Section 2.1. A functor is a mixin whose parameter is a deferred mixin. It is applied twice.
    language: mix
    program: |
      signature S = sig val n : int end
      mixin A = mix let n = 1 end
      mixin B = mix let n = 20 end
      mixin F = mix
        ? mixin Arg : S
        mixin X = Arg
        mixin Res = mix let double = 2 * close(X).n end
      end
      mixin R = close(F + mix mixin Arg = A end).Res
      mixin S = close(F + mix mixin Arg = B end).Res
      let main = close(R).double + close(S).double
    expect: [done 42]

  - name: bad-structure
    note: Section 2.2. Rule (struct) finds the cycle.
    language: mix
    program: |
      mixin Bad = close(mix let x = y + 1 let y = x * 2 end)
    expect: [ill-typed]

  - name: innocent-parts
    note: Section 2.2. Each of these is safe without the other.
    language: mix
    program: |
      mixin OK1 = mix ? val y : int let x = y + 1 end
      mixin OK2 = mix ? val x : int let y = x * 2 end
      let main = close(OK1 + mix let y = 1 end).x + close(OK2 + mix let x = 5 end).y
    expect: [done 12]

  - name: bad-sum
    note: Section 2.2. Rule (sum) finds the cycle from the two signatures alone.
    language: mix
    program: |
      mixin OK1 = mix ? val y : int let x = y + 1 end
      mixin OK2 = mix ? val x : int let y = x * 2 end
      mixin Bad = close(OK1 + OK2)
    expect: [ill-typed]

  - name: one-delayed-edge-is-not-enough
    note: Section 2.2. The cycle has an edge of degree 1, and computing y still needs y.
    language: mix
    program: |
      mix let f = λx. x + y  let y = f 0 end
    expect: [ill-typed]

  - name: values-outside-the-cycle
    note: Sections 2.2 and 4.1. The functions are tied first, and u and v are computed after them.
    language: mix
    program: |
      mixin M1 = mix
        ? val g : int -> int
        let f = λx. if x = 0 then 1 else g (x - 1)
        let u = f 0
      end
      mixin M2 = mix
        ? val f : int -> int
        let g = λx. 10 * f x
        let v = g 1
      end
      let main = close(M1 + M2)
    expect: ["done {f = <function>; g = <function>; u = 1; v = 100}"]

  - name: virtual-components
    note: Section 3.1. y is an input as well as an output, so z sees its new definition.
    language: mix
    program: |
      mixin M = mix ?val x: int let y = x + 2 let z = y + 1 end
      let main = close(M \ y + mix let x = 0  let y = 50 end).z
    expect: [done 51]
