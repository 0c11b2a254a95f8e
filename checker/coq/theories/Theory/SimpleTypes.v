(** * Simply typed λ-terms, with a condition on the sorts of their subterms *)

From Hopump Require Export IntersectionTypes.

(** Each subterm has a sort that is [allowed]. A hole may occur if it is given a sort. *)
Inductive sorted (allowed : sort -> Prop) (hole : option sort)
    : list sort -> term -> sort -> Prop :=
| sorted_var K x k : allowed k -> item K x = Some k -> sorted allowed hole K (Var x) k
| sorted_abs K body k l :
    allowed (Arrow k l) -> sorted allowed hole (k :: K) body l ->
    sorted allowed hole K (Abs body) (Arrow k l)
| sorted_app K s u k l :
    sorted allowed hole K s (Arrow k l) -> sorted allowed hole K u k ->
    sorted allowed hole K (App s u) l
| sorted_con K a ts :
    (forall t, In t ts -> sorted allowed hole K t Ground) -> sorted allowed hole K (Con a ts) Ground
| sorted_hole K h : allowed h -> hole = Some h -> sorted allowed hole K Hole h.

Arguments sorted_app [allowed hole K s u k l].

(** Two conditions on sorts: an order of at most [n], and none at all. *)
Definition up_to (n : N) (k : sort) : Prop := order k <= n.
Definition any_sort (_ : sort) : Prop := True.

(** A term without holes: of order at most [n], or of any order. *)
Notation ranked n := (sorted (up_to n) None).
Notation typed := (sorted any_sort None).

(** The sort k1 → ... → kn → o. *)
Definition arrows (ks : list sort) : sort := fold_right Arrow Ground ks.

Lemma sorted_has_sort allowed h K t k : sorted allowed (Some h) K t k -> has_sort h K t k.
Proof.
  induction 1 as [| | | |? ? _ [= <-]]; econstructor; eauto;
    [now rewrite <- item_nth | now apply Forall_forall].
Qed.

Lemma sorted_any [allowed hole K t k] : sorted allowed hole K t k -> sorted any_sort hole K t k.
Proof. induction 1; econstructor; now eauto. Qed.

Section Laws.
  Context {allowed : sort -> Prop}.

  Lemma sorted_rename [hole K t k] :
    sorted allowed hole K t k ->
    forall K' f,
      (forall x l, item K x = Some l -> item K' (f x) = Some l) ->
      sorted allowed hole K' (rename f t) k.
  Proof.
    induction 1 as [|K body k l Hallowed _ IH| |K a ts _ IH|]; intros K' f Hf; cbn;
      eauto using sorted.
    - apply sorted_abs, IH; [exact Hallowed|]. intros x. bound_or_free x; auto.
    - apply sorted_con. intros ? (t & <- & Ht)%in_map_iff. auto.
  Qed.

  Lemma sorted_shift hole K t k l :
    sorted allowed hole K t k -> sorted allowed hole (l :: K) (rename N.succ t) k.
  Proof. intros Ht. apply (sorted_rename Ht). intros x. now rewrite item_succ. Qed.

  Lemma sorted_scope [hole K t k] :
    sorted allowed hole K t k ->
    forall f, (forall x l, item K x = Some l -> f x = Var x) -> substitute f t = t.
  Proof.
    induction 1 as [|K body k l _ _ IH| | |]; intros f Hf; cbn; f_equal; eauto using map_identity.
    apply IH. intros x. bound_or_free x; [reflexivity|]. now intros ? ->%Hf.
  Qed.

  Lemma sorted_closed [hole t k] : sorted allowed hole [] t k -> closed t.
  Proof. intros Ht f. now apply (sorted_scope Ht). Qed.

  Lemma sorted_anywhere hole K t k : sorted allowed hole [] t k -> sorted allowed hole K t k.
  Proof.
    intros Ht. rewrite <- (closed_rename t id (sorted_closed Ht)). now apply (sorted_rename Ht).
  Qed.

  Lemma sorted_plug [h hole K C k u] :
    sorted allowed (Some h) K C k -> sorted allowed hole [] u h ->
    sorted allowed hole K (plug C u) k.
  Proof.
    intros HC Hu. induction HC as [| | | |? ? _ [= <-]]; cbn; eauto using sorted, sorted_anywhere.
    apply sorted_con. intros ? (t & <- & Ht)%in_map_iff. auto.
  Qed.

  Lemma sorted_without_holes [hole other K t k] :
    sorted allowed hole K t k -> holes t = 0 -> sorted allowed other K t k.
  Proof.
    induction 1 as [| |K s u k l _ IHs _ IHu|K a ts _ IH|]; cbn; intros E; eauto using sorted;
      [| |easy].
    - apply sorted_app with k; [apply IHs | apply IHu]; lia.
    - apply sorted_con. intros t Ht. apply (IH t Ht). apply (le_total holes) in Ht.
      rewrite sum_map in E. lia.
  Qed.

  Lemma sorted_rounds [h hole D u m] :
    sorted allowed (Some h) [] D h -> sorted allowed hole [] u h ->
    sorted allowed hole [] (N.iter m (plug D) u) h.
  Proof.
    intros HD. apply N.iter_invariant with (Inv := fun u => sorted _ _ _ u _).
    eauto using sorted_plug.
  Qed.
End Laws.

Lemma typed_has_no_hole K t k : typed K t k -> holes t = 0.
Proof. induction 1; cbn; try lia; [rewrite sum_map; now apply total_zero | discriminate]. Qed.

Lemma typed_substitute [K t k] :
  typed K t k ->
  forall K' f, (forall x l, item K x = Some l -> typed K' (f x) l) -> typed K' (substitute f t) k.
Proof.
  induction 1 as [|K body k l Hallowed _ IH| |K a ts _ IH|]; intros K' f Hf; cbn;
    eauto using sorted.
  - apply sorted_abs, IH; [exact Hallowed|]. intros x.
    bound_or_free x; [now constructor | auto using sorted_shift].
  - apply sorted_con. intros ? (t & <- & Ht)%in_map_iff. auto.
Qed.

(** C, D and t are closed and of order at most [n]. The hole and t have the sort [h]. *)
Record sorted_triple (n : N) (h : sort) (x : triple term) : Prop := {
  c_sorted : sorted (up_to n) (Some h) [] (for_c x) Ground;
  d_sorted : sorted (up_to n) (Some h) [] (for_d x) h;
  t_sorted : ranked n [] (for_t x) h;
  their_holes : holes (for_c x) = 1 /\ holes (for_d x) = 1 /\ holes (for_t x) = 0 }.

Arguments their_holes [n h x].

(** C[D^i[t]], for a triple. *)
Definition pumped_of (x : triple term) : N -> term := pumped (for_c x) (for_d x) (for_t x).

Lemma pumped_ranked [n h x] i : sorted_triple n h x -> ranked n [] (pumped_of x i) Ground.
Proof. intros [HC HD Ht _]. now apply (sorted_plug HC), sorted_rounds. Qed.
