(* Records, with mutable fields, shared labels and cycles. *)
type point = { x : int; y : int }
type 'a tagged = { x : int; tag : 'a }
type node = { label : string; mutable visits : int; next : node }

let norm (p : point) = p.x * p.x + p.y * p.y
let rec first = { label = "a"; visits = 0; next = second }
and second = { next = first; label = "b"; visits = 10 }
let rec walk n = function
  | { label; visits; _ } when n = 0 -> Printf.printf "%s %d\n" label visits
  | node -> node.visits <- node.visits + 1; walk (n - 1) node.next

let () =
  let x = 3 in
  let p = { x; y = 4 } and t = { x = 1; tag = "s" } in
  Printf.printf "%d %d %b\n" (norm p) (norm { p with y = 0 }) { t with tag = true }.tag;
  walk 5 first;
  let copy = { first with label = "c" } in
  copy.visits <- 100;
  let cell = { contents = first.visits } in
  cell.contents <- !cell + 1;
  match cell with { contents = 4 } -> print_endline "four" | { contents } -> print_int contents
