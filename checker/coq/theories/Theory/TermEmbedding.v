(** * Embedding of terms, s ≼ t, and why the rules of docs/proofs/chain.md for it are sound *)

From Hopump Require Export LogicalRelations TreeEmbedding.

(** The tree of [s] embeds in the tree of [t]. *)
Definition trees_precede (strict : bool) (s t : term) : Prop :=
  exists p q, s ⇓ p /\ t ⇓ q /\ precedes strict p q.

Notation below strict := (lifted [] (trees_precede false) (trees_precede strict)).

(** s ≼ t, for closed terms of the sort [k]. With [strict], the trees that they lead to differ. *)
Definition embedded (strict : bool) : sort -> term -> term -> Prop := alike [] (below strict).

Lemma precede_before strict [s s' t t'] :
  reduces s s' -> reduces t t' -> trees_precede strict s' t' -> trees_precede strict s t.
Proof. intros Hs Ht (p & q & ? & ? & ?). exists p, q. eauto using evaluates_before. Qed.

Lemma below_weaker (strict weak : bool) k :
  (weak = true -> strict = true) -> forall s t, below strict k s t -> below weak k s t.
Proof.
  intros Hweak. induction k as [|k _ l IH]; cbn; [|auto].
  intros s t (p & q & ? & ? & ? & ?). exists p, q.
  repeat split; auto.
Qed.

Lemma embedded_weaker [strict : bool] (weak : bool) [k s t] :
  embedded strict k s t -> (weak = true -> strict = true) -> embedded weak k s t.
Proof. intros [Hs Ht Hst] Hweak. split; eauto using below_weaker. Qed.

(** Heads, at a terminal. *)
Lemma precede_children {X} (strict : X -> bool) s t a l :
  (forall x, In x l -> trees_precede (strict x) (s x) (t x)) ->
  trees_precede (some strict l) (Con a (map s l)) (Con a (map t l)).
Proof.
  intros Hall.
  enough (exists ps qs,
            Forall2 evaluates (map s l) ps /\ Forall2 evaluates (map t l) qs /\
            Forall2 embeds ps qs /\ total size ps + N.b2n (some strict l) <= total size qs)
    as (ps & qs & ? & ? & ? & Hsizes).
  { exists (Node a ps), (Node a qs). repeat split; auto using at_terminal, same_root. intros E.
    rewrite E, !size_node in *. cbn in Hsizes. lia. }
  induction l as [|x l IH]; [exists [], []; now repeat constructor|].
  destruct IH as (ps & qs & ? & ? & ? & ?), (Hall x) as (p & q & ? & ? & Hpq & Hless);
    auto with datatypes.
  exists (p :: ps), (q :: qs). cbn. repeat split; auto. apply embeds_no_larger in Hpq.
  destruct (strict x); cbn; lia.
Qed.

Lemma precede_terminal a ss ts :
  Forall2 (trees_precede false) ss ts -> trees_precede false (Con a ss) (Con a ts).
Proof.
  intros (both & -> & -> & Hall)%pairs_combined.
  now apply (below_weaker _ false Ground)
    with (2 := precede_children (fun _ => false) fst snd a both Hall).
Qed.

(** Dive, at a terminal. *)
Lemma precede_child [s t a ts q] :
  Con a ts ⇓ q -> In t ts -> trees_precede false s t -> trees_precede true s (Con a ts).
Proof.
  intros Hq Ht (p & r & Hp & Hr & Hpr & _). exists p, q.
  destruct (evaluates_children Hq) as (qs & -> & Hqs).
  destruct (pairs_left _ Hqs Ht) as (r' & Hin & <-%(evaluates_once Hr)).
  repeat split; eauto using under_root. apply embeds_no_larger in Hpr.
  apply (child_is_smaller a) in Hin. lia.
Qed.

(** A term takes arguments that embed to instances that embed. *)
Lemma monotone [K t k f g] :
  typed K t k -> (forall x l, item K x = Some l -> embedded false l (f x) (g x)) ->
  below false k (substitute f t) (substitute g t).
Proof. intros Ht. exact (fundamental _ _ (precede_before false) precede_terminal Ht _ _). Qed.

(** Refl: each term is monotone. *)
Lemma embedded_refl [k t] : typed [] t k -> embedded false k t t.
Proof. intros Ht. split; try exact Ht. rewrite <- (substitute_Var t). now apply (monotone Ht). Qed.

(** So each closed ground term has a tree. *)
Corollary normalises [allowed t] : sorted allowed None [] t Ground -> exists p, t ⇓ p.
Proof. intros [_ _ (p & _ & Hp & _)]%sorted_any%embedded_refl. eauto. Qed.

Lemma below_trans [strict k] :
  forall [r] s t, below strict k r s -> below false k s t -> below strict k r t.
Proof.
  induction k as [|k _ l IH]; intros r s t.
  - intros (p & q & Hp & Hq & Hpq) (q' & o & <-%(evaluates_once Hq) & Ho & Hqo & _).
    exists p, o. eauto using precedes_trans.
  - intros Hrs Hst u v Hu Hv Huv.
    apply (IH _ (App s v)); [now apply Hrs | now apply Hst, embedded_refl].
Qed.

Lemma embedded_app [strict k l s t u v] :
  embedded strict (Arrow k l) s t -> embedded false k u v -> embedded strict l (App s u) (App t v).
Proof. intros [Hs Ht Hst] [Hu Hv Huv]. split; eauto using sorted. Qed.

(** Abs: it is enough to give both sides the same argument. *)
Lemma embedded_pointwise strict k l s t :
  typed [] s (Arrow k l) -> typed [] t (Arrow k l) ->
  (forall u, typed [] u k -> embedded strict l (App s u) (App t u)) ->
  embedded strict (Arrow k l) s t.
Proof.
  intros Hs Ht Hsame. split; try assumption. intros u v Hu Hv Huv.
  apply (below_trans (App t u)); [now apply Hsame | now apply (embedded_refl Ht)].
Qed.

(** Each context is monotone. *)
Lemma embedded_plug [allowed h k C u v] :
  sorted allowed (Some h) [] C k -> embedded false h u v -> embedded false k (plug C u) (plug C v).
Proof.
  intros HC%sorted_any Huv. pose proof Huv as [Hu Hv _]. split; eauto using sorted_plug.
  destruct (context_as_function HC) as (body & Hbody & E).
  rewrite <- (E (fun _ => u) u), <- (E (fun _ => v) v) by now eauto using sorted_closed.
  apply (monotone Hbody). now intros x l [<-|[]]%item_In.
Qed.
