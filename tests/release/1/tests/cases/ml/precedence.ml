(* Operators, and how far each construct reaches. (* A nested comment, with "*)" in a string and '"'. *) *)
let show n = print_int n; print_char ' '
let truth b = print_string (string_of_bool b ^ " ")
let ( +! ) a b = a * 10 + b
let ( >>= ) o f = match o with None -> None | Some v -> f v
let ( ** ) a b = a - b;;

List.iter show [1 + 2 * 3; 10 - 3 - 2; -7 / 2; -7 mod 2; 2 * -3; - 2 + 5; 1 +! 2 +! 3; 9 ** 4 ** 1; 0x1f; 1_000; 0b101];;
List.iter show [12 land 10; 12 lor 10; 12 lxor (-10); 1 lsl 10; -9 asr 1; -1 lsr 60; abs (-4); succ 1; max 3 4; min_int];;
List.iter truth [1 < 2 = true; not true || true; false && false || true; [1] @ 2 :: [] = [1; 2]; "a" ^ "b" < "b"];;
let r = ref 0;;
if !r = 1 then r := 5; show !r;;
if !r = 0 then r := 1 else r := 2; show !r;;
begin incr r; incr r; decr r; end; show (- !r);;
let p = ref (0, 0) in p := 3, 4; show (fst !p + snd !p);;
show @@ 1 + if !r > 0 then 10 else 20 + 5;;
[1; 2; 3] |> List.map (( * ) 2) |> List.fold_left ( + ) 0 |> show;;
match Some 1 >>= fun a -> Some 2 >>= fun b -> Some (a + b) with Some n -> show n | None -> ();;
for i = 3 downto 1 do for j = i to 2 do show (i * j) done done;;
let a = 1 and b = 2 in let a = b and b = a in show (a +! b);;
print_endline {|raw \n|};;
print_string "tab\t\065\x42 \
              joined\n"
