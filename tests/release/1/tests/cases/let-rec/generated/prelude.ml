type tree =
  | Leaf | Node of tree * tree | Items of int list | Call of (int -> int) | Pair of (tree * int)
  | Cell of tree ref | Record of record | Later of (unit -> tree) | Raised of exn
and record = { size : int; mutable next : tree }
exception Carry of tree
let id v = v
let add m n = m + n
let a_cell = ref Leaf
let a_record = { size = 0; next = Leaf };;
