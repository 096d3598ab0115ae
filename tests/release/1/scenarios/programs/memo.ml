(* A recursive function with a table of its own.
   The right-hand side allocates the table, and then uses `fib` only under a function, so one table is made.
   But `unfold` makes a new one at each call, and `by-name` at each mention of `table`, so they remember nothing.
   Try `mfix compare` on it. *)
let computed = ref 0

let rec fib =
  let table = ref [] in
  fun n ->
    try List.assoc n !table
    with Not_found ->
      incr computed;
      let result = if n < 2 then n else fib (n - 1) + fib (n - 2) in
      table := (n, result) :: !table;
      result

let () =
  let result = fib 10 in
  Printf.printf "%d in %d calls" result !computed
