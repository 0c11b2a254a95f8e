(** * Transformations that give a variable one copy for each of its types *)

From Coq Require Import Relations.
From Hopump Require Export IntersectionTypes.

(** Any number of steps at the head. *)
Definition leads (R : list rule) : term -> term -> Prop := clos_refl_trans term (head_step R).

Lemma leads_refl R t : leads R t t.
Proof. apply rt_refl. Qed.

Lemma leads_step R t u : head_step R t u -> leads R t u.
Proof. apply rt_step. Qed.

Lemma leads_trans R t u v : leads R t u -> leads R u v -> leads R t v.
Proof. apply rt_trans. Qed.

Lemma leads_applied R arguments t u :
  leads R t u -> leads R (apply_to t arguments) (apply_to u arguments).
Proof.
  induction 1;
    [now apply rt_step, head_step_applied | apply rt_refl | eapply rt_trans; eassumption].
Qed.

Lemma leads_rewrites R t u : leads R t u -> rewrites R t u.
Proof.
  induction 1; [now apply rt_step, at_head | apply rt_refl | eapply rt_trans; eassumption].
Qed.

(** A substitution with further terms in front, the last of them for index 0. *)
Definition push (us : list term) (f : N -> term) : N -> term :=
  fold_left (fun f u => prepend u f) us f.

Lemma push_beyond us : forall f y, push us f (count us + y) = f y.
Proof.
  induction us as [|u us IH]; intros f y; [reflexivity|]. rewrite count_cons, N.add_succ_comm.
  cbn [push fold_left].
  fold (push us (prepend u f)). now rewrite IH, prepend_succ.
Qed.

Lemma push_item [V : N -> term -> Prop] [ms us f] :
  Forall2 V ms us -> forall [i m], item (rev ms) i = Some m -> V m (push us f i).
Proof.
  revert us. induction ms as [|last ms IH] using rev_ind; [easy|].
  intros ? (us & rest & Hus & Hlast & ->)%Forall2_app_inv_l i m.
  inversion Hlast as [|? u ? ? Hu Hnil]; inversion Hnil; subst.
  unfold push. rewrite rev_unit, fold_left_app. cbn [fold_left].
  bound_or_free i; [now intros [= <-] | now apply IH].
Qed.

(** A term under several λs takes its arguments by steps at the head. *)
Lemma leads_under R {A} (binders : list A) body :
  forall us f,
    length binders = length us ->
    leads R (apply_to (substitute f (under binders body)) us) (substitute (push us f) body).
Proof.
  induction binders as [|b binders IH]; intros [|u us] f; try discriminate;
    [intros _; apply leads_refl|].
  intros [= Hlength].
  apply leads_trans with (2 := IH us (prepend u f) Hlength),
    leads_step, (head_step_applied us), beta_under.
Qed.

Section Copies.
  Variables (shape_of : N -> shape) (slots : list N -> list N).

  (** The types for which a λ of this type has an output variable. *)
  Definition copies_of (type : N) : list N := slots (members (shape_of type)).

  (** The output variable [y] is the copy of [x], which has the sort [k], for the type [m]. *)
  Definition copy (Γ : context) (x : N) (k : sort) (m y : N) : Prop :=
    exists binder position,
      item Γ x = Some (binder, k) /\ item (rev (copies_of binder)) position = Some m /\
      y = inside (fun type => count (copies_of type)) Γ x + position.

  Lemma copy_nothing x k m y : ~ copy [] x k m y.
  Proof. now intros (? & ? & [=] & _). Qed.

  (** Under one more λ, whose copies are given the terms [us]. *)
  Lemma copy_under (V : N -> sort -> N -> term -> Prop) [Γ binder k us f] :
    Forall2 (V 0 k) (copies_of binder) us ->
    (forall x k m y, copy Γ x k m y -> V (N.succ x) k m (f y)) ->
    forall x k' m y, copy ((binder, k) :: Γ) x k' m y -> V x k' m (push us f y).
  Proof.
    intros Hus Houter x k' m y (b & position & Hb & Hposition & ->). cbn [inside fst]. revert Hb.
    bound_or_free x.
    - intros [= <- <-]. exact (push_item Hus Hposition).
    - intros Hb.
      rewrite count_length, (pairs_length _ Hus), <- count_length, <- N.add_assoc, push_beyond.
      apply Houter. now exists b, position.
  Qed.
End Copies.

Arguments copy_under [shape_of slots] V [Γ binder k us f].

Lemma gives_copy [shape_of Γ x k m] :
  gives shape_of Γ x k m -> exists y, copy shape_of (fun ms => ms) Γ x k m y.
Proof.
  intros (binder & Hbinder & [position Hm]%in_rev%In_nth_error).
  eexists _, binder, (N.of_nat position).
  now rewrite (item_nth (rev _)), Nat2N.id.
Qed.

Lemma copy_gives shape_of Γ x k m y :
  copy shape_of (fun ms => ms) Γ x k m y -> gives shape_of Γ x k m.
Proof. intros (binder & position & Hbinder & Hm%item_In%in_rev & _). now exists binder. Qed.
