(* The names that a program has without a module. The string of an external names an operator of the metalanguage, or
   a definition in runtime.mml that takes as many arguments as the type shows. In the whole library, a name
   that starts with two underscores is a helper, which OCaml does not have. *)

type 'a ref = { mutable contents : 'a }
type 'a option = None | Some of 'a
type ('a, 'b) result = Ok of 'a | Error of 'b

exception Not_found
exception Exit
exception Division_by_zero
exception Failure of string
exception Invalid_argument of string
exception Match_failure of (string * int * int)
exception Assert_failure of (string * int * int)
exception Undefined_recursive_module of (string * int * int)
exception Lazy_undefined
exception End_of_file
exception Stack_overflow
exception Out_of_memory

external raise : exn -> 'a = "raise"
external raise_notrace : exn -> 'a = "raise"
external failwith : string -> 'a = "failwith"
external invalid_arg : string -> 'a = "invalid_arg"
external callcc : ('a cont -> 'a) -> 'a = "callcc"
external throw : 'a cont -> 'a -> 'b = "throw_value"

external ref : 'a -> 'a ref = "new"
external ( ! ) : 'a ref -> 'a = "get"
external ( := ) : 'a ref -> 'a -> unit = "assign"
external incr : int ref -> unit = "incr"
external decr : int ref -> unit = "decr"

external ( = ) : 'a -> 'a -> bool = "=="
external ( <> ) : 'a -> 'a -> bool = "!="
external ( < ) : 'a -> 'a -> bool = "<"
external ( <= ) : 'a -> 'a -> bool = "<="
external ( > ) : 'a -> 'a -> bool = ">"
external ( >= ) : 'a -> 'a -> bool = ">="
external ( == ) : 'a -> 'a -> bool = "is_same"
external ( != ) : 'a -> 'a -> bool = "is_other"
external compare : 'a -> 'a -> int = "order_plain"
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b

external not : bool -> bool = "bool_not"
external ( && ) : bool -> bool -> bool = "&&"
external ( || ) : bool -> bool -> bool = "||"
external ignore : 'a -> unit = "ignore"
external ( |> ) : 'a -> ('a -> 'b) -> 'b = "pipe"
external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "fun_apply"
let fst (a, _) = a
let snd (_, b) = b
let rec ( @ ) xs ys = match xs with [] -> ys | x :: rest -> x :: (rest @ ys)

external ( + ) : int -> int -> int = "add63"
external ( - ) : int -> int -> int = "subtract63"
external ( * ) : int -> int -> int = "multiply63"
external ( / ) : int -> int -> int = "divide63"
external ( mod ) : int -> int -> int = "%"
external ( land ) : int -> int -> int = "bit_and"
external ( lor ) : int -> int -> int = "bit_or"
external ( lxor ) : int -> int -> int = "bit_xor"
external ( lsl ) : int -> int -> int = "shift_left63"
external ( lsr ) : int -> int -> int = "int_lsr"
external ( asr ) : int -> int -> int = "shift_right"
let ( ~- ) n = 0 - n
let ( ~+ ) (n : int) = n
let lnot n = n lxor -1
let abs n = if n < 0 then 0 - n else n
let succ n = n + 1
let pred n = n - 1
let max_int = 4611686018427387903
let min_int = -4611686018427387904

external ( +. ) : float -> float -> float = "plus"
external ( -. ) : float -> float -> float = "minus"
external ( *. ) : float -> float -> float = "times"
external ( /. ) : float -> float -> float = "over"
external ( ** ) : float -> float -> float = "power"
external mod_float : float -> float -> float = "residue"
external atan2 : float -> float -> float = "angle_of"
external __function : string -> 'a -> 'b = "float_function"
let float n : float = __function "inexact" (n : int)
let float_of_int n = float n
let truncate x : int = __function "ieee-integer" (x : float)
let int_of_float x = truncate x
let __ieee name (x : float) : float = __function name x
let ( ~-. ) x = __ieee "ieee-negate" x
let ( ~+. ) (x : float) = x
let abs_float x = __ieee "ieee-abs" x
let floor x = __ieee "ieee-floor" x
let ceil x = __ieee "ieee-ceiling" x
let sqrt x = __ieee "ieee-sqrt" x
let exp x = __ieee "ieee-exp" x
let log x = __ieee "ieee-log" x
let log10 x = __ieee "ieee-log10" x
let sin x = __ieee "ieee-sin" x
let cos x = __ieee "ieee-cos" x
let tan x = __ieee "ieee-tan" x
let asin x = __ieee "ieee-asin" x
let acos x = __ieee "ieee-acos" x
let atan x = __ieee "ieee-atan" x
let sinh x = __ieee "ieee-sinh" x
let cosh x = __ieee "ieee-cosh" x
let tanh x = __ieee "ieee-tanh" x
let infinity = 1. /. 0.
let neg_infinity = -1. /. 0.
let nan = abs_float (0. /. 0.)
let max_float = 1.7976931348623157e308
let min_float = 2.2250738585072014e-308
let epsilon_float = 2.220446049250313e-16

external ( ^ ) : string -> string -> string = "append"
external string_of_int : int -> string = "string_of_int"
external string_of_bool : bool -> string = "string_of_bool"
external string_of_float : float -> string = "string_of_float"
external int_of_string_opt : string -> int option = "int_of_string_opt"
external float_of_string_opt : string -> float option = "float_of_string_opt"
external int_of_char : char -> int = "char_code"
external __char : string -> int -> char = "char_or_refuse"
let char_of_int n = __char "char_of_int" n
let int_of_string s = match int_of_string_opt s with Some n -> n | None -> failwith "int_of_string"
let float_of_string s = match float_of_string_opt s with Some x -> x | None -> failwith "float_of_string"
let bool_of_string = function "true" -> true | "false" -> false | _ -> invalid_arg "bool_of_string"

external print_string : string -> unit = "print_string"
external print_char : char -> unit = "print_string"
external print_int : int -> unit = "print_int"
external print_endline : string -> unit = "print_endline"
external print_newline : unit -> unit = "print_newline"
external output_string : out_channel -> string -> unit = "output_string"
external output_char : out_channel -> char -> unit = "output_string"
external flush : out_channel -> unit = "ignore"
external prerr_string : string -> unit = "ignore"
external prerr_endline : string -> unit = "ignore"
external prerr_int : int -> unit = "ignore"
external prerr_newline : unit -> unit = "ignore"
external __channel : int -> out_channel = "ret"
let stdout = __channel 1
let stderr = __channel 2
let print_float x = print_string (string_of_float x)
