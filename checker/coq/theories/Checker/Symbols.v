(** * The terminals that the steps of a chain introduce

    No terminal of a grammar has such a name, though no proof relies on that. *)

From Hopump Require Export Base.

(** The e and the br of the paper's word and leaf alphabets. *)
Definition end_symbol := "#e".
Definition branch_symbol := "#br".

Fixpoint with_bits (p : positive) (a : string) : string :=
  match p with
  | xH => String ">" a
  | xO p => String "0" (with_bits p a)
  | xI p => String "1" (with_bits p a)
  end.

(** The terminal [a] with a direction: 0, or a child. On a path it is the letter for the two. *)
Definition with_direction (direction : N) (a : string) : string :=
  match direction with 0 => String "." a | N.pos p => with_bits p a end.

(** The direction of a terminal, and the terminal without it. *)
Fixpoint split_direction (s : string) : N * string :=
  match s with
  | String c a =>
      if Ascii.eqb c "." then (0, a) else if Ascii.eqb c ">" then (1, a) else
      let (n, a) := split_direction a in
      (if Ascii.eqb c "1" then N.succ_double n else N.double n, a)
  | EmptyString => (0, s)
  end.

(** The child that a directed terminal points to. *)
Definition followed {A} (a : string) (children : list A) : option A :=
  let direction := fst (split_direction a) in
  if direction =? 0 then None else item children (N.pred direction).

(** On a path, a terminal keeps that child alone, or is the end. *)
Definition along {A B} (node : string -> list A -> B) (a : string) (children : list A) : B :=
  match followed a children with Some child => node a [child] | None => node end_symbol [] end.
