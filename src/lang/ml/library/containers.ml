(* The containers of the library. Each starts a line, and is read only if a program mentions it. *)

module Array = struct
  type 'a t = 'a array
  external length : 'a array -> int = "array_length"
  external get : 'a array -> int -> 'a = "array_get"
  external set : 'a array -> int -> 'a -> unit = "array_set"
  external unsafe_get : 'a array -> int -> 'a = "array_get"
  external unsafe_set : 'a array -> int -> 'a -> unit = "array_set"
  external of_list : 'a list -> 'a array = "array_of_list"
  external to_list : 'a array -> 'a list = "array_to_list"
  let init n f = if n < 0 then invalid_arg "Array.init" else of_list (List.init n f)
  let make n x = if n < 0 then invalid_arg "Array.make" else init n (fun _ -> x)
  let make_matrix rows columns x = init rows (fun _ -> make columns x)
  let copy a = of_list (to_list a) and append a b = of_list (to_list a @ to_list b)
  let concat arrays = of_list (List.concat_map to_list arrays)
  let __check name a start n = if start < 0 || n < 0 || start + n > length a then invalid_arg name
  let sub a start n = __check "Array.sub" a start n; init n (fun i -> get a (start + i))
  let fill a start n x = __check "Array.fill" a start n; for i = start to start + n - 1 do set a i x done
  let iteri f a = for i = 0 to length a - 1 do (f i (get a i) : unit) done
  let iter f a = iteri (fun _ x -> f x) a
  let blit a from b start n =
    __check "Array.blit" a from n; __check "Array.blit" b start n; iteri (fun i x -> set b (start + i) x) (sub a from n)
  let mapi f a = init (length a) (fun i -> f i (get a i))
  let map f a = mapi (fun _ x -> f x) a
  let map2 f a b =
    if length a <> length b then invalid_arg "Array.map2: arrays must have the same length"
    else mapi (fun i x -> f x (get b i)) a
  let rec __from i f v a = if i = length a then v else __from (i + 1) f (f v (get a i)) a
  let rec __down i f a v = if i < 0 then v else __down (i - 1) f a (f (get a i) v)
  let fold_left f v a = __from 0 f v a and fold_right f a v = __down (length a - 1) f a v
  let for_all p a = List.for_all p (to_list a) and exists p a = List.exists p (to_list a)
  let mem x a = List.mem x (to_list a) and memq x a = List.memq x (to_list a)
  let sort f a = List.iteri (set a) (List.sort f (to_list a))
  let stable_sort f a = sort f a
  let to_seq a = Seq.unfold (fun i -> if i < length a then Some (get a i, i + 1) else None) 0
  let of_seq s = of_list (List.of_seq s)
end

module Buffer = struct
  type t = { mutable __pieces : string list }
  let create (_ : int) = { __pieces = [] }
  let add_string b s = b.__pieces <- s :: b.__pieces
  let add_char b c = add_string b (String.make 1 c)
  let contents b = String.concat "" (List.rev b.__pieces)
  let length b = String.length (contents b) and add_buffer b other = add_string b (contents other)
  let clear b = b.__pieces <- [] and reset b = b.__pieces <- []
end

module Stack = struct
  type 'a t = { mutable __items : 'a list }
  exception Empty
  let create () = { __items = [] }
  let push x s = s.__items <- x :: s.__items
  let top_opt s = match s.__items with [] -> None | x :: _ -> Some x
  let pop_opt s = match s.__items with [] -> None | x :: rest -> s.__items <- rest; Some x
  let __found = function Some x -> x | None -> raise Empty
  let top s = __found (top_opt s) and pop s = __found (pop_opt s)
  let is_empty s = s.__items = [] and length s = List.length s.__items and clear s = s.__items <- []
  let iter f s = List.iter f s.__items and fold f v s = List.fold_left f v s.__items
end

module Queue = struct
  type 'a t = { mutable __front : 'a list; mutable __back : 'a list }
  exception Empty
  let create () = { __front = []; __back = [] }
  let add x q = q.__back <- x :: q.__back
  let __front q = if q.__front = [] then (q.__front <- List.rev q.__back; q.__back <- []); q.__front
  let peek_opt q = match __front q with [] -> None | x :: _ -> Some x
  let take_opt q = match __front q with [] -> None | x :: rest -> q.__front <- rest; Some x
  let __found = function Some x -> x | None -> raise Empty
  let peek q = __found (peek_opt q) and take q = __found (take_opt q)
  let push x q = add x q and pop q = take q and top q = peek q
  let __items q = q.__front @ List.rev q.__back
  let is_empty q = __front q = [] and length q = List.length (__items q) and clear q = q.__front <- []; q.__back <- []
  let iter f q = List.iter f (__items q) and fold f v q = List.fold_left f v (__items q)
end

(* Search trees whose sides differ in height by at most one. Hashtbl, Map and Set are made of them. *)
module Balanced_tree = struct
  type ('k, 'v) t = Tip | Fork of ('k, 'v) t * 'k * 'v * ('k, 'v) t * int
  let height = function Tip -> 0 | Fork (_, _, _, _, h) -> h
  let fork l k v r = Fork (l, k, v, r, 1 + Int.max (height l) (height r))
  let to_right = function Fork (Fork (a, j, u, b, _), k, v, c, _) -> fork a j u (fork b k v c) | t -> t
  let to_left = function Fork (a, j, u, Fork (b, k, v, c, _), _) -> fork (fork a j u b) k v c | t -> t
  let lean = function Tip -> 0 | Fork (l, _, _, r, _) -> height l - height r
  let balanced l k v r = match height l - height r with
    | 2 -> to_right (fork (if lean l < 0 then to_left l else l) k v r)
    | -2 -> to_left (fork l k v (if lean r > 0 then to_right r else r))
    | _ -> fork l k v r
  let rec find order key = function
    | Tip -> None
    | Fork (l, k, v, r, _) -> let c = order key k in if c = 0 then Some v else find order key (if c < 0 then l else r)
  let rec least = function Tip -> None | Fork (Tip, k, v, _, _) -> Some (k, v) | Fork (l, _, _, _, _) -> least l
  let rec greatest = function Tip -> None | Fork (_, k, v, Tip, _) -> Some (k, v) | Fork (_, _, _, r, _) -> greatest r
  let rec behead = function Tip -> Tip | Fork (Tip, _, _, r, _) -> r | Fork (l, k, v, r, _) -> balanced (behead l) k v r
  let rec update order key f = function
    | Tip -> (match f None with None -> Tip | Some v -> fork Tip key v Tip)
    | Fork (l, k, v, r, _) ->
      let c = order key k in
      if c < 0 then balanced (update order key f l) k v r
      else if c > 0 then balanced l k v (update order key f r)
      else match (f (Some v), least r) with
        | (Some v, _) -> fork l key v r
        | (None, None) -> l
        | (None, Some (k, v)) -> balanced l k v (behead r)
  let rec fold f t a = match t with Tip -> a | Fork (l, k, v, r, _) -> fold f r (f k v (fold f l a))
  let rec mapi f = function Tip -> Tip | Fork (l, k, v, r, h) -> Fork (mapi f l, k, f k v, mapi f r, h)
  let bindings t = List.rev (fold (fun k v rest -> (k, v) :: rest) t [])
  let found = function Some v -> v | None -> raise Not_found
end

module Hashtbl = struct
  (* A key's values, the latest first. *)
  type ('k, 'v) t = { mutable __tree : ('k, 'v list) Balanced_tree.t }
  let create (_ : int) = { __tree = Balanced_tree.Tip }
  let __values = function Some values -> values | None -> []
  let find_all t key = __values (Balanced_tree.find compare key t.__tree)
  let __change t key f =
    t.__tree <- Balanced_tree.update compare key (fun old -> match f (__values old) with [] -> None | l -> Some l) t.__tree
  let __older = function [] -> [] | _ :: older -> older
  let add t key v = __change t key (fun old -> v :: old) and remove t key = __change t key __older
  let replace t key v = __change t key (fun old -> v :: __older old)
  let find_opt t key = match find_all t key with [] -> None | v :: _ -> Some v
  let find t key = Balanced_tree.found (find_opt t key) and mem t key = find_all t key <> []
  let fold f t a = Balanced_tree.fold (fun key values a -> List.fold_left (fun a v -> f key v a) a values) t.__tree a
  let iter f t = fold (fun key v () -> f key v) t () and length t = fold (fun _ _ n -> n + 1) t 0
  let copy t = { __tree = t.__tree }
  let clear t = t.__tree <- Balanced_tree.Tip and reset t = t.__tree <- Balanced_tree.Tip
  let to_seq t = List.to_seq (fold (fun key v rest -> (key, v) :: rest) t [])
end

module Map = struct
  module type OrderedType = sig type t val compare : t -> t -> int end
  module type S = sig
    type key
    type +'a t
    val empty : 'a t
    val is_empty : 'a t -> bool
    val singleton : key -> 'a -> 'a t
    val add : key -> 'a -> 'a t -> 'a t
    val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
    val remove : key -> 'a t -> 'a t
    val mem : key -> 'a t -> bool
    val find : key -> 'a t -> 'a
    val find_opt : key -> 'a t -> 'a option
    val iter : (key -> 'a -> unit) -> 'a t -> unit
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
    val map : ('a -> 'b) -> 'a t -> 'b t
    val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
    val filter : (key -> 'a -> bool) -> 'a t -> 'a t
    val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
    val cardinal : 'a t -> int
    val bindings : 'a t -> (key * 'a) list
    val min_binding : 'a t -> key * 'a
    val max_binding : 'a t -> key * 'a
    val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
    val to_seq : 'a t -> (key * 'a) Seq.t
    val of_seq : (key * 'a) Seq.t -> 'a t
  end
  let rec __lexicographic order f xs ys = match (xs, ys) with
    | ([], []) -> 0
    | ([], _) -> -1
    | (_, []) -> 1
    | ((j, u) :: xs, (k, v) :: ys) -> match order j k with
      | 0 -> (match f u v with 0 -> __lexicographic order f xs ys | sign -> sign)
      | sign -> sign
  module Make (Key : OrderedType) : S with type key = Key.t = struct
    open Balanced_tree
    type key = Key.t
    type 'a t = (key, 'a) Balanced_tree.t
    let empty = Tip
    let is_empty t = t = Tip
    let singleton k v = fork Tip k v Tip
    let update k f t = update Key.compare k f t
    let add k v t = update k (fun _ -> Some v) t
    let remove k t = update k (fun _ -> None) t
    let find_opt k t = find Key.compare k t
    let find k t = found (find_opt k t)
    let mem k t = find_opt k t <> None
    let fold = fold
    let iter f t = fold (fun k v () -> f k v) t ()
    let mapi = mapi
    let map f t = mapi (fun _ v -> f v) t
    let filter p t = fold (fun k v kept -> if p k v then add k v kept else kept) t empty
    let union f a b = fold (fun k v t -> update k (function None -> Some v | Some u -> f k u v) t) b a
    let cardinal t = fold (fun _ _ n -> n + 1) t 0
    let bindings = bindings
    let min_binding t = found (least t)
    let max_binding t = found (greatest t)
    let compare f a b = __lexicographic Key.compare f (bindings a) (bindings b)
    let to_seq t = List.to_seq (bindings t)
    let of_seq s = Seq.fold_left (fun t (k, v) -> add k v t) empty s
  end
end

module Set = struct
  module type OrderedType = sig type t val compare : t -> t -> int end
  module type S = sig
    type elt
    type t
    val empty : t
    val is_empty : t -> bool
    val singleton : elt -> t
    val add : elt -> t -> t
    val remove : elt -> t -> t
    val mem : elt -> t -> bool
    val union : t -> t -> t
    val inter : t -> t -> t
    val diff : t -> t -> t
    val subset : t -> t -> bool
    val compare : t -> t -> int
    val equal : t -> t -> bool
    val iter : (elt -> unit) -> t -> unit
    val fold : (elt -> 'a -> 'a) -> t -> 'a -> 'a
    val map : (elt -> elt) -> t -> t
    val filter : (elt -> bool) -> t -> t
    val for_all : (elt -> bool) -> t -> bool
    val exists : (elt -> bool) -> t -> bool
    val cardinal : t -> int
    val elements : t -> elt list
    val min_elt : t -> elt
    val max_elt : t -> elt
    val choose : t -> elt
    val of_list : elt list -> t
  end
  module Make (Element : OrderedType) : S with type elt = Element.t = struct
    module Keys = Map.Make (Element)
    type elt = Element.t
    type t = unit Keys.t
    let empty = Keys.empty
    let is_empty = Keys.is_empty
    let singleton x = Keys.singleton x ()
    let mem = Keys.mem
    let add x s = if mem x s then s else Keys.add x () s
    let remove = Keys.remove
    let fold f s a = Keys.fold (fun x () a -> f x a) s a
    let iter f s = fold (fun x () -> f x) s ()
    let map f s = fold (fun x made -> add (f x) made) s empty
    let filter p s = Keys.filter (fun x () -> p x) s
    let elements s = List.map fst (Keys.bindings s)
    let for_all p s = List.for_all p (elements s)
    let exists p s = List.exists p (elements s)
    let union a b = fold add b a
    let inter a b = filter (fun x -> mem x b) a
    let diff a b = fold remove b a
    let subset a b = is_empty (diff a b)
    let compare a b = Keys.compare (fun () () -> 0) a b
    let equal a b = compare a b = 0
    let cardinal = Keys.cardinal
    let min_elt s = fst (Keys.min_binding s)
    let max_elt s = fst (Keys.max_binding s)
    let choose = min_elt
    let of_list xs = List.fold_left (fun s x -> add x s) empty xs
  end
end
