(** * Type environments, computed from the leaves of a derivation towards its root *)

From Hopump Require Import Program.

(** A de Bruijn index and a type. *)
Definition binding : Type := N * N.

(** The order of bindings: by index, and then by type. *)
Definition binding_before (p q : binding) : bool :=
  if fst p =? fst q then snd p <? snd q else fst p <? fst q.

(** The union of two ascending lists. *)
Fixpoint merge (l : list binding) : list binding -> list binding :=
  match l with
  | [] => fun m => m
  | p :: l' =>
      fix with_l m :=
        match m with
        | [] => l
        | q :: m' =>
            if same_pair p q then p :: merge l' m'
            else if binding_before p q then p :: merge l' m else q :: with_l m'
        end
  end.

Definition merge_all (l : list (list binding)) : list binding := fold_right merge [] l.

(** The types that the variable 0 is bound to. *)
Definition innermost (l : list binding) : list N := map snd (filter (fun p => fst p =? 0) l).

(** The other bindings, as they are seen from outside the λ of the variable 0. *)
Definition outside (l : list binding) : list binding :=
  map (fun p => (N.pred (fst p), snd p)) (filter (fun p => negb (fst p =? 0)) l).

(** [held] has the linear bindings, one for each use, which are all that the proofs need. [bindings]
    has all of them in ascending order, because the paper's rules drop one only by weakening. *)
Record environment := { held : list binding; bindings : list binding }.

Definition no_bindings : environment := Build_environment [] [].

Section Rules.
  Variable is_linear : N -> bool.

  (** The environment x : type. *)
  Definition single (x type : N) : environment :=
    Build_environment (if is_linear type then [(x, type)] else []) [(x, type)].

  (** Γ1 + ... + Γk, which may share no linear binding. *)
  Definition add_up (l : list environment) : program environment :=
    let (linear, all) := (flat_map held l, merge_all (map bindings l)) in
    also Spend (count all) ;;;
    also require (count linear =? count (filter (fun p => is_linear (snd p)) all))
      "a linear binding is used once" ;;;
    Return (Build_environment linear all).

  (** Weak: adds a binding that is not linear. *)
  Definition weaken (e : environment) (x type : N) : program environment :=
    also Spend (count (bindings e)) ;;;
    also require (negb (is_linear type)) "an unused binding is not linear" ;;;
    Return (Build_environment (held e) (merge [(x, type)] (bindings e))).

  (** From Γ, x : ms gives Γ. *)
  Definition discharge (e : environment) (ms : list N) : program environment :=
    also Spend (count (bindings e)) ;;;
    also require (pairwise N.eqb (innermost (bindings e)) ms)
      "a λ takes exactly the bindings of its variable" ;;;
    Return (Build_environment (outside (held e)) (outside (bindings e))).
End Rules.

(** Requires the empty environment. *)
Definition assumes_nothing (e : environment) : program unit :=
  require (is_empty (held e) && is_empty (bindings e)) "a root assumes nothing".
