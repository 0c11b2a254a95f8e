(** * STr-Const2, as the paper prints it, is unsound

    The rule drops the environment of a side without letters. A λ then need not give its variable
    the type that the side assumed, and so the argument is never shown to have it. *)

From Hopump Require Import Evaluation Words.

(** o_ε, o+, and ξ1 ∧ ... ∧ ξk → ξ. *)
Inductive leaf_type := Empty | Plus | Takes (members : list leaf_type) (result : leaf_type).

(** Each binding is a de Bruijn index and a type. *)
Definition environment := list (N * leaf_type).

Definition e := Con end_symbol [].
Definition br s t := Con branch_symbol [s; t].

Section Printed.
  (** The variable x_ξ. How it is named does not matter here. *)
  Variable copy : N -> leaf_type -> term.

  (** Γ ⊢ t : ξ ⇒ u, by the rules of the paper's figure "Second transformation". *)
  Inductive printed : environment -> term -> leaf_type -> term -> Prop :=
  | str_var x ξ : printed [(x, ξ)] (Var x) ξ (copy x ξ)
  | str_const0 : printed [] e Empty e
  | str_const1 a : a <> end_symbol -> printed [] (Con a []) Plus (Con a [])
  | str_const2_both Γ0 Γ1 t0 t1 u0 u1 :
      printed Γ0 t0 Plus u0 -> printed Γ1 t1 Plus u1 ->
      printed (Γ0 ++ Γ1) (br t0 t1) Plus (br u0 u1)
  | str_const2_left Γ0 Γ1 t0 t1 u0 u1 :
      printed Γ0 t0 Plus u0 -> printed Γ1 t1 Empty u1 -> printed Γ0 (br t0 t1) Plus u0
  | str_const2_right Γ0 Γ1 t0 t1 u0 u1 :
      printed Γ0 t0 Empty u0 -> printed Γ1 t1 Plus u1 -> printed Γ1 (br t0 t1) Plus u1
  | str_const2_neither Γ0 Γ1 t0 t1 u0 u1 :
      printed Γ0 t0 Empty u0 -> printed Γ1 t1 Empty u1 -> printed [] (br t0 t1) Empty e
  | str_app Γ0 s t ξ v (copies : list (environment * leaf_type * term)) :
      printed Γ0 s (Takes (map (fun c => snd (fst c)) copies) ξ) v ->
      (forall Γi ξi ui, In (Γi, ξi, ui) copies -> printed Γi t ξi ui) ->
      printed (Γ0 ++ flat_map (fun c => fst (fst c)) copies) (App s t) ξ
        (apply_to v (map snd copies))
  | str_abs Γ members t ξ u :
      printed (map (pair 0) members ++ map (fun b => (N.succ (fst b), snd b)) Γ) t ξ u ->
      printed Γ (Abs t) (Takes members ξ) (under members u).

  (** (λx. br a x) b. *)
  Definition source := App (Abs (br (Con "a" []) (Var 0))) (Con "b" []).

  (** The printed rules take that term to the leaf a alone. *)
  Lemma b_is_lost : printed [] source Plus (Con "a" []).
  Proof.
    apply (str_app [] _ _ Plus (Con "a" []) []); [|easy]. apply (str_abs [] [] _ Plus (Con "a" [])).
    apply str_const2_left with (2 := str_var 0 Empty). now apply str_const1.
  Qed.

  (** The paper claims that the output has the source's leaves, without those that are e. *)
  Theorem printed_rules_are_unsound :
    exists t u p q,
      printed [] t Plus u /\ has_tree t p /\ has_tree u q /\ leaves p = ["a"; "b"] /\
      leaves q = ["a"].
  Proof.
    exists source, (Con "a" []), (Node branch_symbol [Node "a" []; Node "b" []]), (Node "a" []).
    repeat split; [exact b_is_lost | | apply rewrites_refl].
    eapply rewrites_head; [apply beta | apply rewrites_refl].
  Qed.
End Printed.
