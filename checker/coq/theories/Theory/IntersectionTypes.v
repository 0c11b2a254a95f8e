(** * Intersection types over sorts, and the contexts that λs make *)

From Hopump Require Export Rewriting Certificate.

(** The order of a sort. *)
Fixpoint order (k : sort) : N :=
  match k with Ground => 0 | Arrow k l => N.max (N.succ (order k)) (order l) end.

Lemma same_shape_true s t : same_shape s t = true -> s = t.
Proof. destruct s, t; cbn; intros H; read_tests; congruence. Qed.

(** A type has the arrows of a sort, as far as it has arrows, and each part of it
    suits its own sort. *)
Fixpoint refines (shape_of : N -> shape) (suits : N -> sort -> N -> bool) (k : sort) (type : N)
    : Prop :=
  suits type k (order k) = true /\
  match shape_of type, k with
  | Function ms r, Arrow k l =>
      (forall m, In m ms -> refines shape_of suits k m) /\ refines shape_of suits l r
  | Function _ _, Ground => False
  | _, _ => True
  end.

Section Refinement.
  Context {shape_of : N -> shape} {suits : N -> sort -> N -> bool}.
  Local Notation refines := (refines shape_of suits).

  Lemma refines_suits k type : refines k type -> suits type k (order k) = true.
  Proof. destruct k; apply proj1. Qed.

  Lemma refines_function [k l type ms r] :
    refines (Arrow k l) type -> shape_of type = Function ms r ->
    (forall m, In m ms -> refines k m) /\ refines l r.
  Proof. intros [_ H] E. now rewrite E in H. Qed.

  Lemma refines_ground type : refines Ground type -> is_function (shape_of type) = false.
  Proof. intros [_ H]. now destruct (shape_of type). Qed.
End Refinement.

(** For each λ around a term, innermost first: the type of the λ, and the sort of its variable. *)
Definition context := list (N * sort).

(** The variable [x] has the sort [k], and its λ gives it the type [m]. *)
Definition gives (shape_of : N -> shape) (Γ : context) (x : N) (k : sort) (m : N) : Prop :=
  exists binder, item Γ x = Some (binder, k) /\ In m (members (shape_of binder)).

Lemma gives_nothing shape_of x k m : ~ gives shape_of [] x k m.
Proof. now intros (binder & [=] & _). Qed.

Lemma gives_succ shape_of b Γ x k m :
  gives shape_of (b :: Γ) (N.succ x) k m <-> gives shape_of Γ x k m.
Proof. unfold gives. now rewrite item_succ. Qed.

Lemma gives_zero shape_of binder l Γ k m :
  gives shape_of ((binder, l) :: Γ) 0 k m <-> k = l /\ In m (members (shape_of binder)).
Proof. split; [now intros (b & [= <- <-] & H) | intros [-> H]; now exists binder]. Qed.

Section Widths.
  Variable width : N -> N.

  (** The total width of all the λs of a context. *)
  Definition full_width (Γ : context) : N := total (fun b => width (fst b)) Γ.

  (** The width of the λs inside the binder of [x]. *)
  Fixpoint inside (Γ : context) (x : N) : N :=
    match Γ with [] => 0 | b :: Γ => prepend 0 (fun x => width (fst b) + inside Γ x) x end.

  (** The width of the binder of [x], and of the λs around it. *)
  Fixpoint around (Γ : context) (x : N) : N :=
    match Γ with [] => 0 | _ :: outer => prepend (full_width Γ) (around outer) x end.

  Lemma inside_around Γ : forall x, inside Γ x + around Γ x = full_width Γ.
  Proof.
    induction Γ as [|b Γ IH]; intros x; [reflexivity|]. cbn [inside around].
    bound_or_free x; [reflexivity|]. unfold full_width in *. cbn [total]. rewrite <- (IH x0). lia.
  Qed.
End Widths.
