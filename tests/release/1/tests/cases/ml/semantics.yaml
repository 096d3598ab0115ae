# What OCaml cannot be asked: the order of evaluation, the outcomes, and the variants.
scenarios:
  - name: left-to-right
    language: ml
    program: |
      let p n = print_int n; n in (p 1 + p 2, (p 3; max) (p 4) (p 5), p 6 :: [p 7])
    expect: [{outcome: "done (3, 5, [6, 7])", output: "1234567"}]
  - name: values-are-shown
    language: ml
    program: type t = Leaf | Node of t * int option;; (Node (Leaf, Some (-1)), "a", ref 0, succ)
    expect: ['done (Node Leaf (Some (-1)), "a", <ref>, <function>)']
  - {name: empty-file, language: ml, program: "(* nothing *)", expect: [done ()]}
  - {name: uncaught, language: ml, program: failwith "x", expect: [fail]}
  - {name: unused-division, language: ml, program: let _ = 1 / 0 in 2, expect: [trap]}
  - {name: division-past-a-handler, language: ml, program: try 1 / 0 with Exit -> 0, expect: [trap]}
  - {name: no-match, language: ml, program: match 1 with 2 | 3 -> 0, expect: [trap]}
  - {name: no-match-past-a-handler, language: ml, program: try (match 1 with 2 -> 0) with Exit -> 0, expect: [trap]}
  - {name: no-handler-catches-err, language: ml, program: try let rec x = x + 1 in x with _ -> 0, expect: [err]}
  - {name: loop, language: ml, program: let rec f x = f x in f 1, expect: [diverge]}
  - {name: comparing-a-placeholder, language: ml, program: "let rec l = (ignore (l = []); [1]) in 0", expect: [err]}
  - {name: storing-a-placeholder, language: ml, program: "let r = ref [] in let rec l = (r := l; [1]) in !r", expect: ["done [1]"]}
  - {name: untyped, language: ml, untyped: true, program: "(fun f -> (f 1, f true)) (fun x -> x)", expect: ["done (1, true)"]}
  - {name: untyped-goes-wrong, language: ml, untyped: true, program: print_string 1, expect: [wrong]}
  - name: a-name-variable-is-no-value
    language: ml
    program: let name r = ref [] in let s = r in s := [1]; List.hd !s && true
    expect: [ill-typed]
  - name: recursive-group-by-name
    language: ml
    polymorphism: by-name
    program: let rec f = (print_string "a"; fun x -> x) and n = 1 in (f n, f true)
    expect: [{outcome: "done (1, true)", output: aaa}]
  - name: a-wide-group
    language: ml
    program: |
      let rec a = 1 :: b and b = 2 :: c and c = 3 :: d and d = 4 :: e and e = 5 :: f and f = 6 :: g and g = 7 :: h
      and h = 8 :: i and i = 9 :: j and j = 10 :: k and k = 11 :: a in List.init 12 (List.nth b)
    expect: ["done [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 1, 2]"]
  - name: tail-calls-take-no-space
    language: ml
    max-memory: 60
    program: |
      let rec even n = n = 0 || (match n with m when m > 0 -> odd (m - 1) | _ -> false)
      and odd n = n <> 0 && even (n - 1) in even 400000
    expect: [done true]
