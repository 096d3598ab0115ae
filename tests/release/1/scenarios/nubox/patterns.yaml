# Nanevski, Meta-programming with Names and Necessity, section 5. Results are shown without annotations.
scenarios:
  - name: example-4-reduce
    note: The paper's type A is `int` here. It gives no argument.
    language: nubox
    program: |
      fun reduce (e : □int) : □int =
        case e of
          box ((λx:int. ((w1 x):int[])) (w2:int[])) =>
            let val e2 = reduce (w2 [])
            in reduce (w1 [] e2) end
        else e;
      reduce (box ((λx:int. (λz:int. z + x) 1) ((λy:int. y) 2)))
    expect: [done box (1 + 2)]

  - name: example-5-fexp1
    language: nubox
    program: |
      fun exp3 (n : int) : □(int -> int) =
        if n = 0 then box (λx:int. 1)
        else let box u = exp3 (n - 1) in box (λx:int. x * u(x)) end
      fun fexp1 (f : □(int -> int)) (n : int) : □(int -> int) =
        let box g = f
            box p = exp3 n
        in box (λv:int. p (g v)) end;
      fexp1 (box λw:int. w + 1) 2
    expect: [done box (fn v => (fn x => x * (fn x => x * (fn x => 1) x) x) ((fn w => w + 1) v))]

  - name: example-5-fexp2
    language: nubox
    program: |
      fun exp (n : int) : □(int -> int) =
        choose (νX : int.
          let fun exp' (m : int) : □_X int =
                if m = 0 then box 1
                else let box u = exp' (m - 1) in box (X * u) end
          in
            let box v = exp' (n) in box (λx:int. ⟨X -> x⟩ v) end
          end)
      fun fexp2 (f : □(int -> int)) (n : int) : □(int -> int) =
        let box g = f
            box p = exp n
        in box (λv:int. p (g v)) end;
      fexp2 (box λw:int. w + 1) 2
    expect: [done box (fn v => (fn x => x * (x * 1)) ((fn w => w + 1) v))]

  - name: example-5-fexp3
    note: >-
      The paper prints the 1 last. Its exp' builds `u * w` with the recursive call on the left, so the rules put the
      1 first.
    language: nubox
    program: |
      fun exp' [p] (e : □_p int) (n : int) : □_p int =
        if n = 0 then box 1
        else
          let box u = exp' [p] e (n - 1)
              box w = e
          in box (u * w) end
      fun fexp3 (f : □(int -> int)) (n : int) : □(int -> int) =
        choose (νX:int.
          let box g = f
              box e = exp' [X] (box (g X)) n
          in box (λv:int. ⟨X -> v⟩e) end);
      fexp3 (box (λw:int. w + 1)) 2
    expect: [done box (fn v => 1 * (fn w => w + 1) v * (fn w => w + 1) v)]

  - name: example-5-fexp
    note: >-
      The paper prints the 1 last. Its exp' builds `u * w` with the recursive call on the left, so the rules put the
      1 first.
    language: nubox
    program: |
      fun exp (n : int) : □(int -> int) =
        choose (νX : int.
          let fun exp' (m : int) : □_X int =
                if m = 0 then box 1
                else let box u = exp' (m - 1) in box (X * u) end
          in
            let box v = exp' (n) in box (λx:int. ⟨X -> x⟩ v) end
          end)
      fun fexp2 (f : □(int -> int)) (n : int) : □(int -> int) =
        let box g = f
            box p = exp n
        in box (λv:int. p (g v)) end
      fun exp' [p] (e : □_p int) (n : int) : □_p int =
        if n = 0 then box 1
        else
          let box u = exp' [p] e (n - 1)
              box w = e
          in box (u * w) end
      fun fexp (f : □(int -> int)) (n : int) : □(int -> int) =
        case f of
          box (λx:int. (w x:int[])) =>
            choose (νX : int.
              let box F = exp' [X] (w [X] (box X)) n
              in box (λv:int. ⟨X -> v⟩F) end)
        else fexp2 f n;
      fexp (box λx:int. x + 1) 2
    expect: [done box (fn v => 1 * (v + 1) * (v + 1))]

  - name: example-5-with-the-factors-turned
    note: With the recursive call on the right, the 1 comes last, as in the paper.
    file: ../programs/power.nubox
    expect: ["done (box (fn v => (v + 1) * ((v + 1) * 1)), 25)"]

  - name: example-6-differentiate
    note: >-
      Over integers: a sum, the chain rule, and a function that itself depends on X. The paper gives no arguments.
    language: nubox
    program: |
      name X : int
      fun diff (e : □_X int) : □_X int =
        case e of
          box X => box 1
        | box ((w1:int[X]) + (w2:int[X])) =>
            let box e1 = diff (w1 [])
                box e2 = diff (w2 [])
            in box (e1 + e2) end
        | box ((λx:int. ((FX x):int[X])) (GX:int[X])) =>
            choose (νY : int.
              case (FX [Y] (box Y)) of
                box (F:int[Y]) =>
                  let box f = F []
                      box f' = diff (box ⟨Y -> X⟩ f)
                      box gx = GX []
                      box gx' = diff (GX [])
                  in box (⟨X -> gx⟩ f' * gx') end
              else diff (FX [X] (GX [])))
        else (box 0);
      (diff (box (X + X + 3)),
        (diff (box ((λx:int. x + x) (X + 1))),
         diff (box ((λx:int. x + X) X))))
    expect: ["done (box (1 + 1 + 0), (box ((1 + 1) * (1 + 0)), box (1 + 1)))"]
