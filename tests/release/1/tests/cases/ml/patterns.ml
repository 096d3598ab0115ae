(* Or-patterns, aliases, guards, ranges, and types that mention each other. *)
type name = string
type expr = Num of int | Add of expr * expr | Mul of expr * expr | Neg of expr | Block of statement list * expr | Var of name
and statement = Set of binding
and binding = name * expr

let rec eval env = function
  | Num n -> n
  | Mul (Num 0, _) | Mul (_, Num 0) -> print_string "zero "; 0
  | Add (Num 0, e) | Add (e, Num 0) | Neg (Neg e) -> eval env e
  | (Add (a, b) | Mul (a, b)) as e -> (match e with Add _ -> ( + ) | _ -> ( * )) (eval env a) (eval env b)
  | Neg e -> - eval env e
  | Block (statements, e) -> eval (List.fold_left run env statements) e
  | Var x -> List.assoc x env
and run env (Set (x, e)) = (x, eval env e) :: env

let kind = function 'a' .. 'z' | 'A' .. 'Z' -> "letter" | '0' .. '9' -> "digit" | '\n' | '\'' -> "escape" | _ -> "other"
let sign = function n when n < 0 -> "-" | 0 -> "0" | n when (print_string "?"; n > 9) -> "++" | _ -> "+"
let rec squeeze = function a :: (b :: _ as rest) when a = b -> squeeze rest | a :: rest -> a :: squeeze rest | [] -> []
let first_only = function (x, _ | _, x) when x > 0 -> x | _ -> -1
let (low, high) as both = (1, 9)
let (Ok n | Error n) = Error 4

let () =
  let program = Block ([Set ("x", Add (Num 0, Num 5)); Set ("y", Mul (Var "z", Num 0))], Mul (Neg (Var "x"), Num 3)) in
  Printf.printf "%d\n" (eval [] program);
  String.iter (fun c -> Printf.printf "%s " (kind c)) "q7'+";
  List.iter (fun n -> print_string (sign n)) [-1; 0; 5; 50];
  List.iter print_int (squeeze [1; 1; 2; 2; 2; 3]);
  Printf.printf " %d %d %d\n" (first_only (0, 5)) (low + high + snd both) n
