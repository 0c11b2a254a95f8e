(** * A checked table of lower bound types is true: witnesses and violated properties *)

From Hopump Require Export BoundSound LowerTypes Refutation.

Section Lower.
  Context `{final} (g : loaded) (Hg : faithful g).
  Let R := rules (its_grammar g).

  (** The term rewrites to a tree that is accepted from [q] and weighs [n] or more. *)
  Definition gives_tree (q : state) (n : N) (t : term) : Prop :=
    exists p, rewrites R t (term_of_tree p) /\ admits (narrowing g) q p /\ n <= tree_weight g p.

  (** The meaning of the ground type (q, n): in Violated, and in Witness. *)
  Definition sought (q : state) (n : N) (t : term) : Prop :=
    if asks_property g then refuted R (its_automaton g) q t else gives_tree q n t.

  Lemma gives_tree_before [q n t u] : head_step R t u -> gives_tree q n u -> gives_tree q n t.
  Proof. intros Hstep (p & ? & ?). exists p. eauto using rewrites_head. Qed.

  #[local] Instance lower_target : target.
  Proof.
    refine {| target_rules := R; attains := sought |}; unfold sought; destruct (asks_property g).
    - easy.
    - intros q n m t (p & ? & ? & ?) Hle. exists p. repeat split; auto. lia.
    - intros q _. apply refuted_before.
    - intros q n t u [Hstep _]. now apply gives_tree_before.
  Defined.

  Lemma attains_tree q n t : asks_property g = false -> attains q n t = gives_tree q n t.
  Proof. cbn. unfold sought. now intros ->. Qed.

  Context {e assumed has_tame done start}
    (Htable : checked_table g Lower e assumed has_tame done start).
  Let T := its_typing e.

  (** The ground term [t] is as a premise says. *)
  Definition as_claimed (α : N) (t : term) (p : judged uses) : Prop :=
    attains (state_at T p) (least_weight α (label_at T p)) t.

  Lemma attains_terminal [α q w a ts] [ps : list (judged uses)] :
    asks_property g = false -> Forall2 (as_claimed α) ts ps ->
    (forall trees,
       Forall2 (admits (narrowing g)) (map (fun p : judged uses => state_at T p) ps) trees ->
       admits (narrowing g) q (Node a trees)) ->
    sum_at_least (own_weight (counts g a) :: map (fun p : judged uses => label_at T p) ps) w
      = true ->
    attains q (least_weight α w) (Con a ts).
  Proof.
    intros Hweights Hchildren Hnode Hsum%(sum_at_least_sound α).
    rewrite attains_tree by exact Hweights.
    assert (exists trees,
              Forall2 (rewrites R) ts (map term_of_tree trees) /\
              Forall2 (admits (narrowing g)) (map (fun p : judged uses => state_at T p) ps) trees /\
              total (fun p : judged uses => least_weight α (label_at T p)) ps
                <= total (tree_weight g) trees)
      as (trees & ? & ? & Hheavy).
    { clear Hnode Hsum.
      induction Hchildren as [|t p ts ps Ht _ (trees & ? & ? & ?)]; [exists []; now cbn|].
      unfold as_claimed in Ht. rewrite attains_tree in Ht by exact Hweights.
      destruct Ht as (tree & ? & ? & ?).
      exists (tree :: trees). cbn. repeat split; auto. lia. }
    exists (Node a trees). split; [now apply rewrites_children|]. split; [auto|].
    rewrite (tree_weight_node g Hg). cbn [total] in Hsum. rewrite total_map in Hsum.
    change (least_weight α (own_weight ?c)) with (if c then 1 else 0) in Hsum. lia.
  Qed.

  Lemma typed_children_claimed [α ts groups] :
    Forall2 (fun t ps => forall p, In p ps -> as_claimed α t p) ts groups ->
    forall [moves ps],
      length moves = length groups -> typed_children T groups moves = map Some ps ->
      Forall2 (as_claimed α) ts ps /\ map (fun p : judged uses => state_at T p) ps = map snd moves.
  Proof.
    induction 1 as [|t group ts groups Hgroup _ IH]; intros [|move moves] [|p ps]; try easy.
    intros [= Hlength] [= [Hp E]%at_state_sound Hrest]. destruct (IH _ _ Hlength Hrest). cbn.
    split; [auto | congruence].
  Qed.

  (** Transition is sound. *)
  Lemma attains_transition α (here : site) a ts groups next :
    Forall2 (fun t ps => forall p, In p ps -> as_claimed α t p) ts groups ->
    yields (check_transition g T a groups (its_type here) Lower) next ->
    attains (state_at T here) (least_weight α (label_at T here)) (Con a ts).
  Proof.
    intros Hchildren. unfold check_transition. skip_also. fold (state_at T here).
    destruct (asks_property g) eqn:Hproperty.
    - required Hrefuted. intros _. rewrite every_true in Hrefuted.
      unfold as_claimed in Hchildren. cbn in *.
      unfold sought in *.
      rewrite Hproperty in *. apply refuted_terminal with (moves_for g (state_at T here) a);
        [apply (moves_faithful g Hg)|].
      intros moves ([i q] & Hmove & (ps & p & Hps & Hp & E)%is_typed_sound)%Hrefuted%some_true.
      destruct (pairs_item _ Hchildren Hps) as (t & Ht & Hclaimed). exists i, q, t. cbn in E.
      rewrite <- E at 2.
      auto.
    - intros (moves & Hin & Hmet)%found_some%first_present_sound. unfold met in Hmet.
      destruct (all_present _) as [ps|] eqn:Hps; [|easy]. destruct (_ && _) eqn:E; [|easy].
      apply andb_prop in E as [Hlength%N.eqb_eq%same_count Hsum].
      destruct (typed_children_claimed Hchildren Hlength (all_present_sound Hps))
        as [Hclaimed Hstates].
      apply (attains_terminal Hproperty Hclaimed); [|exact Hsum]. rewrite Hstates. intros trees.
      now apply admits_by_moves.
  Qed.

  (** An entry holds of its nonterminal. *)
  Definition entry_met (a : assumption) : Prop :=
    forall α, meets T α (sort_at (assumed_sort a)) (assumed_type a) (Nonterminal (assumed_name a)).

  Section Group.
    Variable own : N.
    Hypothesis Hearlier : forall a, In a assumed -> assumed_group a < own -> entry_met a.

    (** Each variable has the types at which it may have been used. *)
    Definition suitable (Γ : context) (u : uses) (α : N) (f : N -> term) : Prop :=
      cited u <= own /\
      forall x k m,
        gives (shape_of T) Γ x k m -> (varying u <= x -> steady T k m) -> meets T α k m (f x).

    (** The meaning of a step: each suitable instance of its term has its type. *)
    Definition attained (Γ : context) (t : term) (k : sort) (type : N) (u : uses) : Prop :=
      forall α f, suitable Γ u α f -> meets T α k type (substitute f t).

    Local Notation proves := (proves T (suits_bound T has_tame) attained).

    Lemma suitable_premise [Γ ps route α f] [p : judged uses] :
      suitable Γ (joint ps route) α f -> In p ps -> suitable Γ (result p) α f.
    Proof.
      intros [Hcited Hvalues] Hp.
      pose proof (le_greatest (fun p : judged uses => cited (result p)) Hp).
      pose proof (le_greatest (fun p : judged uses => varying (result p)) Hp).
      cbn [joint cited varying] in *.
      split; [lia|]. intros x k m Hgives Hsteady. apply Hvalues; [exact Hgives|]. intros.
      apply Hsteady. lia.
    Qed.

    Lemma premise_claimed Γ [t p α f] :
      proves Γ t Ground p -> suitable Γ (result p) α f -> as_claimed α (substitute f t) p.
    Proof.
      intros [Hattained Hshape%refines_ground _] Hf%Hattained. now rewrite meets_ground in Hf.
    Qed.

    (** Each rule keeps that meaning. *)
    Lemma bound_rule_attained [Γ] [here : judged unit] [v t k width u] :
      shows g T (opaque_width e) (suits_bound T has_tame) attained Γ here v t k ->
      stands_for T (suits_bound T has_tame) here t k -> yields (bound_rule g e here width v) u ->
      attained Γ t k (its_type here) u.
    Proof.
      intros Hshows Hhere. pose proof (own_refinement Hhere) as Rhere.
      destruct Hshows
        as [x binder k Hbinder Hmember | name ms r body k l p Hshape Hbody
           | ms r s t k l f ps Hshape Hf Hps | [direction|] a ts ps Hps | a ts groups Hgroups
           | a ts t p Ht Hp | ts t p Ht Hp | ts ps Hps | | i A k | rule t k p Hp | | t k];
        unfold bound_rule, only_if; rewrite ?(on_its_side Htable); try rejected;
        try (required Hupper; discriminate).
      - (* Var *)
        unfold variable. line m Hm%(entry_described g Htable). returned. intros α f [_ Hf].
        apply Hf; [now exists binder|].
        destruct (has_alpha m) eqn:E;
          [destruct (_ =? 0); cbn; lia | intros _; exact (describes_steady _ Hm E)].
      - (* Abs *)
        required <-%N.eqb_eq. returned. intros α f [Hcited Hf]. rewrite (meets_function _ Hshape).
        intros argument Hargument.
        apply (meets_before _ (forced_beta _ _ _)), Hbody. split; [exact Hcited|]. intros x k' m.
        bound_or_free x.
        + intros [-> Hm]%gives_zero _. rewrite Hshape in Hm. auto.
        + rewrite gives_succ. intros Hgives Hsteady. apply Hf; [exact Hgives|]. cbn. intros.
          apply Hsteady. lia.
      - (* App *)
        line ? [<- ->]%plain_app_sound. returned. intros α values Hvalues.
        pose proof (its_meaning Hf α values (suitable_premise Hvalues (in_eq _ _)))
          as Hfunction.
        rewrite (meets_function _ Hshape) in Hfunction. apply Hfunction.
        intros m (p & <- & Hp)%in_map_iff.
        apply (Hps p Hp), (suitable_premise Hvalues). now right.
      - (* Const *)
        required Hstateless%negb_true_iff. required Hsum. returned. intros α f Hf.
        assert (Hnone : its_kind g = None).
        { pose proof (stated_when_needed Htable) as Hstated. destruct (its_kind g); [|easy].
            rewrite Hstated in Hstateless; auto; easy. }
        rewrite (meets_ground _ (refines_ground _ Rhere)).
        apply attains_terminal with ps; [unfold asks_property | | unfold narrowing | exact Hsum];
          try now rewrite Hnone.
        apply pairs_map_left, (pairs_weaken _ Hps). eauto using premise_claimed, suitable_premise.
      - (* Transition *)
        skip_line. line next Hnext. returned. intros α f Hf.
        rewrite (meets_ground _ (refines_ground _ Rhere)).
        apply attains_transition with (2 := Hnext), pairs_map_left, (pairs_weaken _ Hgroups).
        intros t ps _ Hps Hproves p Hp.
        apply (premise_claimed Γ); [auto|]. apply (suitable_premise Hf), in_concat. eauto.
      - (* Choice *)
        required Hweights%negb_true_iff. required [Hstate%N.eqb_eq Hle]%andb_prop. returned.
        rewrite (on_its_side Htable) in Hle. intros α f Hside%(premise_claimed _ Hp).
        rewrite (meets_ground _ (refines_ground _ Rhere)).
        apply attains_less with (2 := implies_lower α Hle).
        unfold as_claimed, state_at, T in *. rewrite attains_tree, Hstate in * by exact Hweights.
        exact (gives_tree_before (choose _ _ _ (in_map (substitute f) _ _ Ht)) Hside).
      - (* Cite *)
        rewrite <- (its_own_sort Hhere).
        intros (a & Ha & <- & <- & <- & Hlevel & _)%(cite_sound g Htable) α f [Hcited _].
        apply (Hearlier a Ha). lia.
      - destruct rule; try rejected; try (required Hupper; discriminate).
        + (* Sub *)
          line ? Hbelow%(decide_sound g Htable (below T Lower (its_type p) (its_type here)));
            [|now cbn].
          returned. destruct Hp as [Hattained Rlow _]. intros α f Hf%Hattained.
          exact (below_meets _ Hbelow Rlow Rhere Hf).
        + (* Line *)
          intros (-> & Hsteady & c & d & ms & r & Hplain & Hline & Hshape & Hr & Haffine
                  & Hms)%line_sound
            α f [Hcited Hf].
          fold T in Hplain, Hline, Hshape, Hr, Haffine, Hms. unfold label_at in Hline.
          assert (k = Arrow Ground Ground) as ->
            by (eapply refines_line; [exact Rhere | now rewrite Hplain | exact Hline]).
          rewrite meets_line, Hline by now rewrite Hplain.
          intros ? ? n argument [= <- <-] Hargument.
          assert (Hat : meets T n (Arrow Ground Ground) (its_type p) (substitute f t)).
          { apply Hp. split; [exact Hcited|]. intros x l m Hgives Hm.
            apply (Hm ltac:(lia) α). auto. }
          rewrite (meets_function _ Hshape) in Hat. specialize (Hat argument).
          rewrite (meets_plain _ Hr), (least_weight_affine _ Haffine) in Hat. apply Hat.
          intros m [Hm Hlabel]%Hms.
          rewrite (meets_plain _ Hm), Hlabel. apply (attains_less Hargument).
          unfold least_weight, evaluate. cbn. lia.
    Qed.

    Lemma roots_attained i t (p : judged uses) :
      yields (root_step done i t) p -> cited (result p) <= own ->
      refines (shape_of T) (suits_bound T has_tame) (sort_at (its_sort p)) (its_type p) /\
      forall α, meets T α (sort_at (its_sort p)) (its_type p) (term_at t).
    Proof.
      destruct (steps_checked Htable) as (d & roots & Hdone). intros Hroot Hcited.
      assert (Hnothing : forall u α f, cited u <= own -> suitable [] u α f)
        by (split; [|intros x k m []%gives_nothing]; easy).
      enough (proves [] (term_at t) (sort_at (its_sort p)) p) as [Hattained Hrefines _].
      { split; [exact Hrefines|]. intros α. rewrite <- (substitute_Var (term_at t)). auto. }
      apply (check_steps_sound g Hg) with (3 := Hdone) (4 := Hroot).
      - intros Γ u k type j Hclosed α f [? _]. auto.
      - intros Γ here v u k j Hshows Hhere. unfold bound_step.
        line j' Hattained%(bound_rule_attained Hshows Hhere).
        returned. now destruct (_ =? 0).
    Qed.
  End Group.

  (** Each entry holds, by induction on the groups. *)
  Lemma entries_met a : In a assumed -> entry_met a.
  Proof.
    remember (assumed_group a) as own eqn:E. revert a E.
    induction own as [own IH] using (well_founded_induction N.lt_wf_0). intros a -> Ha α.
    destruct (assumption_sound g Htable a Hg Ha)
      as (p & i & Hroot & Hforced & <- & <- & _ & Hcited).
    apply (meets_before (H := lower_target) _ Hforced), (roots_attained (assumed_group a)) with i;
      eauto.
  Qed.

  (** The start symbol has the root's type. *)
  Theorem start_attains :
    sought 0 (least_weight 0 (label_at T start)) (Nonterminal (Spec.start (its_grammar g))).
  Proof.
    destruct (start_checked Htable) as [i Hroot], (start_is_whole Htable) as [Hsort Hstate].
    apply (roots_attained (cited (result start))) in Hroot as [Hrefines Hmeets];
      [|auto using entries_met | lia].
    rewrite Hsort, sort_at_ground, (start_faithful g Hg) in *. specialize (Hmeets 0).
    rewrite (meets_ground _ (refines_ground _ Hrefines)) in Hmeets. now rewrite <- Hstate at 1.
  Qed.
End Lower.
