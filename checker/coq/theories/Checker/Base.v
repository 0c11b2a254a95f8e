(** * Lists, strings and tables with binary indices *)

From Coq Require Export String Ascii List NArith Bool.
From Coq Require Import FMapPositive.
From Hopump Require Export Spec.
Export ListNotations.
#[global] Open Scope string_scope.
#[global] Open Scope list_scope.
#[global] Open Scope N_scope.

(** ** Lists *)

(** The item at a position, counted from 0. *)
Fixpoint item {A} (l : list A) (i : N) : option A :=
  match l with
  | [] => None
  | x :: l => if i =? 0 then Some x else item l (N.pred i)
  end.

(** The length of a list, as a binary number. *)
Definition count {A} (l : list A) : N := fold_left (fun n _ => N.succ n) l 0.

Fixpoint numbered_from {A} (i : N) (l : list A) : list (N * A) :=
  match l with [] => [] | x :: l => (i, x) :: numbered_from (N.succ i) l end.

(** Pairs each item with its position. *)
Definition numbered {A} : list A -> list (N * A) := numbered_from 0.

(** [rev], in linear time. *)
Definition reverse {A} (l : list A) : list A := rev_append l [].

(** The maximum, or 0 for the empty list. *)
Definition greatest (numbers : list N) : N := fold_right N.max 0 numbers.

Definition is_empty {A} (l : list A) : bool := match l with [] => true | _ => false end.

Definition is_some {A} (o : option A) : bool := if o then true else false.

(** The tests below stop at the first item that decides them, also when Coq itself runs them. *)
Fixpoint some {A} (f : A -> bool) (l : list A) : bool :=
  match l with [] => false | x :: l => if f x then true else some f l end.

Fixpoint every {A} (f : A -> bool) (l : list A) : bool :=
  match l with [] => true | x :: l => if f x then every f l else false end.

(** The lists are equally long, and each pair passes the test. *)
Fixpoint pairwise {A B} (f : A -> B -> bool) (l : list A) (m : list B) : bool :=
  match l, m with
  | [], [] => true
  | x :: l, y :: m => if f x y then pairwise f l m else false
  | _, _ => false
  end.

Definition among (x : N) (l : list N) : bool := some (N.eqb x) l.

(** Each item is [before] the next. *)
Fixpoint ascending {A} (before : A -> A -> bool) (l : list A) : bool :=
  match l with
  | x :: (y :: _) as rest => if before x y then ascending before rest else false
  | _ => true
  end.

Definition same_pair (p q : N * N) : bool := (fst p =? fst q) && (snd p =? snd q).

(** ** Tables *)

(** A finite map whose keys are numbers. *)
Definition table := PositiveMap.t.
Definition no_entries {A} : table A := PositiveMap.empty A.
Definition lookup {A} (t : table A) (i : N) : option A := PositiveMap.find (N.succ_pos i) t.
Definition insert {A} (t : table A) (i : N) (x : A) : table A := PositiveMap.add (N.succ_pos i) x t.

Definition lookup_or {A} (default : A) (t : table A) (i : N) : A :=
  match lookup t i with Some x => x | None => default end.

(** The table that has each item of a list at its position. *)
Definition table_of {A} (l : list A) : table A :=
  fold_left (fun t entry => insert t (fst entry) (snd entry)) (numbered l) no_entries.

(** Tables whose keys are pairs. *)
Definition grid A := table (table A).

Definition lookup_pair {A} (g : grid A) (key : N * N) : option A :=
  lookup (lookup_or no_entries g (fst key)) (snd key).

Definition insert_pair {A} (g : grid A) (key : N * N) (x : A) : grid A :=
  insert g (fst key) (insert (lookup_or no_entries g (fst key)) (snd key) x).

(** ** Hashing

    A hash is the bits of its parts, one after another. No proof needs it to be injective. *)

Fixpoint mix_bits (p : positive) (hash : positive) : positive :=
  match p with xH => xI hash | xO p => mix_bits p (xO hash) | xI p => mix_bits p (xI hash) end.

Definition mix (hash : positive) (n : N) : positive :=
  match n with 0 => xO hash | N.pos p => mix_bits p hash end.

Definition hash_of (numbers : list N) : N := N.pos (fold_left mix numbers xH).

(** The bytes of a string, as numbers. *)
Fixpoint codes (s : string) : list N :=
  match s with EmptyString => [] | String c s => N_of_ascii c :: codes s end.

(** The items of a list by their hash, each bucket in the order of the list. *)
Definition buckets {A} (hash : A -> N) (l : list A) : table (list A) :=
  fold_right (fun x t => insert t (hash x) (x :: lookup_or [] t (hash x))) no_entries l.

(** A quick [filter]: [index_by name l s] is the items of [l] whose name is [s]. *)
Definition index_by {A} (name : A -> string) (l : list A) : string -> list A :=
  let t := buckets (fun x => hash_of (codes (name x))) l in
  fun s => filter (fun x => String.eqb (name x) s) (lookup_or [] t (hash_of (codes s))).

(** Whether no two items are the same. *)
Fixpoint all_new {A} (hash : A -> N) (same : A -> A -> bool) (seen : table (list A)) (l : list A) :=
  match l with
  | [] => true
  | x :: l =>
      let key := hash x in
      let bucket := lookup_or [] seen key in
      if some (same x) bucket then false else all_new hash same (insert seen key (x :: bucket)) l
  end.

Definition distinct {A} (hash : A -> N) (same : A -> A -> bool) := all_new hash same no_entries.
