(** * Logical relations: a simply typed term takes related arguments to related results *)

From Hopump Require Export SimpleTypes Evaluation.

Section Relation.
  (** The sorts of the free variables, and the relation at the sort o. *)
  Variables (ambient : list sort) (R : term -> term -> Prop).

  (** Two related terms that both have the sort [k]. *)
  Record alike (related : sort -> term -> term -> Prop) (k : sort) (s t : term) : Prop := {
    left_typed : typed ambient s k;
    right_typed : typed ambient t k;
    are_related : related k s t }.

  (** Functions take arguments that are related by [R] to results that are related by [result]. *)
  Fixpoint lifted (result : term -> term -> Prop) (k : sort) (s t : term) : Prop :=
    match k with
    | Ground => result s t
    | Arrow k l =>
        forall u v,
          typed ambient u k -> typed ambient v k -> lifted R k u v ->
          lifted result l (App s u) (App t v)
    end.

  Hypothesis R_before : forall s s' t t', reduces s s' -> reduces t t' -> R s' t' -> R s t.
  Hypothesis R_terminal : forall a ss ts, Forall2 R ss ts -> R (Con a ss) (Con a ts).

  Lemma lifted_before [k] :
    forall [s s' t t'], reduces s s' -> reduces t t' -> lifted R k s' t' -> lifted R k s t.
  Proof. induction k as [|k _ l IH]; [exact R_before|]. cbn. eauto 6 using reduces_app. Qed.

  (** The fundamental lemma: related values for its variables give related instances of a term. *)
  Theorem fundamental [K t k] :
    typed K t k -> forall f g, (forall x l, item K x = Some l -> alike (lifted R) l (f x) (g x)) ->
    lifted R k (substitute f t) (substitute g t).
  Proof.
    induction 1 as [K x k _ Hx|K body k l _ _ IH|K s u k l _ IHs Hu IHu|K a ts _ IH|];
      intros f g Hfg; [| | | |easy].
    - now apply Hfg.
    - intros u v Hu Hv Huv. apply (lifted_before (reduces_beta _ _ _) (reduces_beta _ _ _)), IH.
      intros x. bound_or_free x; [now intros ? [= <-] | apply Hfg].
    - apply (IHs _ _ Hfg); [apply (typed_substitute Hu), Hfg.. | now apply IHu].
    - apply R_terminal, pairs_of_maps. intros t Ht. exact (IH t Ht _ _ Hfg).
  Qed.
End Relation.

(** A context is a term with a variable for its hole. *)
Lemma context_as_function [h K C k] :
  sorted any_sort (Some h) K C k ->
  exists body,
    typed (K ++ [h]) body k /\
    forall f u,
      closed u -> (forall x l, item K x = Some l -> f x = Var x) -> f (count K) = u ->
      substitute f body = plug C u.
Proof.
  induction 1
    as [K x k _ Hx | K body k l _ _ (b & Hb & E) | K s u k l _ (s' & Hs & Es) _ (u' & Hu & Eu)
       | K a ts _ IH | K ? _ [= <-]].
  - exists (Var x). split; [|cbn; eauto]. constructor; [easy|]. rewrite item_nth in *.
    rewrite nth_error_app1; [exact Hx | apply nth_error_Some; congruence].
  - exists (Abs b). split; [now constructor|]. intros f u Hu Hf Hhole. cbn. f_equal.
    apply (E _ _ Hu).
    + intros x. bound_or_free x; [reflexivity | now intros ? ->%Hf].
    + now rewrite count_cons, prepend_succ, Hhole, closed_rename.
  - exists (App s' u'). split; [eauto using sorted|]. intros. cbn. f_equal; auto.
  - destruct (pairs_choose _ IH) as [bodies Hall]. exists (Con a bodies). split.
    + constructor. intros b Hb. now destruct (pairs_right _ Hall Hb) as (? & _ & ? & _).
    + intros f u Hu Hf Hhole. cbn. f_equal. clear IH.
      induction Hall as [|? ? ? ? [_ E]]; cbn; f_equal; auto.
  - exists (Var (count K)). split; [|easy]. constructor; [easy|].
    now rewrite item_nth, count_length, Nat2N.id, nth_error_app2, Nat.sub_diag.
Qed.
