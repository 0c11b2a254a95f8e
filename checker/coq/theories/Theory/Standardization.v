(** * β-steps anywhere in a term keep its tree

    A standard reduction takes its steps at the head first, and then goes into the parts. *)

From Hopump Require Export Evaluation.

(** [standard t u]: a standard reduction leads from [t] to [u]. *)
Inductive standard : term -> term -> Prop :=
| standard_var t x : reduces t (Var x) -> standard t (Var x)
| standard_abs t body body' : reduces t (Abs body) -> standard body body' -> standard t (Abs body')
| standard_app t s u s' u' :
    reduces t (App s u) -> standard s s' -> standard u u' -> standard t (App s' u')
| standard_con t a (children : list (term * term)) :
    reduces t (Con a (map fst children)) -> (forall c, In c children -> standard (fst c) (snd c)) ->
    standard t (Con a (map snd children)).

Lemma standard_before [t u v] : reduces t u -> standard u v -> standard t v.
Proof. destruct 2; econstructor; eauto using reduces_trans. Qed.

Lemma standard_children {X} a (s t : X -> term) l :
  (forall x, In x l -> standard (s x) (t x)) -> standard (Con a (map s l)) (Con a (map t l)).
Proof.
  intros Hall. pose proof (standard_con (Con a (map s l)) a (map (fun x => (s x, t x)) l)) as H.
  rewrite !map_map in H. apply H; [constructor|]. intros ? (x & <- & Hx)%in_map_iff. now apply Hall.
Qed.

(** Substitution keeps a standard reduction. [P] is a class of pairs of substitutions that is closed
    under lifting: first the renamings, and with their help all others. *)
Lemma standard_under (P : (N -> term) -> (N -> term) -> Prop) :
  (forall f g, P f g -> P (lift f) (lift g) /\ forall x, standard (f x) (g x)) ->
  forall t t', standard t t' -> forall f g, P f g -> standard (substitute f t) (substitute g t').
Proof.
  intros HP.
  induction 1 as [t x Ht|t ? ? Ht|t ? ? ? ? Ht|t a children Ht]; intros f g Hfg;
    destruct (HP _ _ Hfg); apply (standard_before (reduces_substitute f Ht)); cbn;
    eauto using standard, reduces_refl.
  rewrite !map_map. auto using standard_children.
Qed.

Lemma standard_rename h t t' : standard t t' -> standard (rename h t) (rename h t').
Proof.
  intros H. rewrite !rename_as_substitution.
  apply (standard_under (fun f g => forall x, exists y, f x = Var y /\ g x = Var y)); eauto.
  intros f g Hfg. split; intros x; [bound_or_free x; [now exists 0 | rename x0 into x]|];
    destruct (Hfg x) as (y & -> & ->).
  - now exists (N.succ y).
  - repeat constructor.
Qed.

Lemma standard_substitute [f g t t'] :
  standard t t' -> (forall x, standard (f x) (g x)) -> standard (substitute f t) (substitute g t').
Proof.
  intros H. apply (standard_under (fun f g => forall x, standard (f x) (g x))); [|exact H].
  clear. intros f g Hfg.
  split; [|exact Hfg]. intros x. bound_or_free x; [repeat constructor | apply standard_rename, Hfg].
Qed.

(** A step at the head may be added at the end of a standard reduction. *)
Lemma standard_next u v : next u = Some v -> forall t, standard t u -> standard t v.
Proof.
  revert u v. refine (next_induction _ _ _).
  - intros body' u' t. inversion 1 as [| |? s u ? ? Ht Hs Hu|]; subst.
    inversion Hs as [|? body ? Habs Hbody| |]; subst.
    apply (standard_before Ht), (standard_before (reduces_app Habs)).
    apply standard_before with (substitute (prepend u Var) body); [now repeat econstructor|].
    apply (standard_substitute Hbody). intros x. bound_or_free x; [exact Hu | repeat constructor].
  - intros s s' u _ IH t. inversion 1; subst. eauto using standard_app.
Qed.

(** A term has the tree of each term that it reduces to. *)
Theorem standard_tree [u p] : u ⇓ p -> forall [t], standard t u -> t ⇓ p.
Proof.
  induction 1 as [a us ps IH|] using evaluation_induction; [|eauto using standard_next].
  inversion 1 as [| | |? ? children Ht Hall]; subst.
  apply (evaluates_before Ht), at_terminal, pairs_map_left.
  apply (pairs_weaken _ (pairs_unmap_left _ IH)). auto.
Qed.
