(* The library, and the relaxed value restriction. *)
let ints l = print_endline (String.concat "," (List.map string_of_int l))
let l = List.init 6 (fun i -> i * 7 mod 5)
let empty = List.rev []
let id = print_string ""; fun x -> x
let name p = fst p

let () =
  List.iter ints [
    l; List.rev l; List.sort compare l; List.sort_uniq (fun a b -> b - a) l; List.filter (fun n -> n > 1) l;
    List.mapi ( + ) l; List.map2 ( * ) l l; List.concat [[1]; []; [2; 3]]; List.concat_map (fun n -> [n; n]) [1; 2];
    List.filter_map (fun n -> if n > 2 then Some (-n) else None) l; snd (List.partition (fun n -> n < 2) l);
    fst (List.split (List.combine l (List.rev_map succ l))); List.map snd (List.remove_assoc 1 [0, 5; 1, 6; 1, 7]);
    List.map snd (List.stable_sort (fun (a, _) (b, _) -> compare a b) [1, 1; 0, 2; 1, 3; 0, 4]);
    [List.length l; List.nth l 2; List.fold_right ( - ) l 0; Option.get (Option.map succ (List.assoc_opt 'a' ['a', 1]))];
    id 1 :: List.length (id "a" :: empty) :: name (2, 3) :: empty ];
  List.iteri (Printf.printf "%d:%s ") (String.split_on_char ',' "a,,bc");
  Printf.printf "%b %b %b\n%!" (List.exists (( = ) 4) l) (List.for_all (( > ) 4) l) (List.mem_assoc 1 []);
  Printf.printf "[%4d|%-4d|%04d|%3s|%c|100%%]\n" 12 12 (-12) "x" (Char.chr 65);
  List.iter print_endline [
    String.sub "hello" 1 3; String.make 3 'z'; String.uppercase_ascii "aZ1"; String.trim "  a b \n";
    String.init 3 (fun i -> Char.chr (97 + i)); string_of_int (String.length "four"); string_of_bool (String.contains "ab" 'b') ]
