# Nanevski, Meta-programming with Names and Necessity, sections 2 to 4. Results are shown without annotations.
scenarios:
  - name: section-2-closed-code
    note: Without names only closed code can be put together, and redexes are left in it.
    language: nubox
    program: |
      fun exp3 (n : int) : □(int -> int) =
        if n = 0 then box (λx:int. 1)
        else let box u = exp3 (n - 1) in box (λx:int. x * u(x)) end;
      exp3 2
    expect: [done box (fn x => x * (fn x => x * (fn x => 1) x) x)]

  - name: example-1-polynomial
    language: nubox
    program: |
      name X : int
      name Y : int
      let box u = box (X * X * X + 3 * X * X * Y + 3 * X * Y * Y + Y * Y * Y)
      in ⟨X -> 1, Y -> 2⟩ u end
    expect: [done 27]

  - name: example-2-power
    note: The paper's listing has one `end)` too many, which is left out here.
    language: nubox
    program: |
      fun exp (n : int) : □(int -> int) =
        choose (νX : int.
          let fun exp' (m : int) : □_X int =
                if m = 0 then box 1
                else let box u = exp' (m - 1) in box (X * u) end
          in
            let box v = exp' (n) in box (λx:int. ⟨X -> x⟩ v) end
          end);
      exp 2
    expect: [done box (fn x => x * (x * 1))]

  - name: section-3-3-dead-names
    note: A name that is substituted for, or in dead code, is not in the type.
    language: nubox
    program: |
      choose (choose (νX : int. νY : int.
        box (let box u = box X
                 box v = box Y
             in ⟨X -> 1⟩ u end)))
    expect: [done box (let box u = box X in let box v = box Y in <X -> 1> u end end)]

  - name: example-3-support-polymorphism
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
      fun exp (n : int) : □(int -> int) =
        choose (νX : int.
          let box w = exp' [X] (box X) n
          in box (λx:int. ⟨X -> x⟩ w) end);
      exp 2
    expect: [done box (fn x => 1 * x * x)]
