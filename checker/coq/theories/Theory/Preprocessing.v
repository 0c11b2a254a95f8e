(** * The paper's preprocessing keeps a word triple's trees *)

From Hopump Require Export SimpleTypes Evaluation Words Preprocess.

(** Whether preprocessing changes the first argument of this sort. *)
Definition changed (k : sort) : bool := is_changed k (order k).

Definition end_term := Con end_symbol [].

(** [x' e / x], and λx y. x. *)
Definition at_the_end : N -> term := prepend (App (Var 0) end_term) (fun x => Var (N.succ x)).
Definition constant_function := Abs (Abs (Var 1)).

Section Preprocessing.
  (** The end of the word alphabet, and the sort of the hole. *)
  Variables (e : string) (h : sort).

  (** A term of some sort, and what preprocessing makes of it. *)
  Inductive prepared : list sort -> sort -> term -> term -> Prop :=
  | prepared_var K x k : item K x = Some k -> prepared K k (Var x) (Var x)
  | prepared_abs K k l body body' :
      prepared (k :: K) l body body' ->
      prepared K (Arrow k l) (Abs body)
        (Abs (if changed (Arrow k l) then substitute at_the_end body' else body'))
  | prepared_app K k l s s' u u' :
      prepared K (Arrow k l) s s' -> prepared K k u u' ->
      prepared K l (App s u) (App s' (if changed (Arrow k l) then App constant_function u' else u'))
  | prepared_end K : prepared K Ground (Con e []) (Con e [])
  | prepared_letter K a t t' : prepared K Ground t t' -> prepared K Ground (Con a [t]) (Con a [t'])
  | prepared_hole K : prepared K h Hole Hole.

  (** At a changed sort, the new argument gives the old one when it is applied to e. That e is never
      part of a tree. *)
  Fixpoint same_word (k : sort) (s t : term) : Prop :=
    match k with
    | Ground => exists w, s ⇓ word e w /\ t ⇓ word e w
    | Arrow from to =>
        forall u v,
          same_word from u (if changed k then App v end_term else v) ->
          same_word to (App s u) (App t v)
    end.

  Lemma same_word_before [k] :
    forall [s s' t t'], same_word k s' t' -> reduces s s' -> reduces t t' -> same_word k s t.
  Proof.
    induction k as [|k _ l IH]; cbn [same_word]; [|eauto 6 using reduces_app].
    intros s s' t t' (w & ? & ?) ? ?. eauto using evaluates_before.
  Qed.

  (** A term and what preprocessing makes of it are related, if what fills their holes is. *)
  Theorem prepared_same_word a b K k t t' :
    closed a -> closed b -> prepared K k t t' -> holes t = 0 \/ same_word h a b ->
    forall f g, (forall x l, item K x = Some l -> same_word l (f x) (g x)) ->
    same_word k (substitute f (plug t a)) (substitute g (plug t' b)).
  Proof.
    intros Ha Hb.
    induction 1 as [|K k l body body' _ IH|K k l s s' u u' _ IHs _ IHu| |K letter t t' _ IH|];
      cbn [holes map plug]; intros Hhole f g Hfg.
    - now apply Hfg.
    - intros u v Huv.
      apply same_word_before with (2 := reduces_beta _ _ _) (3 := reduces_beta _ _ _).
      destruct (changed _);
        [|apply (IH Hhole); intros x; bound_or_free x; [now intros ? [= <-] | apply Hfg]].
      rewrite (plug_substitute Hb at_the_end), (substitute_substitute (prepend (App v end_term) g)).
      + apply (IH Hhole). intros x. bound_or_free x; [now intros ? [= <-] | apply Hfg].
      + intros x. unfold at_the_end. bound_or_free x; [reflexivity | apply prepend_succ].
      + intros x. unfold at_the_end. now bound_or_free x.
    - specialize (IHu ltac:(intuition lia) _ _ Hfg). apply (IHs ltac:(intuition lia) _ _ Hfg).
      destruct (changed _); [|exact IHu]. apply (same_word_before IHu (reduces_refl _)).
      set (v := substitute g (plug u' b)).
      exact
        (reduces_trans (reduces_app (reduces_beta g (Abs (Var 1)) v)) (reduces_beta _ (Var 1) _)).
    - exists []. repeat constructor.
    - rewrite sum_cons in Hhole. destruct (IH ltac:(intuition lia) _ _ Hfg) as (w & ? & ?).
      exists (letter :: w).
      now repeat constructor.
    - rewrite Ha, Hb. now destruct Hhole.
  Qed.

  (** So both triples give the same word in each round. *)
  Corollary prepared_trees [n n' h' x y] :
    sorted_triple n h x -> sorted_triple n' h' y -> prepared [] Ground (for_c x) (for_c y) ->
    prepared [] h (for_d x) (for_d y) -> prepared [] h (for_t x) (for_t y) ->
    forall i, same_word Ground (pumped_of x i) (pumped_of y i).
  Proof.
    intros [_ HD Ht (_ & _ & Et)] [_ HD' Ht' _] Pc Pd Pt i.
    assert (Hplug :
        forall k C C' a b,
          prepared [] k C C' -> closed a -> closed b -> holes C = 0 \/ same_word h a b ->
          same_word k (plug C a) (plug C' b)).
    { intros. rewrite <- (substitute_Var (plug C a)), <- (substitute_Var (plug C' b)).
        now apply prepared_same_word with []. }
    apply Hplug; eauto using sorted_closed, sorted_rounds. right.
    induction i as [|i IH] using N.peano_ind.
    - cbn. rewrite <- (plug_Hole (for_t x)), <- (plug_Hole (for_t y)). now apply Hplug; auto.
    - rewrite !N.iter_succ. apply Hplug; eauto using sorted_closed, sorted_rounds.
  Qed.
End Preprocessing.

Arguments prepared_abs [e h K k l body body'].
Arguments prepared_app [e h K k l s s' u u'].
Arguments prepared_trees [e h n n' h' x y].
