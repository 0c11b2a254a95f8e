(** * A checked table of upper bound types is true

    Each step is valid, so each group is true by induction on rewriting steps, once the earlier
    groups are. *)

From Hopump Require Export BoundSoundUpperTerminals.

Section Upper.
  Context `{final} (g : loaded) (Hg : faithful g).
  Context {e assumed has_tame done start}
    (Htable : checked_table g Upper e assumed has_tame done start).
  Let T := its_typing e.
  Let Hquestion := stated_with_question Htable.
  Let Hmentions := mentions_right Htable.
  #[local] Instance this_model : model := upper_model g (stated e).

  (** An entry holds of its nonterminal, for the numbers of steps in [J]. *)
  Definition entry_holds (a : assumption) (J : nat -> Prop) (b : N -> opaque) : Prop :=
    forall α, has T b α (sort_at (assumed_sort a)) (assumed_type a)
        (instances anything J (Nonterminal (assumed_name a))).

  (** The entry's type does not end in fin, so it may be proved by induction on steps. *)
  Definition has_limits (a : assumption) : Prop :=
    ends_in_fin (mentioned (its_mentions e) (assumed_type a)) = false.

  (** Each such entry of the group [own] holds. *)
  Definition group_holds (own : N) (J : nat -> Prop) (b : N -> opaque) : Prop :=
    forall a, In a assumed -> assumed_group a = own -> has_limits a -> entry_holds a J b.

  Section Group.
    Variable own : N.
    Hypothesis Hearlier :
      forall a, In a assumed -> assumed_group a < own -> large (entry_holds a ever).

    Local Notation valid := (valid T (opaque_width e) own (group_holds own)).
    Local Notation whenever := (whenever T (opaque_width e) own (group_holds own)).
    Local Notation proves := (proves T (suits_bound T has_tame) valid).

    Lemma valid_cite Γ here i A u :
      yields (cite e here i A) u ->
      valid Γ (Nonterminal A) (sort_at (its_sort here)) (its_type here) u.
    Proof.
      intros (a & Ha & <- & <- & <- & Hlevel & Hfin)%(cite_sound g Htable) Hcited Hwhole first _.
      destruct (N.lt_ge_cases (assumed_group a) own) as [Hlt|Hge].
      - apply (large_map (Hearlier a Ha Hlt)). intros b Hb α J r _.
        now apply (has_subset _ (Hb α)), instances_more.
      - apply large_always. intros b α J r [_ _ _ _ [_ Hown]]; [lia|].
        assert (Hlimits : has_limits a) by (apply not_true_is_false; intros E%Hfin; lia).
        now apply (has_subset _ (Hown a Ha ltac:(lia) Hlimits α)), instances_more.
    Qed.

    Lemma valid_abs [Γ body k l type ms r u] :
      shape_of T type = Function ms r -> valid ((type, k) :: Γ) body l r u ->
      valid Γ (Abs body) (Arrow k l) type
        (Build_uses (cited u) (cited_whole u) (latest u) (N.pred (unbounded u))
           (N.pred (varying u)) []).
    Proof.
      intros Hshape Hbody.
      destruct (N.eq_dec (full_width (opaque_width e) ((type, k) :: Γ)) 0) as [Hplain|Hopen];
        [|eapply valid_open_abs; eassumption].
      assert (Hfixed : forall m k, In m (r :: ms) -> fixed_by T 0 k m).
      { unfold full_width in Hplain. cbn [total fst] in Hplain. unfold opaque_width at 1 in Hplain.
        fold T in Hplain.
        rewrite Hshape in Hplain. destruct (every _ _) eqn:E; [|lia]. rewrite every_true in E.
        intros m k' Hm%E. unfold is_fixed in Hm. read_tests.
        apply (describes_fixed _ (Hmentions m)); [assumption | lia]. }
      eapply valid_plain_abs; eauto with datatypes.
    Qed.

    (** A premise about a tree, in a step that rests on at least as much. *)
    Lemma premise_within [Γ t] [p : judged uses] u :
      proves Γ t Ground p -> rests_within (result p) u ->
      whenever Γ u (fun b α J r => within b α (state_at T p) (label_at T p) (instances r J t)).
    Proof.
      intros [Hvalid Hshape%refines_ground _] Hrests.
      apply (whenever_map (whenever_more Hvalid Hrests)).
      apply large_always. intros b α J r _ _. now rewrite has_ground.
    Qed.

    Section Ground.
      Variables (Γ : context) (here : site).
      Hypothesis Hshape : is_function (shape_of T (its_type here)) = false.

      Lemma valid_choices ts ps :
        Forall2 (fun t => proves Γ t Ground) ts ps -> every (side_fits e here) ps = true ->
        valid Γ (Choice ts) Ground (its_type here) (joint ps []).
      Proof.
        intros Hsides Hfit. rewrite every_true in Hfit.
        eapply whenever_map.
        - apply (whenever_each ts (fun t b α J r =>
            within b α (state_at T here) (label_at T here) (instances r J t))).
          intros t Ht. destruct (pairs_left _ Hsides Ht) as (p & Hp & Hproves).
          destruct (andb_prop _ _ (Hfit p Hp)) as [Hstate%N.eqb_eq Hle].
          rewrite (on_its_side Htable) in Hle.
          apply (whenever_map (premise_within _ Hproves (within_joint Hp))).
          apply (large_map (within_below Hle)). intros b Hb α J r _ _.
          unfold state_at, T. rewrite Hstate.
          apply Hb.
        - apply large_always. intros b α J r HJ Hdown. rewrite has_ground by exact Hshape.
          now apply within_choice.
      Qed.

      Lemma valid_terminal [a ts groups u] :
        Forall2 (fun t ps => forall p, In p ps -> proves Γ t Ground p) ts groups ->
        (forall ps (p : judged uses), In ps groups -> In p ps -> rests_within (result p) u) ->
        large (fun b =>
          forall α K,
            eventually (fun K' =>
              forall ps,
                Forall2 (as_typed g (stated e) T b α K) ps groups ->
                fine (state_at T here) (limit b α K' (label_at T here)) (Con a ps))) ->
        valid Γ (Con a ts) Ground (its_type here) u.
      Proof.
        intros Hchildren Hrests Hcondition. eapply whenever_map.
        - apply (whenever_pairs ts groups (fun t ps b α J r => forall p : judged uses, In p ps ->
                   within b α (state_at T p) (label_at T p) (instances r J t))).
          apply (pairs_weaken _ Hchildren). intros t ps _ Hps Hproves. apply whenever_each.
          eauto using premise_within.
        - apply (large_map Hcondition). intros b Hb α J r _ _ Hwithin.
          rewrite has_ground by exact Hshape.
          exact (within_terminal Hwithin (Hb α)).
      Qed.

      Lemma without_states : stated e = false -> asks_property g = false.
      Proof.
        intros E. apply not_true_is_false. intros Hstated%(property_is_stated g Htable). congruence.
      Qed.

      Lemma valid_const a ts ps route :
        Forall2 (fun t => proves Γ t Ground) ts ps -> stated e = false ->
        sum_at_most (summands g T a ps) (label_at T here) = true ->
        valid Γ (Con a ts) Ground (its_type here) (joint ps route).
      Proof.
        intros Hchildren Hstateless Hsum%sum_at_most_sound.
        apply valid_terminal with (map (fun p => [p]) ps).
        - apply pairs_map_right, (pairs_weaken _ Hchildren). now intros t p _ _ Hp ? [<-|[]].
        - intros ? p (q & <- & Hq)%in_map_iff [<-|[]]. now apply within_joint.
        - apply (large_map Hsum). intros b Hb α K. apply (eventually_map (Hb α K)).
          intros K' Hle reducts Hreducts.
          eapply fine_const; eauto using without_states.
      Qed.

      Lemma valid_transition a ts groups next route :
        Forall2 (fun t ps => forall p, In p ps -> proves Γ t Ground p) ts groups ->
        stated e = true -> yields (check_transition g T a groups (its_type here) Upper) next ->
        valid Γ (Con a ts) Ground (its_type here) (joint (concat groups) route).
      Proof.
        intros Hchildren Hstated Hcheck. apply (valid_terminal Hchildren).
        { intros ps p Hps Hp. apply within_joint, in_concat. eauto. }
        revert Hcheck. unfold check_transition. skip_also. fold (state_at T here).
        destruct (asks_property g) eqn:Hproperty.
        - required (moves & Hin & Htyped)%some_true. intros _. apply large_always. intros b α K.
          apply eventually_always.
          intros K' ps Hps. eapply fine_accepted; eassumption.
        - required Hbounded. intros _. rewrite every_true in Hbounded.
          apply large_map
            with (fun b =>
              forall moves,
                In moves (moves_for g (state_at T here) a) ->
                forall α K,
                  eventually (fun K' =>
                    has_no_tree T groups moves = true \/
                    exists ps,
                      all_present (typed_children T groups moves) = Some ps /\
                      limit_below (Some (total (most_weight b α K) (summands g T a ps)))
                        (limit b α K' (label_at T here)))).
          + apply large_each. intros moves [Hnone|Hmet]%Hbounded%orb_prop;
              [apply large_always; auto using eventually_always|].
            unfold met in Hmet. destruct (all_present _) as [ps|]; [|easy].
            destruct (_ && _) eqn:E; [|easy].
            apply andb_prop in E as [_ Hsum%sum_at_most_sound]. apply (large_map Hsum).
            intros b Hb α K. apply (eventually_map (Hb α K)). eauto.
          + intros b Hb α K.
            apply (eventually_map (eventually_each (fun moves Hin => Hb moves Hin α K))).
            intros K' Hmoves ps Hps. eapply fine_transition; eassumption.
      Qed.

      Lemma valid_ceiling t most u :
        stated e = true -> asks_property g = false -> ceiling_of e (state_at T here) = Some most ->
        label_below (WNumber most) (label_at T here) = true -> valid Γ t Ground (its_type here) u.
      Proof.
        intros Hstated Hweights Hmost Hle%within_below _ _ first _. apply (large_map Hle).
        intros b Hb α J r _.
        rewrite has_ground by exact Hshape. apply Hb, eventually_always. intros K s j p _ _.
        unfold this_model. rewrite fine_light by exact Hweights. intros tree _ Hadmits.
        apply limit_below_some.
        eapply (ceilings_sound g Hg _ Hquestion); eauto using ceilings_right.
      Qed.
    End Ground.

    Lemma valid_tame_step Γ t k (here : judged unit) p u :
      proves Γ t k p -> stands_for T (suits_bound T has_tame) here t k ->
      yields (Bound.tame e here p) u -> valid Γ t k (its_type here) u.
    Proof.
      intros [Hvalid Rknown _] [_ <- _ Rread _]. unfold Bound.tame.
      destruct (label_of _ _) as [| |i| | |]; try rejected.
      required Hvariables. required Hlatest. node_read.
      line ? Hreads%(decide_sound g Htable _ (reads_as_sound Hmentions (fun it => it))).
      returned. read_tests. eapply valid_tame; eassumption.
    Qed.

    (** Each rule takes valid premises to a valid step. *)
    Lemma bound_rule_valid [Γ] [here : judged unit] [v t k width u] :
      shows g T (opaque_width e) (suits_bound T has_tame) valid Γ here v t k ->
      stands_for T (suits_bound T has_tame) here t k -> yields (bound_rule g e here width v) u ->
      valid Γ t k (its_type here) u.
    Proof.
      intros Hshows Hhere. pose proof (own_refinement Hhere) as Rhere.
      destruct Hshows
        as [x binder k Hbinder Hmember | name ms r body k l p Hshape Hbody
           | ms r s t k l f ps Hshape Hf Hps | [direction|] a ts ps Hps | a ts groups Hgroups
           | a ts t p Ht Hp | ts t p Ht Hp | ts ps Hps | | i A k | rule t k p Hp | | t k];
        unfold bound_rule, only_if; rewrite ?(on_its_side Htable); try rejected.
      - (* Var *)
        unfold variable. line m Hm%(entry_described g Htable). returned.
        apply valid_var; [now exists binder|].
        intros Hopen%N.eqb_neq. rewrite Hopen. split; cbn.
        + destruct (has_alpha m) eqn:E; [lia|]. intros _. now apply (describes_fixed _ Hm).
        + destruct (has_fin m) eqn:E; [lia|]. intros _. apply (describes_joins _ Hm). now right.
      - (* Abs *)
        required <-%N.eqb_eq. returned. apply (valid_abs Hshape), Hbody.
      - (* App *)
        line ? [<- ->]%plain_app_sound. returned. eapply (valid_app Hshape).
        + apply (whenever_more (its_meaning Hf)), within_joint. now left.
        + intros m (p & <- & Hp)%in_map_iff.
          apply (whenever_more (its_meaning (Hps p Hp))), within_joint. now right.
      - (* Const *)
        required Hstateless%negb_true_iff. required Hsum. returned. apply valid_const; auto.
        exact (refines_ground _ Rhere).
      - (* Transition *)
        required Hstated. line next Hnext. returned. eapply valid_transition; eauto.
        exact (refines_ground _ Rhere).
      - (* Stuck *)
        required Hstateless%negb_true_iff. required Hnone. returned.
        apply (whenever_map (premise_within (result p) Hp ltac:(unfold rests_within; lia))),
          large_always.
        intros b α J r _ _. rewrite (has_ground _ (refines_ground _ Rhere)). unfold label_at, T.
        destruct (label_of _ (its_type p)); try easy.
        eapply within_stuck; eauto using without_states.
      - (* Choice *)
        now required Hlower.
      - (* Choices *)
        skip_line. required Hfit. returned. apply valid_choices; auto.
        exact (refines_ground _ Rhere).
      - (* Cite *)
        rewrite <- (its_own_sort Hhere). apply valid_cite.
      - destruct rule; try rejected; try (skip_line; now apply valid_tame_step).
        + (* Sub *)
          line ? Hbelow%(decide_sound g Htable (below T Upper (its_type p) (its_type here)));
            [|now cbn].
          returned. destruct Hp. eapply valid_sub; eassumption.
        + (* Line *)
          intros (-> & Hsteady & c & d & ms & r & Hplain & Hline & Hshape & Hr & Haffine
                  & Hms)%line_sound.
          assert (k = Arrow Ground Ground) as ->
            by (eapply refines_line; [exact Rhere | unfold T; now rewrite Hplain | exact Hline]).
          destruct Hp. eapply valid_line; eassumption.
      - (* Ceiling *)
        required Hallowed. line most Hmost%found_some. required Hle. returned. read_tests.
        assert (k = Ground) as -> by now rewrite <- (its_own_sort Hhere), Hallowed0, sort_at_ground.
        eapply valid_ceiling; eauto. exact (refines_ground _ Rhere).
    Qed.

    Lemma roots_valid i t p :
      yields (root_step done i t) p -> proves [] (term_at t) (sort_at (its_sort p)) p.
    Proof.
      destruct (steps_checked Htable) as (d & roots & Hdone). revert i t p.
      apply (check_steps_sound g Hg) with (3 := Hdone); [intros; now apply valid_anywhere|].
      intros Γ here v t k j Hshows Hhere. unfold bound_step.
      line u Hvalid%(bound_rule_valid Hshows Hhere). returned.
      destruct (N.eqb_spec (full_width (opaque_width e) Γ) 0); [|exact Hvalid].
      now apply valid_in_plain_scope with u.
    Qed.

    (** If the group holds for some steps, the entry holds for one step more. *)
    Definition advances (a : assumption) (b : N -> opaque) : Prop :=
      forall J J' : nat -> Prop, downward J -> (forall i j, J' j -> (i < j)%nat -> J i) ->
      large (group_holds own J) -> group_holds own J b -> entry_holds a J' b.

    Lemma entry_step a : In a assumed -> assumed_group a = own -> large (advances a).
    Proof.
      intros Ha Hown. destruct (assumption_sound g Htable a Hg Ha)
        as (p & i & [Hvalid _ _]%roots_valid & Hforced & Hsort & Htype & Hwhole & Hcited).
      rewrite Hown in *. rewrite Hsort, Htype in Hvalid.
      apply (large_map (valid_closed Hvalid Hcited Hwhole)).
      intros b Hb J J' HJ Hfewer Hlarge Hgroup α.
      apply has_stable with (1 := Hb α J HJ ltac:(auto)).
      intros s j (Hj & f & -> & _). apply later_in; [exact I|].
      intros u j' Hlt ->%Hforced. apply now_in.
      split; [eauto|]. exists Var. now rewrite substitute_Var.
    Qed.

    (** The group holds for any number of steps, by induction on that number. *)
    Lemma group_true : large (group_holds own ever).
    Proof.
      set (good b := forall a, In a assumed -> (assumed_group a =? own) = true -> advances a b).
      assert (Hgood : large good)
        by (apply large_each; intros a Ha; apply large_if; intros E%N.eqb_eq; now apply entry_step).
      assert (Hjoins : forall a k, has_limits a -> joins T k (assumed_type a))
        by eauto using describes_joins.
      assert (Hbounded : forall n b, good b -> group_holds own (fun j => j < n)%nat b).
      { induction n as [|n IH]; intros b Hb a Ha Hown Hlimits.
        - intros α. apply (Hjoins _ _ Hlimits). intros t j [Hj _]. lia.
        - apply (Hb a Ha (proj2 (N.eqb_eq _ _) Hown) (fun j => j < n)%nat);
            [unfold downward; lia | lia | | auto].
          exact (large_map Hgood IH). }
      apply (large_map Hgood). intros b Hb a Ha Hown Hlimits α. apply (Hjoins _ _ Hlimits).
      intros t j [_ Ht].
      eexists. split; [apply (Hbounded (S j) b Hb a Ha Hown Hlimits) | split; [lia | exact Ht]].
    Qed.
  End Group.

  (** Each entry holds, by induction on the groups. *)
  Lemma entries_true a : In a assumed -> large (entry_holds a ever).
  Proof.
    remember (assumed_group a) as own eqn:E. revert a E.
    induction own as [own IH] using (well_founded_induction N.lt_wf_0). intros a E Ha.
    assert (Hearlier :
        forall a, In a assumed -> assumed_group a < own -> large (entry_holds a ever))
      by eauto.
    pose proof (group_true own Hearlier) as Hgroup.
    apply (large_map2 _ (entry_step own Hearlier a Ha (eq_sym E)) Hgroup). intros b Hstep.
    now apply Hstep.
  Qed.

  (** Each reduct of the start symbol is within the limit that the root's label sets. *)
  Theorem start_within :
    exists b K, forall p,
      rewrites (rules (its_grammar g)) (Nonterminal (Spec.start (its_grammar g))) p ->
      acceptable g (stated e) 0 (limit b 0 K (label_at T start)) p.
  Proof.
    destruct (start_checked Htable) as [i Hroot], (start_is_whole Htable) as [Hsort Hstate].
    apply (roots_valid (cited (result start) + cited_whole (result start))) in Hroot
      as [Hvalid Hrefines _];
      [|auto using entries_true].
    rewrite Hsort, sort_at_ground, (start_faithful g Hg) in *.
    destruct (large_once _ (valid_closed Hvalid ltac:(lia) ltac:(lia))) as [b Hb].
    specialize (Hb 0 ever ltac:(easy) ltac:(lia)).
    rewrite (has_ground _ (refines_ground _ Hrefines)) in Hb.
    apply eventually_once in Hb as [K HK]. exists b, K. intros p [j Hp]%rewrites_reaches.
    rewrite <- Hstate at 1.
    apply (HK _ j p) with (2 := Hp). split; [exact I | now exists Var].
  Qed.
End Upper.
