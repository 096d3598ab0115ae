(* Exceptions with arguments, and those that the language itself raises. *)
exception Pair of int * string
exception Error of string
exception Found of (int -> int)

let report f =
  print_endline
    (match f () with
     | n -> string_of_int n
     | exception Pair (n, s) -> s ^ string_of_int n
     | exception (Failure s | Invalid_argument s | Error s) -> s
     | exception Found f -> string_of_int (f 1)
     | exception Not_found -> "not found"
     | exception Division_by_zero -> "division"
     | exception Match_failure _ -> "match"
     | exception Assert_failure (_, line, column) -> Printf.sprintf "assert %d:%d" line column)

let () = List.iter report [
  (fun () -> raise (Pair (1, "a")));
  (fun () -> raise (Error "own"));
  (fun () -> raise (Found succ));
  (fun () -> try failwith "inner" with Not_found -> 0);
  (fun () -> try raise Exit with e when e = Not_found -> 0 | Exit -> 1);
  (fun () -> List.hd []);
  (fun () -> List.find (fun n -> n > 5) [1]);
  (fun () -> let _ = 1 / 0 in 2);
  (fun () -> 1 mod 0);
  (fun () -> match 3 with 1 -> 1);
  (fun () -> let [x] = [] in x);
  (fun () -> (function Some x when x > 0 -> x) (Some 0));
  (fun () -> assert (1 > 2); 0);
  (fun () -> match 1 with _ -> raise Not_found | exception Not_found -> 7);
  (fun () -> int_of_string "12x");
  (fun () -> int_of_string "-0x1F");
  (fun () -> Char.code "abc".[3]);
  (fun () -> compare (fun x -> x + 1) (fun x -> x + 2)) ]
