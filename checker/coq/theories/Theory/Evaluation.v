(** * The tree of a λ-term

    Without choices and nonterminals a term has one step at its head, and so at most one tree. *)

From Coq Require Import Relations.
From Hopump Require Export Rewriting.

(** The β-step at the head. *)
Fixpoint next (t : term) : option term :=
  match t with
  | App (Abs body) u => Some (substitute (prepend u Var) body)
  | App s u => option_map (fun s => App s u) (next s)
  | _ => None
  end.

Lemma next_app [s s' u] : next s = Some s' -> next (App s u) = Some (App s' u).
Proof. intros E. destruct s; try discriminate. cbn [next] in *. now rewrite E. Qed.

Lemma next_induction (P : term -> term -> Prop) :
  (forall body u, P (App (Abs body) u) (substitute (prepend u Var) body)) ->
  (forall s s' u, next s = Some s' -> P s s' -> P (App s u) (App s' u)) ->
  forall t t', next t = Some t' -> P t t'.
Proof.
  intros Hbeta Happ. induction t as [| |s IH u _| | | |]; try discriminate. intros t'.
  destruct (next s) as [s'|] eqn:E; [rewrite (next_app E); intros [= <-]; auto|].
  destruct s; try discriminate; [now intros [= <-]|]. cbn [next] in *. now rewrite E.
Qed.

Lemma next_beta f body u :
  next (App (substitute f (Abs body)) u) = Some (substitute (prepend u f) body).
Proof. cbn. now rewrite substitute_beta. Qed.

Lemma next_substitute f t t' : next t = Some t' -> next (substitute f t) = Some (substitute f t').
Proof.
  revert t t'. refine (next_induction _ _ _); [intros body u | intros; now apply next_app].
  change (substitute f (App ?s ?u)) with (App (substitute f s) (substitute f u)). rewrite next_beta.
  f_equal. symmetry.
  apply substitute_substitute. intros x. now bound_or_free x.
Qed.

Lemma next_forced R [t t'] : next t = Some t' -> @forced R t t'.
Proof.
  revert t t'. refine (next_induction _ _ _); [intros body u | intros; now apply forced_app].
  rewrite <- (substitute_Var (Abs body)). apply forced_beta.
Qed.

(** Any number of β-steps at the head. *)
Inductive reduces : term -> term -> Prop :=
| reduces_refl t : reduces t t
| reduces_next t u v : next t = Some u -> reduces u v -> reduces t v.

Arguments reduces_next [t u v].

Lemma reduces_trans [t u v] : reduces t u -> reduces u v -> reduces t v.
Proof. induction 1; eauto using reduces. Qed.

Lemma reduces_beta f body u :
  reduces (App (substitute f (Abs body)) u) (substitute (prepend u f) body).
Proof. exact (reduces_next (next_beta _ _ _) (reduces_refl _)). Qed.

Lemma reduces_app [s s' u] : reduces s s' -> reduces (App s u) (App s' u).
Proof. induction 1; eauto using reduces, next_app. Qed.

Lemma reduces_applied [us] :
  forall [s s'], reduces s s' -> reduces (apply_to s us) (apply_to s' us).
Proof. induction us as [|u us IH]; intros s s' H; [exact H | now apply IH, reduces_app]. Qed.

Lemma reduces_substitute f [t u] : reduces t u -> reduces (substitute f t) (substitute f u).
Proof. induction 1; eauto using reduces, next_substitute. Qed.

(** ** Evaluation *)

(** t ⇓ p: steps at the head, and then in the children, take [t] to the tree [p]. *)
Inductive evaluates : term -> tree -> Prop :=
| at_terminal a ts ps : Forall2 evaluates ts ps -> evaluates (Con a ts) (Node a ps)
| after_step t u p : next t = Some u -> evaluates u p -> evaluates t p.

Infix "⇓" := evaluates (at level 70).

Lemma evaluation_induction (P : term -> tree -> Prop) :
  (forall a ts ps, Forall2 P ts ps -> P (Con a ts) (Node a ps)) ->
  (forall t u p, next t = Some u -> P u p -> P t p) ->
  forall t p, t ⇓ p -> P t p.
Proof.
  intros Hterminal Hstep. fix IH 3. intros ? ? [a ts ps Hall|t u p E Hu].
  - apply Hterminal. induction Hall as [|t p ? ? Ht]; constructor; [exact (IH _ _ Ht) | assumption].
  - exact (Hstep _ _ _ E (IH _ _ Hu)).
Qed.

Lemma evaluates_before [t u p] : reduces t u -> u ⇓ p -> t ⇓ p.
Proof. induction 1; eauto using after_step. Qed.

Lemma evaluates_after [t u p] : reduces t u -> t ⇓ p -> u ⇓ p.
Proof.
  induction 1 as [|t u v E _ IH]; [auto|].
  inversion 1; subst; [discriminate | apply IH; congruence].
Qed.

Lemma evaluates_children [a ts p] :
  Con a ts ⇓ p -> exists ps, p = Node a ps /\ Forall2 evaluates ts ps.
Proof. inversion 1; [eauto | discriminate]. Qed.

Lemma evaluates_has_tree t p : t ⇓ p -> has_tree t p.
Proof.
  induction 1 as [|t u p [Hstep _]%(next_forced [])] using evaluation_induction.
  - now apply rewrites_children, pairs_map_right.
  - now apply rewrites_head with u.
Qed.

(** Any other order of steps gives the same tree. *)
Lemma only_tree [t p] : t ⇓ p -> forall [q], has_tree t q -> q = p.
Proof.
  induction 1 as [a ts ps IH|t u p E IH] using evaluation_induction; intros [b qs].
  - intros (? & [= -> <-] & Hqs%pairs_unmap_right)%rewrites_terminal. f_equal. revert qs Hqs.
    induction IH; inversion 1; subst; f_equal; auto.
  - now intros [<-|Hu]%(rewrites_forced (next_forced [] E)); [|apply IH].
Qed.

Lemma evaluates_once [t p q] : t ⇓ p -> t ⇓ q -> p = q.
Proof. intros Hp%evaluates_has_tree Hq. exact (only_tree Hq Hp). Qed.

(** ** The tree as a function of the term

    A chain is a sequence of trees. This gives it without an axiom of choice. *)

(** To evaluate [t], one has to evaluate [u]. *)
Definition is_needed_for (u t : term) : Prop :=
  match t with Con _ ts => In u ts | _ => next t = Some u end.

Lemma evaluation_ends t p : t ⇓ p -> Acc is_needed_for t.
Proof.
  induction 1 as [a ts ps IH|t u p E IH] using evaluation_induction; constructor.
  - intros u Hu. now destruct (pairs_left _ IH Hu) as (? & _ & ?).
  - intros v Hv. destruct t; try discriminate. unfold is_needed_for in Hv. congruence.
Qed.

(** Computes the tree of a term that has one. *)
Lemma tree_of t : (exists p, t ⇓ p) -> {p | t ⇓ p}.
Proof.
  intros Hsome.
  assert (Hends : Acc is_needed_for t) by (destruct Hsome; eauto using evaluation_ends).
  induction Hends as [t _ IH]. destruct (next t) as [u|] eqn:E.
  - destruct (IH u) as [p Hp]; [now destruct t | | eauto using after_step].
    destruct Hsome as [p Hp]. eauto using evaluates_after, reduces.
  - destruct t as [| | |a ts| | |];
      try (exfalso; destruct Hsome as [p Hp]; inversion Hp; congruence).
    assert (Hall : forall u, In u ts -> {p | u ⇓ p}).
    { intros u Hu. apply (IH u Hu). destruct Hsome as (? & (ps & _ & Hps)%evaluates_children).
      destruct (pairs_left _ Hps Hu) as (p & _ & Hp). eauto. }
    enough {ps | Forall2 evaluates ts ps} as [ps Hps] by eauto using at_terminal. clear - Hall.
    induction ts as [|u ts IH]; [eauto|].
    destruct (Hall u) as [p Hp], IH as [ps Hps]; eauto with datatypes.
Qed.
