(* The modules of the library but the containers. Each starts a line, and is read only if a program mentions it. *)

module Printf = struct
  external printf : unit -> 'a = "printf"
  external eprintf : unit -> 'a = "eprintf"
  external fprintf : unit -> 'a = "fprintf"
  external sprintf : unit -> 'a = "sprintf"
end

module Fun = struct
  let id x = x
  let const x _ = x
  let flip f a b = f b a
  let negate p x = not (p x)
end

module Sys = struct
  let opaque_identity x = x
  let word_size = 64
  let int_size = 63
end

module Gc = struct
  let minor () = () and major () = () and full_major () = () and compact () = ()
end

module Int = struct
  type t = int
  let zero = 0 and one = 1 and minus_one = -1 and max_int = max_int and min_int = min_int
  let add a b = a + b and sub a b = a - b and mul a b = a * b and div a b = a / b and rem a b = a mod b
  let neg n = 0 - n and abs n = abs n and succ n = n + 1 and pred n = n - 1
  let compare (a : int) b = compare a b and equal (a : int) b = a = b
  let min (a : int) b = min a b and max (a : int) b = max a b
  let to_string n = string_of_int n and to_float n = float n and of_float x = truncate x
end

module Bool = struct
  type t = bool
  let compare (a : bool) b = compare a b and equal (a : bool) b = a = b
  let to_string b = string_of_bool b and to_int b = if b then 1 else 0
end

module Float = struct
  type t = float
  let pi = 3.141592653589793 and zero = 0. and one = 1.
  let infinity = infinity and nan = nan and epsilon = epsilon_float
  let add a b = a +. b and sub a b = a -. b and mul a b = a *. b and div a b = a /. b and pow a b = a ** b
  let neg x = -. x and abs x = abs_float x and sqrt x = sqrt x and floor x = floor x and ceil x = ceil x
  let round x = __ieee "ieee-round-away" x and trunc x = __ieee "ieee-truncate" x
  let compare (a : float) b = compare a b and equal (a : float) b = compare a b = 0 and is_nan (x : float) = x <> x
  let of_int n = float n and to_int x = truncate x and to_string x = string_of_float x
end

module Complex = struct
  type t = { re : float; im : float }
  let zero = { re = 0.; im = 0. } and one = { re = 1.; im = 0. } and i = { re = 0.; im = 1. }
  let add a b = { re = a.re +. b.re; im = a.im +. b.im }
  let mul a b = { re = a.re *. b.re -. a.im *. b.im; im = a.re *. b.im +. a.im *. b.re }
end

module Char = struct
  type t = char
  external code : char -> int = "char_code"
  external __escaped : char -> char -> string = "escaped"
  let chr n = __char "Char.chr" n
  let escaped c = __escaped '\'' c
  let uppercase_ascii = function 'a' .. 'z' as c -> chr (code c - 32) | c -> c
  let lowercase_ascii = function 'A' .. 'Z' as c -> chr (code c + 32) | c -> c
  let compare a b = code a - code b and equal (a : char) b = a = b
end

module Option = struct
  type 'a t = 'a option = None | Some of 'a
  let none = None and some v = Some v
  let get = function Some v -> v | None -> invalid_arg "option is None"
  let is_some o = o <> None and is_none o = o = None
  let bind o f = match o with Some v -> f v | None -> None
  let map f = function Some v -> Some (f v) | None -> None
  let iter f = function Some v -> f v | None -> ()
  let join = function Some o -> o | None -> None
  let to_list = function Some v -> [v] | None -> []
end

module Result = struct
  type ('a, 'b) t = ('a, 'b) result = Ok of 'a | Error of 'b
  let ok v = Ok v and error e = Error e
  let is_ok = function Ok _ -> true | Error _ -> false
  let is_error r = not (is_ok r)
  let get_ok = function Ok v -> v | Error _ -> invalid_arg "result is Error _"
  let bind r f = match r with Ok v -> f v | Error e -> Error e
  let map f r = bind r (fun v -> Ok (f v))
  let to_option = function Ok v -> Some v | Error _ -> None
end

module Lazy = struct
  type 'a t = 'a lazy_t
  exception Undefined = Lazy_undefined
  external force : 'a t -> 'a = "force"
  external force_val : 'a t -> 'a = "force"
  external from_val : 'a -> 'a t = "lazy_value"
  external from_fun : (unit -> 'a) -> 'a t = "lazy_call"
  external is_val : 'a t -> bool = "lazy_is_value"
  let map f x = lazy (f (force x))
end

module Seq = struct
  type 'a t = unit -> 'a node and 'a node = Nil | Cons of 'a * 'a t
  let empty () = Nil
  let cons x rest () = Cons (x, rest)
  let return x () = Cons (x, empty)
  let rec append a b () = match a () with Nil -> b () | Cons (x, rest) -> Cons (x, append rest b)
  let rec map f s () = match s () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)
  let rec filter_map f s () = match s () with
    | Nil -> Nil
    | Cons (x, rest) -> match f x with None -> filter_map f rest () | Some y -> Cons (y, filter_map f rest)
  let filter p s = filter_map (fun x -> if p x then Some x else None) s
  let rec flat_map f s () = match s () with Nil -> Nil | Cons (x, rest) -> append (f x) (flat_map f rest) ()
  let concat_map f s = flat_map f s and concat s = flat_map (fun s -> s) s
  let rec fold_left f v s = match s () with Nil -> v | Cons (x, rest) -> fold_left f (f v x) rest
  let iter f s = fold_left (fun () x -> f x) () s
  let rec unfold f u () = match f u with None -> Nil | Some (x, next) -> Cons (x, unfold f next)
  let ints n = unfold (fun n -> Some (n, n + 1)) n
  let uncons s = match s () with Nil -> None | Cons (x, rest) -> Some (x, rest)
  let rec take n s =
    if n < 0 then invalid_arg "Seq.take" else if n = 0 then empty
    else fun () -> match s () with Nil -> Nil | Cons (x, rest) -> Cons (x, take (n - 1) rest)
  let rec take_while p s () = match s () with Cons (x, rest) when p x -> Cons (x, take_while p rest) | _ -> Nil
  let rec map2 f a b () = match a () with
    | Nil -> Nil
    | Cons (x, xs) -> match b () with Nil -> Nil | Cons (y, ys) -> Cons (f x y, map2 f xs ys)
  let zip a b = map2 (fun x y -> (x, y)) a b
end

module List = struct
  type 'a t = 'a list
  external length : 'a list -> int = "list_length"
  let cons x xs = x :: xs and append xs ys = xs @ ys
  let hd = function x :: _ -> x | [] -> failwith "hd"
  let tl = function _ :: rest -> rest | [] -> failwith "tl"
  let rec nth_opt xs n = if n < 0 then invalid_arg "List.nth" else match xs with
    | [] -> None
    | x :: rest -> if n = 0 then Some x else nth_opt rest (n - 1)
  let nth xs n = match nth_opt xs n with Some x -> x | None -> failwith "nth"
  let rec rev_append xs ys = match xs with [] -> ys | x :: rest -> rev_append rest (x :: ys)
  let rev xs = rev_append xs []
  let rec __between i n f = if i = n then [] else f i :: __between (i + 1) n f
  let init n f = if n < 0 then invalid_arg "List.init" else __between 0 n f
  let rec iter f = function [] -> () | x :: rest -> (f x : unit); iter f rest
  let rec map f = function [] -> [] | x :: rest -> f x :: map f rest
  let rec __numbered i f = function [] -> [] | x :: rest -> f i x :: __numbered (i + 1) f rest
  let mapi f xs = __numbered 0 f xs
  let rec __each i f = function [] -> () | x :: rest -> (f i x : unit); __each (i + 1) f rest
  let iteri f xs = __each 0 f xs
  let rev_map f xs = rev (map f xs)
  let rec concat_map f = function [] -> [] | x :: rest -> f x @ concat_map f rest
  let rec concat = function [] -> [] | xs :: rest -> xs @ concat rest
  let flatten lists = concat lists
  let rec filter_map f = function
    | [] -> []
    | x :: rest -> match f x with None -> filter_map f rest | Some y -> y :: filter_map f rest
  let rec filter p = function [] -> [] | x :: rest -> if p x then x :: filter p rest else filter p rest
  let find_all p xs = filter p xs
  let filteri p xs = concat (mapi (fun i x -> if p i x then [x] else []) xs)
  let rec partition p = function
    | [] -> ([], [])
    | x :: rest -> let b = p x in let (yes, no) = partition p rest in if b then (x :: yes, no) else (yes, x :: no)
  let rec fold_left f v = function [] -> v | x :: rest -> fold_left f (f v x) rest
  let rec fold_right f xs v = match xs with [] -> v | x :: rest -> f x (fold_right f rest v)
  let rec __zip name f xs ys = match (xs, ys) with
    | ([], []) -> []
    | (x :: more, y :: rest) -> f x y :: __zip name f more rest
    | _ -> invalid_arg name
  let map2 f xs ys = __zip "List.map2" f xs ys
  let iter2 f xs ys = ignore (__zip "List.iter2" f xs ys : unit list)
  let combine xs ys = __zip "List.combine" (fun x y -> (x, y)) xs ys
  let rec fold_left2 f v xs ys = match (xs, ys) with
    | ([], []) -> v
    | (x :: more, y :: rest) -> fold_left2 f (f v x y) more rest
    | _ -> invalid_arg "List.fold_left2"
  let rec for_all2 p xs ys = match (xs, ys) with
    | ([], []) -> true
    | (x :: more, y :: rest) -> p x y && for_all2 p more rest
    | _ -> invalid_arg "List.for_all2"
  let split pairs = (map fst pairs, map snd pairs)
  let rec for_all p = function [] -> true | x :: rest -> p x && for_all p rest
  let rec exists p = function [] -> false | x :: rest -> p x || exists p rest
  let rec find_opt p = function [] -> None | x :: rest -> if p x then Some x else find_opt p rest
  let rec find p = function [] -> raise Not_found | x :: rest -> if p x then x else find p rest
  let rec find_map f = function [] -> None | x :: rest -> match f x with None -> find_map f rest | found -> found
  let rec mem x = function [] -> false | y :: rest -> compare y x = 0 || mem x rest
  let rec memq x = function [] -> false | y :: rest -> y == x || memq x rest
  let rec assoc_opt key = function [] -> None | (k, v) :: rest -> if compare k key = 0 then Some v else assoc_opt key rest
  let rec assq_opt key = function [] -> None | (k, v) :: rest -> if k == key then Some v else assq_opt key rest
  let assoc key pairs = match assoc_opt key pairs with Some v -> v | None -> raise Not_found
  let assq key pairs = match assq_opt key pairs with Some v -> v | None -> raise Not_found
  let mem_assoc key pairs = assoc_opt key pairs <> None and mem_assq key pairs = assq_opt key pairs <> None
  let rec remove_assoc key = function
    | [] -> []
    | (k, _ as pair) :: rest -> if compare k key = 0 then rest else pair :: remove_assoc key rest
  let rec __merge keeps f xs ys = match (xs, ys) with
    | ([], rest) -> rest
    | (rest, []) -> rest
    | (x :: more, y :: rest) ->
      let sign = f x y in
      if sign > 0 then y :: __merge keeps f xs rest
      else if sign < 0 then x :: __merge keeps f more ys
      else if keeps then x :: __merge keeps f more ys else __merge keeps f xs rest
  (* The first n items, sorted, and the others. Equal ones are dropped unless it keeps them. *)
  let rec __sort keeps f n xs = match (n, xs) with
    | (_, []) -> ([], [])
    | (1, x :: rest) -> ([x], rest)
    | _ -> let (left, later) = __sort keeps f (n / 2) xs in let (right, rest) = __sort keeps f (n - n / 2) later in
      (__merge keeps f left right, rest)
  let merge f xs ys = __merge true f xs ys
  let sort f xs = fst (__sort true f (length xs) xs) and sort_uniq f xs = fst (__sort false f (length xs) xs)
  let stable_sort f xs = sort f xs and fast_sort f xs = sort f xs
  let rec to_seq xs () = match xs with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, to_seq rest)
  let of_seq s = rev (Seq.fold_left (fun xs x -> x :: xs) [] s)
end

module String = struct
  type t = string
  external length : string -> int = "string_length"
  external get : string -> int -> char = "string_get"
  external unsafe_get : string -> int -> char = "string_get"
  external sub : string -> int -> int -> string = "string_sub"
  external make : int -> char -> string = "string_make"
  external concat : string -> string list -> string = "string_concat"
  external split_on_char : char -> string -> string list = "string_split"
  external __letters : string -> char list = "string_letters"
  external __joined : string -> char list -> string = "string_concat"
  external __escaped : char -> string -> string = "escaped"
  let empty = "" and cat a b = a ^ b and escaped s = __escaped '"' s
  let init n f = if n < 0 then invalid_arg "Bytes.create" else __joined "" (List.init n f)
  let iter f s = List.iter f (__letters s) and iteri f s = List.iteri f (__letters s)
  let map f s = __joined "" (List.map f (__letters s)) and mapi f s = __joined "" (List.mapi f (__letters s))
  let fold_left f v s = List.fold_left f v (__letters s) and fold_right f s v = List.fold_right f (__letters s) v
  let for_all p s = List.for_all p (__letters s) and exists p s = List.exists p (__letters s)
  let contains s c = exists (fun d -> d = c) s
  let rec index_from_opt s i c = if i = length s then None else if get s i = c then Some i else index_from_opt s (i + 1) c
  let index_opt s c = index_from_opt s 0 c
  let index s c = match index_opt s c with Some i -> i | None -> raise Not_found
  let rec __unblanked = function (' ' | '\t' | '\n' | '\012' | '\r') :: rest -> __unblanked rest | letters -> letters
  let trim s = __joined "" (List.rev (__unblanked (List.rev (__unblanked (__letters s)))))
  let uppercase_ascii s = map Char.uppercase_ascii s and lowercase_ascii s = map Char.lowercase_ascii s
  let capitalize_ascii s = mapi (fun i c -> if i = 0 then Char.uppercase_ascii c else c) s
  let to_seq s = List.to_seq (__letters s) and of_seq s = __joined "" (List.of_seq s)
  let compare (a : string) b = compare a b and equal (a : string) b = a = b
end
