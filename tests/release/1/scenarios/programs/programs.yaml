# The programs in this folder. Each starts with a comment on what to try.
scenarios:
  - name: left-shrinking
    note: The right side of the counterexample returns a variable that is never resolved.
    file: left-shrinking.mml
    expect: [err]

  - name: object
    note: Calls through `self` reach the object's own count.
    file: object.mml
    expect: ["done (3, 2)"]

  - name: object-unfolded
    note: Calls through `self` go to new objects, so only the direct `tick` counts.
    file: object.mml
    recursion: unfold
    expect: ["done (1, 0)"]

  - name: circuit
    note: Each component is placed once. The reset at the third tick shows at the fourth.
    file: circuit.mml
    expect:
      - outcome: done [0, 1, 2, 0, 1, 2]
        output: "inc mux delay "

  - name: ring
    note: One write is seen from both directions, so the links lead to the same three cells.
    file: ring.mml
    expect: ["done ([1, 2, 30, 1, 2], [1, 30, 2, 1, 30])"]

  - name: ring-unfolded
    note: The write goes to a copy of the ring.
    file: ring.mml
    recursion: unfold
    expect: ["done ([1, 2, 3, 1, 2], [1, 3, 2, 1, 3])"]

  - name: race
    note: The worker races with M.2, and then with the read in `main`.
    file: race.mml
    expect: [done 0, done 1, err]

  - name: repmin
    note: Each leaf is printed once, so there was one walk.
    file: repmin.mml
    expect:
      - outcome: done Fork (Leaf 2) (Fork (Leaf 2) (Leaf 2))
        output: "5 2 7 "

  - name: overriding
    note: Only the mixin that froze `even` keeps the first definition.
    file: overriding.mix
    expect: ["done {early = true; late = false}"]

  - name: linking
    file: linking.lb
    expect: ["done {seven = false; ten = true}"]
