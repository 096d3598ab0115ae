module rec A : sig
  type t = Leaf of string | Node of ASet.t
  val compare : t -> t -> int
end = struct
  type t = Leaf of string | Node of ASet.t
  let compare t1 t2 = match (t1, t2) with
    | (Leaf s1, Leaf s2) -> Stdlib.compare s1 s2
    | (Leaf _, Node _) -> 1
    | (Node _, Leaf _) -> -1
    | (Node n1, Node n2) -> ASet.compare n1 n2
end
and ASet : Set.S with type elt = A.t = Set.Make(A)
let s = ASet.of_list [A.Leaf "b"; A.Node (ASet.singleton (A.Leaf "a")); A.Leaf "a"; A.Leaf "b"]
let () = Printf.printf "%d\n" (ASet.cardinal s)
module SM = Map.Make(String)
let m = List.fold_left (fun m (k,v) -> SM.add k v m) SM.empty ["z",1;"a",2;"m",3;"q",4;"b",5]
let () = SM.iter (fun k v -> Printf.printf "%s=%d " k v) (SM.remove "m" m)
module type STACK = sig type 'a t val empty : 'a t val push : 'a -> 'a t -> 'a t val top : 'a t -> 'a exception Empty end
module St : STACK = struct type 'a t = 'a list exception Empty let empty = [] let push x s = x :: s let top = function [] -> raise Empty | x :: _ -> x end
let () = try print_int (St.top St.empty) with St.Empty -> print_string "empty\n"
module F (X : sig val n : int end) = struct let r = ref X.n let next () = incr r; !r end
module F1 = F(struct let n = 1 end) module F2 = F(struct let n = 10 end)
let () = let a = F1.next () in let b = F2.next () in Printf.printf "%d %d\n" a b
let () = Printf.printf "%5.2f|%-5s|%5d|%05d|%x|%S|%C|%F|%g|%b\n" 3.14159 "ab" 42 (-42) 255 "a\n\"" 'x' 1. 1e20 true
let () = print_float (1. /. 3.); print_newline (); print_float 100.; print_float nan; print_float (sqrt 2.); print_int (truncate (-2.7))
let () = Printf.printf "%d %d %d %d\n" (-1 lsr 1) (max_int + 1) (min_int / -1) (-7 mod 2)
let gen () = let exception E in ((fun () -> raise E), (fun f -> try f () with E -> print_string "mine"))
let () = let (r1, c1) = gen () in let (_, c2) = gen () in c1 r1; (try c2 r1 with _ -> print_string " other\n")
let () = let a = Array.make_matrix 2 3 0 in a.(1).(2) <- 5; Array.iter (fun r -> Array.iter print_int r) a; (try a.(2).(0) <- 1 with Invalid_argument s -> print_endline s)
let f = function [||] -> 0 | [|x|] -> x | _ -> -1
let () = print_int (f [|4|]); print_int (compare [|1;2|] [|3|]); print_int (compare (1.5,"a") (1.5,"b")); print_string (string_of_bool (nan = nan)); print_int (compare nan nan)
type id = { f : 'a. 'a -> 'a }
let i = { f = fun x -> x }
let () = print_int (i.f 1); print_string (i.f "s")
let len (type a) (l : a list) = List.length l
let () = print_int (len [1] + len ["a"])
let l = List.map succ [1;2]
let () = Printf.printf "%b %b %b %b\n" (l == l) (l == List.map succ [1;2]) (f == f) (List.tl l == List.tl l)
let rec fibs = lazy (Seq.Cons (1, fun () -> Seq.Nil))
let q = Queue.create () 
let () = Queue.add 1 q; Queue.add 2 q; print_int (Queue.pop q); let b = Buffer.create 1 in Buffer.add_char b 'x'; Buffer.add_string b "yz"; print_endline (Buffer.contents b)
let () = try ignore ((fun x -> x) = (fun x -> x)) with Invalid_argument s -> print_endline s
let () = List.iter print_int (List.sort_uniq compare [3;1;2;3;1]); print_string (String.trim "  a b "); print_string (String.capitalize_ascii "é!"); print_string "é"; print_char "abc".[1]
let () = let h = Hashtbl.create 1 in for i = 0 to 200 do Hashtbl.replace h (i mod 50, "k") i done; Hashtbl.remove h (3,"k"); print_int (Hashtbl.length h); print_int (Hashtbl.find h (7,"k"))
module rec Even : sig val t : int -> bool val l : int Lazy.t end = struct let t n = n = 0 || Odd.t (n-1) let l = lazy 5 end and Odd : sig val t : int -> bool end = struct let t n = n <> 0 && Even.t (n-1) end
let () = print_string (string_of_bool (Even.t 10)); print_int (Lazy.force Even.l)
let () = print_int List.(length (rev [1;2;3])); let open Option in print_int (get (some 3))
include struct let z = 3 end
let () = print_int z; print_endline (match 2.5 with 2.5 -> "y" | _ -> "n")
