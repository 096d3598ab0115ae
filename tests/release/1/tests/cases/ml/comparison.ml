(* Structural comparison, through references and records too. *)
type shape = Box of int | Dot | Line of int * int | Void
type 'a chain = End | Link of 'a ref * 'a chain
type account = { owner : string; mutable balance : int }

let signs = List.iter (Printf.printf "%d ")
let truths = List.iter (Printf.printf "%b ")
let is_empty l = l = []
let rec insert x = function y :: rest when y < x -> y :: insert x rest | l -> x :: l

let () =
  signs [compare Dot (Box 1); compare Void Dot; compare (Line (1, 2)) (Line (1, 3)); compare None (Some 0);
         compare [1; 2] [1]; compare [] [0]; compare "b" "ab"; compare (1, 'b') (1, 'a'); compare false true];
  signs [compare (ref 2) (ref 1); compare (Link (ref 1, End)) (Link (ref 1, Link (ref 0, End)));
         compare [Some (ref 1)] [Some (ref 1)]; compare (1, succ) (2, succ); !(max (ref 3) (ref 4))];
  let a = { owner = "a"; balance = 1 } and b = { owner = "a"; balance = 1 } and r = ref 0 in
  truths [a = b; a == b; a == a; a != b; ref 0 = r; ref 0 == r; r == r; List.mem r [ref 0]; is_empty [succ]];
  b.balance <- 2;
  truths [a = b; a < b];
  List.iter print_string (List.fold_right insert ["c"; "a"; "b"] []);
  print_newline ()
