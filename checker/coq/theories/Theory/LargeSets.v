(** * Large sets

    The quantifiers "for all large enough numbers", and "for all large enough b0, for all large
    enough b1, ...", by which docs/proofs/finite.md chooses the βs. *)

From Hopump Require Export Lists.

(** [P] holds of all large enough numbers. *)
Definition eventually (P : N -> Prop) : Prop := exists least, forall n, least <= n -> P n.

Lemma eventually_always (P : N -> Prop) : (forall n, P n) -> eventually P.
Proof. now exists 0. Qed.

Lemma eventually_map [P Q : N -> Prop] : eventually P -> (forall n, P n -> Q n) -> eventually Q.
Proof. intros [least H] HQ. exists least. auto. Qed.

Lemma eventually_once P : eventually P -> exists n, P n.
Proof. intros [least H]. exists least. now apply H. Qed.

Lemma eventually_each {A} [l : list A] [P : A -> N -> Prop] :
  (forall x, In x l -> eventually (P x)) -> eventually (fun n => forall x, In x l -> P x n).
Proof.
  induction l as [|x l IH]; intros H; [now exists 0|].
  destruct (H x (in_eq _ _)) as [m Hm], IH as [m' Hm']; [intros; apply H; now right|].
  exists (m + m'). intros n Hn y [<-|Hy]; [apply Hm | apply Hm']; auto; lia.
Qed.

(** A preorder in which any two points have a common upper bound. *)
Class directed (point : Type) := {
  at_most : point -> point -> Prop;
  at_most_refl : forall p, at_most p p;
  at_most_trans : forall p q r, at_most p q -> at_most q r -> at_most p r;
  some_point : point;
  upper_bound : forall p q, exists r, at_most p r /\ at_most q r }.

Section Large.
  Context {point : Type} `{directed point}.

  (** A large set of sequences of points. Each point may depend on those before it. *)
  Inductive large : ((N -> point) -> Prop) -> Prop :=
  | large_always (P : _ -> Prop) : (forall b, P b) -> large P
  | large_beyond (P : _ -> Prop) least :
      (forall first, at_most least first -> large (fun rest => P (prepend first rest))) -> large P.

  Lemma large_first P :
    large P ->
    exists least, forall first, at_most least first -> large (fun rest => P (prepend first rest)).
  Proof. intros [Q HQ|Q least HQ]; [exists some_point; auto using large_always | eauto]. Qed.

  (** What follows from two large sets is large. *)
  Lemma large_map2 P :
    large P -> forall [Q R : _ -> Prop], large Q -> (forall b, P b -> Q b -> R b) -> large R.
  Proof.
    induction 1 as [P HP|P least _ IH]; intros Q R HQ.
    - revert R. assert (HP' : forall R : _ -> Prop, (forall b, Q b -> R b) -> large R); [|auto].
      clear P HP. induction HQ as [Q HQ|Q least _ IH]; intros R HR; [auto using large_always|].
      apply large_beyond with least. intros first Hfirst. apply (IH first Hfirst). auto.
    - intros HR. apply large_first in HQ as [other HQ].
      destruct (upper_bound least other) as (both & ? & ?).
      apply large_beyond with both. intros first Hfirst.
      apply (IH first) with (fun rest => Q (prepend first rest)); eauto using at_most_trans.
  Qed.

  Lemma large_map [P Q : _ -> Prop] : large P -> (forall b, P b -> Q b) -> large Q.
  Proof. intros HP HQ. apply (large_map2 _ HP HP). auto. Qed.

  Lemma large_and [P Q] : large P -> large Q -> large (fun b => P b /\ Q b).
  Proof. intros HP HQ. now apply (large_map2 _ HP HQ). Qed.

  Lemma large_each {A} (l : list A) P :
    (forall x, In x l -> large (P x)) -> large (fun b => forall x, In x l -> P x b).
  Proof.
    induction l as [|x l IH]; cbn; intros Hall; [now apply large_always|].
    apply (large_map2 (P x)) with (fun b => forall y, In y l -> P y b); auto.
    intros b Hx Hl y [<-|Hy]; auto.
  Qed.

  Lemma large_if (test : bool) P : (test = true -> large P) -> large (fun b => test = true -> P b).
  Proof.
    destruct test; intros HP; [now apply (large_map (HP eq_refl)) | now apply large_always].
  Qed.

  (** No large set is empty. *)
  Lemma large_once P : large P -> exists b, P b.
  Proof.
    induction 1 as [P HP|P least _ IH]; [now exists (fun _ => some_point)|].
    destruct (IH least (at_most_refl _)). eauto.
  Qed.

  (** Two sequences are the same before position [i]. *)
  Definition agree (i : N) (b c : N -> point) : Prop := forall j, j < i -> b j = c j.

  (** The point at [i] may be chosen from those before it. This needs no axiom of choice. *)
  Lemma large_pick i :
    forall (Q : _ -> Prop) [P : _ -> Prop],
      large Q ->
      (forall b, Q b -> exists least, forall c, agree i b c -> at_most least (c i) -> P c) ->
      large P.
  Proof.
    induction i as [|i IH] using N.peano_ind; intros Q P HQ Hpick.
    - destruct (large_once _ HQ) as [b [least Hleast]%Hpick]. apply large_beyond with least.
      intros first Hfirst. apply large_always. intros rest.
      apply Hleast; [intros j Hj; lia | exact Hfirst].
    - apply large_first in HQ as [least HQ]. apply large_beyond with least. intros first Hfirst.
      apply (IH _ _ (HQ first Hfirst)). intros b [next Hnext]%Hpick. exists next.
      intros c Hagree Hc.
      apply Hnext; [|now rewrite prepend_succ]. intros j.
      destruct (zero_or_succ j) as [->|[j' ->]]; [reflexivity|]. rewrite !prepend_succ. intros Hj.
      apply Hagree. lia.
  Qed.

  Lemma large_ascending i j : i <= j -> large (fun b => at_most (b i) (b j)).
  Proof.
    intros [Hlt| ->]%N.le_lteq; [|apply large_always; intros; apply at_most_refl].
    apply (large_pick j (fun _ => True)); [now apply large_always|].
    intros b _. exists (b i). intros c Hagree. now rewrite Hagree.
  Qed.
End Large.
