# Every form of the metalanguage, with results worked out from its rules.
scenarios:
  # Terms
  - name: lambda
    program: ret ((\x. x + 1) 2)
    expect: [done 3]
  - name: lambda-of-patterns
    program: ret ((\(a, b) [c] _ (). a + b + c) (1, 2) [3] true ())
    expect: [done 6]
  - name: partial-application
    program: let add = \a b. a + b in let inc = add 1 in ret (inc (inc 0))
    expect: [done 2]
  - name: let-pattern
    program: |
      let (a, b :: _) = (1, [2, 3]) in ret (a + b)
    expect: [done 3]
  - name: let-function
    program: let f a b = a - b in ret (f 5 3)
    expect: [done 2]
  - name: let-is-not-recursive
    program: let x = 1 in let x = x + 1 in ret x
    expect: [done 2]
  - name: if
    program: ret (if 1 < 2 then "yes" else "no", if 2 < 1 then 1 else 0)
    expect: ['done ("yes", 0)']
  - name: case-takes-the-first-match
    program: ret (case 1 of { 0 -> "a" | 1 -> "b" | _ -> "c" | 1 -> "d" })
    expect: ['done "b"']
  - name: case-with-a-leading-bar
    program: ret (case true of { | false -> 0 | true -> 1 })
    expect: [done 1]
  - name: literal-patterns
    program: ret (case ("a", -1, true, ()) of { ("b", _, _, _) -> 0 | ("a", -1, true, ()) -> 1 })
    expect: [done 1]
  - name: list-patterns
    program: |
      let f l = case l of { [] -> 0 | [_] -> 1 | [_, _] -> 2 | _ :: _ :: n :: _ -> n } in ret [f [], f [5], f [5, 6], f [5, 6, 7, 8]]
    expect: ['done [0, 1, 2, 7]']
  - name: nested-constructor-pattern
    program: |
      data O a = None | Some a
      def main = ret (case Some (Some 4) of { None -> 0 | Some None -> 1 | Some (Some n) -> n })
    expect: [done 4]
  - name: constructors-are-curried
    program: |
      data P = P Int Int
      def main = let one = P 1 in ret (one 2)
    expect: [done P 1 2]
  - name: fix-at-a-function-type
    program: ret ((fix f. \n. if n == 0 then 1 else n * f (n - 1)) 5)
    expect: [done 120]
  - name: fix-at-a-list-type
    program: |
      let a :: b :: _ = fix ones. 1 :: ones in ret (a + b)
    expect: [done 2]
  - name: do-with-braces
    program: do { a <- do { ret 0; ret 1 }; ret (a + 1); }
    expect: [done 2]
  - name: do-with-a-pattern
    program: do (a, [b]) <- ret (1, [2]); ret (a + b)
    expect: [done 3]
  - name: a-binder-stops-at-a-semicolon
    program: do p <- callcc k. ret 1; ret (p + 1)
    expect: [done 2]
  - name: an-inner-do-takes-the-rest
    program: do if true then ret 1 else do ret 2; ret 3
    expect: [done 1]
  - name: a-binder-as-last-argument
    program: let twice f = f (f 1) in ret (twice \n. n * 3)
    expect: [done 9]
  - name: annotation
    program: |
      ret (([] : [Int]), (\x. x : Int -> Int) 1)
    expect: ['done ([], 1)']
  - name: mutual-definitions
    program: |
      def main = ret (even 10, odd 10)
      def even n = n == 0 || odd (n - 1)
      def odd n = n != 0 && even (n - 1)
    expect: ['done (true, false)']
  - name: mutual-data
    program: |
      data A = A B | End
      data B = B A
      def main = ret (A (B End))
    expect: ['done A (B End)']
  - name: comments
    program: |
      ret {- a {- nested -} comment -} (1 -- to the end of the line
      + 2)
    expect: [done 3]
  - name: built-in-functions
    program: ret (fst (1, 2), snd (1, 2), not true)
    expect: ['done (1, 2, false)']
  - name: operations-are-values
    program: let apply f a = f a in do r <- apply new 1; apply (set r) 2; apply get r
    expect: [done 2]

  # Operators
  - name: product-before-sum
    program: ret (1 + 2 * 3, 7 - 4 / 2, 1 + 7 % 4)
    expect: ['done (7, 5, 4)']
  - name: arithmetic-groups-left
    program: ret (10 - 3 - 2, 100 / 10 / 5, 2 * 7 % 4)
    expect: ['done (5, 2, 2)']
  - name: application-before-product
    program: let f n = n + 1 in ret (f 2 * f 3)
    expect: [done 12]
  - name: sum-before-cons
    program: |
      ret (1 + 1 :: 2 + 1 :: [])
    expect: ['done [2, 3]']
  - name: cons-before-comparison
    program: |
      ret (1 :: [] == [1])
    expect: [done true]
  - name: comparison-before-and
    program: ret (1 < 2 && 3 < 2)
    expect: [done false]
  - name: and-before-or
    program: ret (true || true && false)
    expect: [done true]
  - name: choice-is-loosest
    program: ret 1 or ret 2 or ret 3
    expect: [done 1, done 2, done 3]
  - name: else-reaches-past-a-choice
    program: if true then ret 1 else ret 2 or ret 3
    expect: [done 1]
  - name: negation
    program: let n = 2 in ret (-n, 1 - -1, -n + 5, n -1)
    expect: ['done (-2, 2, 3, 1)']
  - name: division-rounds-to-zero
    program: ret (7 / 2, -7 / 2, 7 % -2, -7 % 2)
    expect: ['done (3, -3, 1, -1)']
  - name: comparisons
    program: ret [1 == 1, 1 != 1, 1 < 1, 1 <= 1, 2 > 1, 1 >= 2]
    expect: ['done [true, false, false, true, true, false]']
  - name: data-is-compared-by-structure
    program: ret ["a" < "b", (1, 2) < (1, 3), [2] > [1, 5], [] < [0], false < true, () == ()]
    expect: ['done [true, true, true, true, true, true]']
  - name: references-are-compared-by-identity
    program: do a <- new 0; b <- new 0; ret (a == a, a == b)
    expect: ['done (true, false)']
  - name: and-and-or-stop-early
    program: ret (false && 1 / 0 == 0, true || 1 / 0 == 0)
    expect: ['done (false, true)']

  # Shadowing
  - name: inner-variable-wins
    program: ret ((\x. \x. x) 1 2)
    expect: [done 2]
  - name: substitution-does-not-capture
    program: let y = 1 in ret ((\x. \y. x) y 2)
    expect: [done 1]
  - name: do-shadows
    program: do x <- ret 1; x <- ret (x + 1); ret x
    expect: [done 2]
  - name: inner-mfix-shadows
    program: Mfix x. do n <- (Mfix x. ret 1); let x = ret n in x
    expect: [done 1]
  - name: shadow-ret
    program: let ret n = pure (n + 1) in ret 1
    expect: [done 2]
  - name: shadow-an-operation
    program: do get <- ret 4; let fail = 1 in ret (get + fail)
    expect: [done 5]
  - name: define-over-built-in-names
    program: |
      def fst n = n + 1
      def new = 2
      def main = ret (fst new)
    expect: [done 3]

  # Other spellings
  - name: unicode-arrows
    program: do f ← ret (λx → x + 1); ret (case f 1 of { n → (λy. y) n })
    expect: [done 2]
  - name: unicode-operators
    program: ret (1 ≤ 2, 1 ≥ 2, 1 ≠ 2, 3 − 1)
    expect: ['done (true, false, true, 2)']
  - name: unicode-and-primed-names
    program: let α = 1 in let α' = α + 1 in ret α'
    expect: [done 2]
  - name: haskell-spellings
    program: do f <- return (\x -> x /= 1); pure (f 2)
    expect: [done true]
  - name: haskell-binders
    program: Mfix (\x -> callcc (\k -> throw k (fix (\_ -> return 1))))
    expect: [done 1]

  # Call by name
  - name: unused-argument
    program: ret ((\_. 1) (fix x. x))
    expect: [done 1]
  - name: unused-component
    program: ret (fst (1, 1 / 0))
    expect: [done 1]
  - name: unused-result
    program: do n <- ret (1 / 0); ret 1
    expect: [done 1]
  - name: a-pattern-forces
    program: let (a, b) = (if 1 / 0 == 0 then (1, 2) else (3, 4)) in ret 1
    expect: [trap]
  - name: a-computation-runs-at-each-use
    program: let m = print "a" in do m; m; ret 0
    expect: [{outcome: done 0, output: "aa"}]
  - name: a-pure-loop
    program: ret (fix x. x)
    expect: [diverge]

  # Traps
  - name: divide-by-zero
    program: ret (1 / 0)
    expect: [trap]
  - name: remainder-by-zero
    program: ret (1 % 0)
    expect: [trap]
  - name: the-ends-of-the-integers
    program: ret (9223372036854775807, -9223372036854775808)
    expect: ['done (9223372036854775807, -9223372036854775808)']
  - name: sum-overflows
    program: ret (9223372036854775807 + 1)
    expect: [trap]
  - name: difference-overflows
    program: ret (-9223372036854775808 - 1)
    expect: [trap]
  - name: product-overflows
    program: ret (4294967296 * 4294967296)
    expect: [trap]
  - name: quotient-overflows
    program: ret (-9223372036854775808 / -1)
    expect: [trap]
  - name: unused-overflow
    program: do r <- new (9223372036854775807 + 1); ret 0
    expect: [done 0]
  - name: no-arm-matches
    program: case 1 of { 0 -> ret 0 }
    expect: [trap]
  - name: do-pattern-does-not-match
    program: do [a] <- ret [1, 2]; ret a
    expect: [trap]
  - name: a-trap-is-not-an-exception
    program: handle (case 1 of { 0 -> ret 0 }) (ret 1)
    expect: [trap]
  - name: a-trap-keeps-the-output
    program: do print "a"; print (1 / 0)
    expect: [{outcome: trap, output: "a"}]

  # Types
  - name: let-generalises
    program: let id x = x in ret (id 1, id true)
    expect: ['done (1, true)']
  - name: def-generalises
    program: |
      def main = ret (id 1, id true)
      def id x = x
    expect: ['done (1, true)']
  - name: bind-does-not-generalise
    program: do id <- ret (\x. x); ret (id 1, id true)
    expect: [ill-typed]
  - name: lambda-does-not-generalise
    program: (\id. ret (id 1, id true)) (\x. x)
    expect: [ill-typed]
  - name: no-polymorphic-reference
    program: do r <- new []; set r [1]; set r [true]
    expect: [ill-typed]
  - name: sum-of-a-truth-value
    program: ret (1 + true)
    expect: [ill-typed]
  - name: branches-differ
    program: if true then ret 1 else ret "a"
    expect: [ill-typed]
  - name: mixed-list
    program: ret [1, true]
    expect: [ill-typed]
  - name: self-application
    program: ret (\x. x x)
    expect: [ill-typed]
  - name: false-annotation
    program: |
      ret (1 : Bool)
    expect: [ill-typed]
  - name: program-is-not-a-computation
    program: 1 + 1
    expect: [ill-typed]
  - name: statement-is-not-a-computation
    program: do 1; ret 2
    expect: [ill-typed]
  - name: mfix-body-is-not-a-computation
    program: ret (Mfix x. 1)
    expect: [ill-typed]
  - name: mfix-variable-is-a-computation
    program: Mfix x. ret (x + 1)
    expect: [ill-typed]
  - name: throw-takes-a-computation
    program: callcc k. throw k 1
    expect: [ill-typed]
  - name: functions-are-not-compared
    program: ret ((\x. x) == (\x. x))
    expect: [ill-typed]
  - name: references-have-no-order
    program: do a <- new 0; ret (a < a)
    expect: [ill-typed]
  - name: unknown-name
    program: ret y
    expect: [ill-typed]
  - name: unknown-constructor
    program: ret Some
    expect: [ill-typed]
  - name: unknown-type
    program: |
      data T = T Nat
      def main = ret 1
    expect: [ill-typed]
  - name: pattern-lacks-a-field
    program: |
      data P = P Int Int
      def main = case P 1 2 of { P a -> ret a }
    expect: [ill-typed]
  - name: defined-twice
    program: |
      def a = 1
      def a = 2
      def main = ret a
    expect: [ill-typed]

  # Without the type checker
  - name: untyped-sum
    untyped: true
    program: ret (1 + true)
    expect: [wrong]
  - name: untyped-call
    untyped: true
    program: ret (1 2)
    expect: [wrong]
  - name: untyped-condition
    untyped: true
    program: if 1 then ret 1 else ret 2
    expect: [wrong]
  - name: untyped-statement
    untyped: true
    program: do 1; ret 2
    expect: [wrong]
  - name: untyped-get
    untyped: true
    program: get 1
    expect: [wrong]
  - name: untyped-throw-to-a-reference
    untyped: true
    program: do r <- new 0; throw r (ret 1)
    expect: [wrong]
  - name: untyped-pattern
    untyped: true
    program: let (a, b) = 1 in ret a
    expect: [wrong]
  - name: untyped-one-branch
    untyped: true
    program: ret 1 or 2
    expect: [done 1, wrong]
  - name: untyped-but-safe
    untyped: true
    program: if true then ret [1, "a"] else 3
    expect: ['done [1, "a"]']
  - name: untyped-omega
    untyped: true
    program: (\x. x x) (\x. x x)
    expect: [diverge]

  # Showing values
  - name: show-nested-data
    program: |
      data T a = Leaf | Node (T a) a
      def main = ret (Node (Node Leaf (-1)) 2, [Node Leaf [()]], Node Leaf (1, 2))
    expect: ['done (Node (Node Leaf (-1)) 2, [Node Leaf [()]], Node Leaf (1, 2))']
  - name: show-escapes
    program: ret "a\n\t\\\"\u{e9}"
    expect: ['done "a\n\t\\\"é"']
  - name: show-opaque-values
    program: |
      data B = B Int
      def main = do r <- new 0; c <- callcc k. ret 0; ret (r, fst, B, set r, ret 1, Mfix x. x)
    expect: ['done (<ref>, <function>, <function>, <function>, <computation>, <computation>)']
  - name: show-a-continuation
    program: |
      data C = C (K C)
      def main = callcc k. ret (C k)
    expect: ['done C <continuation>']
  - name: print-a-string-as-it-is
    program: do print "a\n"; print ["b"]; print (1, -2)
    expect: [{outcome: 'done ()', output: "a\n[\"b\"](1, -2)"}]
  - name: print-nothing-for-ever
    program: fix x. do print ""; x
    expect: [diverge]

  # Subsets of the effects
  - name: no-effects
    effects: none
    program: Mfix x. do n <- ret 1; ret (n + 1)
    expect: [done 2]
  - name: only-state
    effects: [state]
    program: Mfix x. do r <- new 1; get r
    expect: [done 1]
  - name: only-nondeterminism
    effects: [nondeterminism]
    program: Mfix x. x or ret 1
    expect: [done 1, err]
  - name: only-exceptions
    effects: [exceptions]
    program: handle (Mfix x. fail) fail
    expect: [fail]
  - name: only-threads
    effects: [threads]
    program: Mfix x. spawn x (ret 1)
    expect: [done 1, err]
  - name: only-continuations
    effects: [continuations]
    program: callcc k. Mfix x. throw k (ret 1)
    expect: [done 1]
  - name: only-output
    effects: [output]
    program: Mfix x. print 1
    expect: [{outcome: 'done ()', output: "1"}]
  - name: without-state
    effects: [output]
    program: new 1
    expect: [ill-typed]
  - name: without-nondeterminism
    effects: [state]
    program: ret 1 or ret 2
    expect: [ill-typed]
  - name: without-exceptions
    effects: [state]
    program: fail
    expect: [ill-typed]
  - name: without-threads
    effects: [state]
    program: spawn (ret 1) (ret 2)
    expect: [ill-typed]
  - name: without-continuations
    effects: [state]
    program: callcc k. ret 1
    expect: [ill-typed]
  - name: without-output
    effects: [state]
    program: print 1
    expect: [ill-typed]
  - name: a-type-goes-with-its-module
    effects: none
    program: |
      data C = C (R Int)
      def main = ret 1
    expect: [ill-typed]
  - name: a-missing-module-frees-its-names
    effects: none
    program: |
      data R = R Int
      def get (R n) = n
      def main = ret (get (R 1))
    expect: [done 1]
  - name: order-and-repeats-do-not-matter
    effects: [output, exceptions, state, output]
    program: do r <- new 1; handle fail (do n <- get r; print n)
    expect: [{outcome: 'done ()', output: "1"}]
  - name: a-jump-restores-handlers
    effects: [continuations, exceptions]
    program: handle (callcc k. handle (throw k fail) (ret 1)) (ret 2)
    expect: [done 2]
  - name: a-jump-keeps-the-store
    effects: [continuations, state]
    program: do r <- new 0; callcc k. (do set r 1; throw k (ret ())); get r
    expect: [done 1]
  - name: a-child-has-no-handler
    effects: [exceptions, threads]
    program: handle (spawn fail (ret 1)) (ret 2)
    expect: [fail]
  - name: a-child-can-choose
    effects: [nondeterminism, threads, exceptions]
    program: spawn (fail or ret 0) (ret 1)
    expect: [done 1, fail]
  - name: each-branch-has-its-own-output
    effects: [nondeterminism, output]
    program: do print "a"; print "b" or print "c"
    expect: [{outcome: 'done ()', output: "ab"}, {outcome: 'done ()', output: "ac"}]
