(** * Terms that an alternating automaton is bound to reject *)

From Hopump Require Export Rewriting.

Section Refutation.
  Variables (R : list rule) (A : alternating).

  (** However far [t] has been rewritten, it can go on to a prefix that is rejected. So two
      refutations of one term can be carried out one after the other. *)
  Definition refuted (q : state) (t : term) : Prop :=
    forall p, rewrites R t p -> exists p', rewrites R p p' /\ ~ accepts_prefix A q p'.

  Lemma refuted_before q t u : forced (R := R) t u -> refuted q u -> refuted q t.
  Proof.
    intros Hforced Hu p [->|Hp]%(rewrites_forced Hforced); [|auto].
    destruct (Hu u (rewrites_refl u)) as (p & Hp & Hrejected). exists p. split; [|exact Hrejected].
    now apply rewrites_head with u; [apply Hforced|].
  Qed.

  Lemma unchanged ps : Forall2 (rewrites R) ps ps.
  Proof. apply pairs_same. intros. apply rewrites_refl. Qed.

  Lemma rewrite_one [ps] :
    forall [i p p'],
      item ps i = Some p -> rewrites R p p' ->
      exists ps', Forall2 (rewrites R) ps ps' /\ item ps' i = Some p'.
  Proof.
    induction ps as [|first ps IH]; intros i p p'; [easy|]. bound_or_free i.
    - intros [= <-] Hp. exists (p' :: ps). auto using unchanged.
    - intros Hi Hp. destruct (IH _ _ _ Hi Hp) as (ps' & ? & ?). exists (first :: ps').
      rewrite item_succ.
      auto using rewrites_refl.
  Qed.

  Lemma rewrites_pairs_trans ts ps qs :
    Forall2 (rewrites R) ts ps -> Forall2 (rewrites R) ps qs -> Forall2 (rewrites R) ts qs.
  Proof. intros Hfirst%pairs_flip Hsecond. apply (pairs_through _ Hfirst Hsecond).
  eauto using rewrites_trans.
    Qed.

  (** Some move goes to a child with a property. *)
  Definition has_move (P : state -> term -> Prop) (children : list term) (moves : list (N * state))
      : Prop :=
    exists i q child, In (i, q) moves /\ item children i = Some child /\ P q child.

  Lemma reject_each [ts] [all : list (list (N * state))] :
    (forall moves, In moves all -> has_move refuted ts moves) ->
    forall [ps],
      Forall2 (rewrites R) ts ps ->
      exists ps',
        Forall2 (rewrites R) ps ps' /\
        forall moves, In moves all -> has_move (fun q p => ~ accepts_prefix A q p) ps' moves.
  Proof.
    induction all as [|moves all IH]; intros Hall ps Hps;
      [exists ps; split; [apply unchanged | easy]|].
    destruct (Hall moves (in_eq _ _)) as (i & q & t & Hmove & Ht & Hrefuted).
    destruct (pairs_item _ (pairs_flip _ Hps) Ht)
      as (p & Hp & (p' & Hrewrites & Hrejected)%Hrefuted).
    destruct (rewrite_one Hp Hrewrites) as (middle & Hmiddle & Hitem).
    destruct (IH ltac:(auto with datatypes) middle) as (last & Hlast & Hothers);
      [eauto using rewrites_pairs_trans|].
    exists last. split; [eauto using rewrites_pairs_trans|]. intros ? [<-|Hin]; [|auto].
    destruct (pairs_item _ (pairs_flip _ Hlast) Hitem) as (final & ? & ?).
    exists i, q, final. repeat split; auto. intros Haccepts. eauto using accepts_prefix_before.
  Qed.

  (** A terminal is refuted if each of its transitions has a move to a refuted child. *)
  Lemma refuted_terminal q a ts all :
    (forall moves, In (q, a, moves) A -> In moves all) ->
    (forall moves, In moves all -> has_move refuted ts moves) -> refuted q (Con a ts).
  Proof.
    intros Hlisted Hall p (ps & -> & Hps)%rewrites_terminal.
    destruct (reject_each Hall Hps) as (ps' & Hps' & Hrejected).
    exists (Con a ps'). split; [now apply rewrites_children|].
    inversion 1 as [? ? Hno|? ? moves ? Hin Hmoves]; subst; [now destruct (Hno _ _ eq_refl)|].
    destruct (Hrejected moves) as (i & q' & child & Hmove & Hchild & Hnot); [auto|].
    rewrite item_nth in Hchild. eauto.
  Qed.
End Refutation.
