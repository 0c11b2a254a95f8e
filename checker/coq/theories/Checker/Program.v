(** * Programs that may reject, pay for their work, and share terms

    A program is a piece of syntax. Store.v runs it, and Proofs/StoreSound.v says what a result
    tells. *)

From Hopump Require Export Base.

(** ** Nodes: shared terms and sorts *)

(** The number of a node in the store. *)
Definition id := N.

(** One layer of a term or of a sort, with parts of type [X]. A parameter stands
    for any closed term. *)
Inductive form (X : Type) :=
| FVar (index : N)
| FAbs (name : N) (body : X)
| FApp (function argument : X)
| FCon (terminal : string) (children : list X)
| FChoice (sides : list X)
| FNonterminal (name : string)
| FHole
| FParameter (number : N)
| FGround
| FArrow (from to : X).
Arguments FVar {X}. Arguments FAbs {X}. Arguments FApp {X}. Arguments FCon {X}.
Arguments FChoice {X}. Arguments FNonterminal {X}. Arguments FHole {X}. Arguments FParameter {X}.
Arguments FGround {X}. Arguments FArrow {X}.

(** The parts of a layer, from left to right. *)
Definition parts {X} (f : form X) : list X :=
  match f with
  | FAbs _ x => [x]
  | FApp x y | FArrow x y => [x; y]
  | FCon _ l | FChoice l => l
  | _ => []
  end.

Definition map_form {X Y} (g : X -> Y) (f : form X) : form Y :=
  match f with
  | FVar x => FVar x
  | FAbs name body => FAbs name (g body)
  | FApp s u => FApp (g s) (g u)
  | FCon a children => FCon a (map g children)
  | FChoice sides => FChoice (map g sides)
  | FNonterminal A => FNonterminal A
  | FHole => FHole
  | FParameter n => FParameter n
  | FGround => FGround
  | FArrow from to => FArrow (g from) (g to)
  end.

(** A node holds its parts twice: by number, to compare them, and as nodes, to say what it means. *)
Inductive node := {
  form_of : form id;
  below : form node;
  sort_id : id;            (** of a term: its sort *)
  inner_order : N;         (** of a term: the greatest order of a subterm *)
  loose : N;               (** of a term: one more than its greatest free index, or 0 *)
  parameters : N;          (** of a term: one more than its greatest parameter, or 0 *)
  few_holes : N;           (** of a term: its number of holes, or 2 if there are more *)
  as_sort : sort;          (** of a sort: what it is *)
  rank : N                 (** of a sort: its order *)
}.

(** The node of the sort o. *)
Definition ground : id := 0.

(** ** Programs *)

(** A computation of an [A] that may reject. A [condition] names what the file failed to meet. *)
Inductive program : Type -> Type :=
| Return {A} (a : A) : program A
| Reject {A} (condition : string) : program A
| Bind {A B} (m : program A) (k : A -> program B) : program B
| Get (i : id) : program node
  (** The one node that has this form and sort. *)
| Intern (f : form id) (sort : id) (inner_order : N) : program id
| Spend (work : N) : program unit
  (** Names the place of a rejection. *)
| Within {A} (place : string) (number : option N) (m : program A) : program A
  (** Runs a program on its own budget, and gives [None] if it rejects. *)
| Attempt {A} (work : N) (m : program A) : program (option A).

(** Rejects unless the condition holds. *)
Definition require (holds : bool) (condition : string) : program unit :=
  if holds then Return tt else Reject condition.

(** A test that no proof relies on, written [also m ;;; k]. It is there so that both checkers accept
    the same files. *)
Definition vet {A B} (m : program A) (k : A -> program B) : program B := Bind m k.

Notation "x <- m ;; k" := (Bind m (fun x => k)) (at level 61, m at next level, right associativity).
Notation "' p <- m ;; k" := (Bind m (fun p => k))
  (at level 61, p pattern, m at next level, right associativity).
Notation "m ;;; k" := (Bind m (fun _ : unit => k)) (at level 61, right associativity).
Notation "'also' m ;;; k" := (vet m (fun _ : unit => k))
  (at level 61, m at next level, right associativity).

(** The content of an option, which must have one. *)
Definition found {A} (o : option A) (condition : string) : program A :=
  match o with Some a => Return a | None => Reject condition end.

(** The entry of a table, which must exist. *)
Definition entry {A} (t : table A) (i : N) : program A :=
  found (lookup t i) "a reference is to an earlier entry".

Definition when (b : bool) (m : unit -> program unit) : program unit :=
  if b then m tt else Return tt.

(** ** Loops *)

Fixpoint fold {S A} (f : S -> A -> program S) (l : list A) (s : S) : program S :=
  match l with [] => Return s | x :: l => s <- f s x ;; fold f l s end.

Fixpoint for_each {A} (l : list A) (f : A -> program unit) : program unit :=
  match l with [] => Return tt | x :: l => f x ;;; for_each l f end.

(** Runs [f] on each item, and gives the results in order. *)
Fixpoint collect {A B} (f : A -> program B) (l : list A) : program (list B) :=
  match l with [] => Return [] | x :: l => y <- f x ;; m <- collect f l ;; Return (y :: m) end.

(** Fills a table in the order of the list. Each entry may read the earlier ones. *)
Definition tabulate {A B} (f : table B -> N -> A -> program B) (l : list (N * A))
    : program (table B) :=
  fold (fun t x => y <- f t (fst x) (snd x) ;; Return (insert t (fst x) y)) l no_entries.

(** [body] nested 2^n times around [rest], but built only as far as it is called. *)
Fixpoint nest {A B} (n : nat) (body : (A -> program B) -> A -> program B) rest (a : A)
    : program B :=
  match n with
  | O => body rest a
  | S n => nest n body (fun a => nest n body rest a) a
  end.

(** General recursion. The budget of work ends it long before the depth does. *)
Definition recurse {A B} (body : (A -> program B) -> A -> program B) : A -> program B :=
  nest 30 body (fun _ => Reject "it is within the limit on depth").
