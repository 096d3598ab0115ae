# The rules of the mixin calculus, one or two cases for each.
scenarios:
  - name: mix-even-odd
    language: mix
    program: |
      mixin Even = mix ? val odd : int -> bool  let even = fun x -> x = 0 || odd (x - 1) end
      mixin Odd = mix ? val even : int -> bool  let odd = fun x -> x > 0 && even (x - 1) end
      let main = close(Even + Odd).odd 7
    expect: [done true]

  - name: mix-sum-makes-a-bad-cycle
    language: mix
    program: |
      mixin A = mix ? val y : int  let x = y + 1 end
      mixin B = mix ? val x : int  let y = x * 2 end
      let main = close(A + B).x
    expect: [ill-typed]

  - name: mix-late-and-early-binding
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      mixin New = mix let x = 2 end
      let main = close((Base \ x) + New).y * 100 + close(((Base ! x) \ x) + New).y
    expect: [done 1211]

  - name: struct-in-any-order
    language: mix
    program: |
      close(mix let c = b * 2  let b = a + 1  let a = 1 end)
    expect: ["done {a = 1; b = 2; c = 4}"]

  - name: struct-empty
    language: mix
    program: |
      close(mix end + mix end)
    expect: ["done {}"]

  - name: struct-needs-itself
    language: mix
    program: |
      mix let x = x end
    expect: [ill-typed]

  - name: struct-hides-outer-names
    language: mix
    program: |
      let x = 1 in mix let x = x + 1 end
    expect: [ill-typed]

  - name: struct-shadowed-mention-is-no-edge
    language: mix
    program: |
      close(mix let x = (fun x -> x) 1 + (let x = 2 in x) end).x
    expect: [done 3]

  - name: struct-annotated-function
    language: mix
    program: |
      close(mix let f : int -> int = fun n -> if n = 0 then 1 else f 0 end).f 1
    expect: [done 1]

  - name: struct-core-mismatch
    language: mix
    program: |
      mix ? val b : bool  let x = b + 1 end
    expect: [ill-typed]

  - name: sum-defines-twice
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      let main = Base + Base
    expect: [ill-typed]

  - name: sum-disagrees-on-an-input
    language: mix
    program: |
      mix ? val x : bool end + mix let x = 1 end
    expect: [ill-typed]

  - name: sum-with-a-number
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      let main = Base + 1
    expect: [ill-typed]

  - name: sum-cycle-through-a-function
    language: mix
    program: |
      mix ? val y : int  let f x = x + y end + mix ? val f : int -> int  let y = f 0 end
    expect: [ill-typed]

  - name: sum-captures-no-name
    language: mix
    program: |
      let e1 = 1
      let e = 2
      let main = close(mix let a = e end + mix let e2 = e1 end)
    expect: ["done {a = 2; e2 = 1}"]

  - name: delete-missing
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      let main = Base \ z
    expect: [ill-typed]

  - name: delete-leaves-an-input
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      let main = close(Base \ x)
    expect: [ill-typed]

  - name: delete-breaks-a-cycle
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      let main = close(Base \ y + mix let y = 5 end \ y + mix let y = 6 end).y
    expect: [done 6]

  - name: delete-removes-edges
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      let main = close(Base \ y \ x + mix let y = 5  let x = y end).x
    expect: [done 5]

  - name: freeze-twice
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      let main = Base ! x ! x
    expect: [ill-typed]

  - name: freeze-deferred
    language: mix
    program: |
      mix ? val x : int end ! x
    expect: [ill-typed]

  - name: freeze-all-allows-selection
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      let main = (Base ! x ! y).y
    expect: [done 11]

  - name: freeze-keeps-late-inputs
    language: mix
    program: |
      mixin A = mix ? val a : int  let x = a * 2  let y = x + 1 end
      let main = close(A ! x + mix let a = 4 end).y
    expect: [done 9]

  - name: freeze-recursive
    language: mix
    program: |
      mixin A = mix let f n = if n = 0 then 0 else 2 + f (n - 1)  let y = f 3 end
      let main = close(A ! f \ f + mix let f = true end)
    expect: ["done {f = true; y = 6}"]

  - name: freeze-goes-around
    language: mix
    program: |
      mixin A = mix ? val a : int  let x = a  let y = x end
      let main = A ! x + mix ? val y : int  let a = y end
    expect: [ill-typed]

  - name: freeze-needs-one-type
    language: mix
    program: |
      (mix let x = 1 end ! x + mix ? val x : bool end) ! x
    expect: [ill-typed]

  - name: close-needs-one-type
    language: mix
    program: |
      close(mix let x = 1 end ! x + mix ? val x : bool end)
    expect: [ill-typed]

  - name: close-runs-every-component
    language: mix
    program: |
      close(mix let a = 0  let b = 1 / a end).a
    expect: [trap]

  - name: rename-reorders-parameters
    language: mix
    program: |
      close(mix let a = 10  let b = 3  let d = a - b end[a <- z])
    expect: ["done {b = 3; d = 7; z = 10}"]

  - name: rename-an-input
    language: mix
    program: |
      close(mix ? val a : int  let b = a end[a ← c] + mix let c = 2 end).b
    expect: [done 2]

  - name: rename-to-a-taken-name
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      let main = Base[x <- y]
    expect: [ill-typed]

  - name: rename-of-an-absent-name
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      let main = close(Base[p <- q]).y
    expect: [done 11]

  - name: select-from-an-open-mixin
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      let main = Base.x
    expect: [ill-typed]

  - name: select-missing
    language: mix
    program: |
      mixin Base = mix let x = 1  let y = x + 10 end
      let main = close(Base).z
    expect: [ill-typed]

  - name: nested-sees-late-binding
    language: mix
    program: |
      mixin A = mix let n = close(In).v  mixin In = mix let v = k + 1 end  let k = 1 end
      let main = close(A \ k + mix let k = 5 end).n
    expect: [done 6]

  - name: nested-cycle
    language: mix
    program: |
      mix mixin In = mix let v u = n end  let n = close(In).v 0 end
    expect: [ill-typed]

  - name: signature-with-edges
    language: mix
    program: |
      signature S = sig ? val a : int  val b : int  frozen val c : bool where a -0-> b end
      mixin F = mix ? mixin Arg : S  let r = close(Arg + mix let a = 2 end).b end
      let main = close(F + mix mixin Arg = mix ? val a : int  let b = a * a  let c = true end ! c end).r
    expect: [done 4]

  - name: signature-with-other-edges
    language: mix
    program: |
      mix ? mixin Arg : sig ? val a : int  val b : int end end
      + mix mixin Arg = mix ? val a : int  let b = a end end
    expect: [ill-typed]

  - name: signature-makes-a-sum-unsafe
    language: mix
    program: |
      mix
        ? mixin Arg : sig ? val a : int  val b : int where a -0-> b end
        mixin R = Arg + mix ? val b : int  let a = b end
      end
    expect: [ill-typed]

  - name: signature-unsafe
    language: mix
    program: |
      signature S = sig val a : int where a -0-> a end
      let main = 1
    expect: [ill-typed]

  - name: signature-edge-from-nowhere
    language: mix
    program: |
      signature S = sig val a : int where b -0-> a end
      let main = 1
    expect: [ill-typed]

  - name: function-takes-no-mixin
    language: mix
    program: |
      (fun m -> 1) mix end
    expect: [ill-typed]

  - name: function-gives-no-mixin
    language: mix
    program: |
      fun x -> mix end
    expect: [ill-typed]

  - name: function-may-use-a-mixin
    language: mix
    program: |
      let f n = close(mix let v = n + 1 end).v in f 1 * f 2
    expect: [done 6]

  - name: mixin-must-be-one
    language: mix
    program: |
      mixin A = 1
    expect: [ill-typed]

  - name: core-let-rec
    language: mix
    program: |
      let rec f n = if n = 0 then 1 else n * f (n - 1)
      let main = f 4
    expect: [done 24]

  - name: core-let-rec-of-a-number
    language: mix
    program: |
      let rec x = x + 1 in x
    expect: [ill-typed]
