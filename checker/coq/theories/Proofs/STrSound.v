(** * The soundness of STr: the output's leaves are the source's, without those that are e *)

From Hopump Require Export OutputSound Words STr.

(** At o+, the output's tree has the source's leaves other than e. At o_ε, there are none. *)
Definition pruned_tree (has_letters : bool) (t u : term) : Prop :=
  exists p,
    has_tree t p /\
    if has_letters then exists q, has_tree u q /\ spells q (leaves p) else leaves p = [].

(** A branch keeps exactly the sides that have a letter. *)
Lemma pruned_branch a [b0 b1 : bool] [t0 t1 u0 u1] :
  pruned_tree b0 t0 u0 -> pruned_tree b1 t1 u1 ->
  forall empty,
    pruned_tree (b0 || b1) (Con a [t0; t1])
      (if b0 then if b1 then Con branch_symbol [u0; u1] else u0 else if b1 then u1 else empty).
Proof.
  intros (p0 & Hp0 & H0) (p1 & Hp1 & H1) empty. exists (Node a [p0; p1]).
  split; [apply rewrites_children; cbn; auto|].
  cbn [leaves flat_map]. rewrite app_nil_r.
  destruct b0, b1; cbn [orb]; rewrite ?H0, ?H1, ?app_nil_r; auto.
  destruct H0 as (q0 & ? & ?), H1 as (q1 & ? & ?). exists (Node branch_symbol [q0; q1]).
  split; [apply rewrites_children|]; cbn; auto using spells.
Qed.

Section Relation.
  Variable T : typing bool.

  (** The logical relation: a function and its output take related arguments to related results. *)
  Fixpoint pruned (k : sort) (type : N) (t u : term) : Prop :=
    match k, shape_of T type with
    | Arrow k l, Function ms r => forall s vs, Forall2 (fun m => pruned k m s) ms vs ->
      pruned l r (App t s) (apply_to u vs)
    | _, _ => pruned_tree (label_of T type) t u
    end.

  Lemma pruned_before k :
    forall type t t' u u',
      pruned k type t' u' -> leads [] t t' -> leads [] u u' -> pruned k type t u.
  Proof.
    assert (Htree :
        forall b t t' u u',
          pruned_tree b t' u' -> leads [] t t' -> leads [] u u' -> pruned_tree b t u).
    { intros b t t' u u' (p & Hp & Hq) Ht%leads_rewrites Hu%leads_rewrites. exists p.
      unfold has_tree in *.
      split; [|destruct b; [destruct Hq as (q & ? & ?)|]]; eauto using rewrites_trans. }
    induction k as [|k _ l IH]; intros type; cbn [pruned]; [apply Htree|].
    destruct (shape_of T type); try apply Htree.
    intros t t' u u' H Ht Hu s vs Hvs.
    apply IH with (1 := H _ _ Hvs); [apply (leads_applied _ [s]), Ht | now apply leads_applied].
  Qed.

  (** The meaning of a step: related values for the variables give related instances. *)
  Definition prunes (Γ : context) (k : sort) (type : N) (t u : term) : Prop :=
    forall f f',
      (forall x l m y, copy (shape_of T) (fun ms => ms) Γ x l m y -> pruned l m (f x) (f' y)) ->
    pruned k type (substitute f t) (substitute f' u).
End Relation.

Section Steps.
  Context `{final} (g : loaded) (Hg : faithful g) (source : input).
  Hypothesis Hhole : term_at (source_hole source) = Hole.

  (** Each rule of STr keeps that meaning. *)
  Lemma pruning_step_sound T sorts hole_type a b Γ (here : judged unit) width v t k j :
    let meaning :=
      copied (fun u => u) (fun Γ k type _ => prunes T Γ k type)
        (always_related (pruned T) (sort_for (source_hole source)) hole_type a b) a b in
    let suits type k (_ : N) := only_trees T type k in
    shows g T (slot_count T (fun ms => ms)) suits meaning Γ here v t k ->
    stands_for T suits here t k -> yields (pruning_step T sorts source hole_type here width v) j ->
    meaning Γ t k (its_type here) j.
  Proof.
    intros meaning suits Hshows Hhere.
    destruct Hshows
      as [x binder k Hbinder _ | name ms r body k l p Hshape [Hp _ _]
         | ms r s u k l p ps Hshape [Hp _ _] Hps | [direction|] letter ts ps Hps
         | | | | | | | | t k |];
      cbn [pruning_step]; try rejected.
    - (* Var *)
      intros (y & E & Hcopy)%(output_var_sound Hbinder) _ f f' Hvalues. rewrite E.
      now apply Hvalues.
    - (* Abs *)
      required <-%N.eqb_eq. intros E%output_abs_sound Hready f f' Hvalues.
      rewrite E, plug_under. cbn [pruned].
      rewrite Hshape.
      intros s vs Hvs.
      eapply pruned_before;
        [apply (Hp Hready (prepend s f) (push vs f')) | apply leads_step, beta_under
        | apply leads_under, (pairs_length _ Hvs)].
      refine (copy_under (fun x k m => pruned T k m (prepend s f x)) _ _).
      + unfold copies_of. now rewrite Hshape.
      + intros x k' m y. rewrite prepend_succ. apply Hvalues.
    - (* App *)
      line ? [<- ->]%plain_app_sound. intros E%apply_all_sound Hready f f' Hvalues.
      rewrite E, plug_apply_to, substitute_apply_to, !map_map.
      specialize (Hp ltac:(part_is_ready) _ _ Hvalues).
      cbn [pruned] in Hp. rewrite Hshape in Hp. apply Hp, pairs_of_maps. intros q Hq.
      apply (Hps q Hq); [part_is_ready | exact Hvalues].
    - (* Const *)
      destruct Hps as [|t0 p0 ? ? [H0 _ _] [|t1 p1 ? ? [H1 _ _] []]]; try rejected;
        unfold without_empty; required Elabel%eqb_prop; intros Hj Hready f f' Hvalues; cbn [pruned];
        unfold has_letters in *; rewrite Elabel.
      + rewrite (constant_sound Hj). exists (Node letter []). split; [apply rewrites_refl|]. cbn.
        destruct (String.eqb _ _); [reflexivity|]. exists (Node letter []).
        split; [apply rewrites_refl | constructor].
      + generalize (pruned_branch letter (H0 ltac:(part_is_ready) _ _ Hvalues)
            (H1 ltac:(part_is_ready) _ _ Hvalues)).
        revert Hj. cbn [filter].
        destruct (label_of T (its_type p0)), (label_of T (its_type p1)); cbn [map];
          [intros ->%constant_sound | returned..| intros _]; intros Hbranch; apply Hbranch;
          exact Hole.
    - (* Hole *)
      intros (Esubject & Etype & E)%output_hole_sound. destruct Hhere as [<- _ <- _ _].
      unfold meaning, copied.
      rewrite Esubject, Etype, E, Hhole. intros [[=]|Hready] f f' _. apply Hready.
  Qed.

  (** In each round, the output's tree has the source's leaves other than e. *)
  Theorem check_pruning_sound [d roots y] :
    holes (term_at (for_t source)) = 0 -> yields (check_pruning g d roots source) y ->
    forall i, pruned_tree true (pumped_of (terms source) i) (pumped_of (terms y) i).
  Proof.
    intros Hnone. unfold check_pruning. line ps Hps. required <-. returned.
    set (T := typing_of false d) in *.
    apply (check_copies_sound g Hg T _ (fun Γ k type _ => prunes T Γ k type) (pruned T))
      with (3 := Hps) (4 := Hnone).
    - intros Γ k type _ t u Hclosed f f' _. apply Hclosed. now intros ? ? ? ? []%copy_nothing.
    - apply pruning_step_sound.
    - intros p _ k t u Hclosed f f'. apply Hclosed. now intros ? ? ? ? []%copy_nothing.
  Qed.
End Steps.
