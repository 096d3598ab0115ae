(* One cell, written as a function on integers and read as a function on truth values. The value restriction refuses
   it, by value it goes wrong, and by name each mention of `r` makes a new cell. Try `mfix compare` on it. *)
let r = ref (fun x -> x) in
r := (fun x -> x + 1);
if !r true then 1 else 2
