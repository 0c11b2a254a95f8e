(** * A checked table of PTr gives a derivation, for each derivation that is put in its hole *)

From Hopump Require Export OutputSound PTrTypes.

Section Marking.
  Context `{final} `{matching} (g : loaded) (Hg : faithful g) (n : N) (T : typing marks).
  Variables (sorts : table id) (source : input) (hole_type : N).
  Variables (on_terminal : terminal_rule) (on_mark : site -> N -> id -> program unit)
    (unfolds : bool).

  Definition state_for (p : site) : state := state_of (shape_of T (its_type p)).

  Hypothesis on_terminal_sound :
    forall here direction a children made,
      yields (on_terminal here direction a children) made ->
      builds (state_for here) a (fst made) (snd made)
        (map (fun p : judged judgment => state_for p) children).

  Local Notation refines := (refines (shape_of T) (suits_marks T)).

  Lemma refines_well_sorted k : forall type, refines k type -> well_sorted T k (shape_of T type).
  Proof.
    induction k as [|k IHk l IHl]; intros type [[Htree Hlow]%andb_prop Hparts]; cbn [well_sorted];
      unfold only_trees in Htree; destruct (shape_of T type) as [|ms r|]; try easy.
    rewrite every_true in Hlow. destruct Hparts as [Hms Hr]. split; [|auto].
    intros m Hm. split; [|auto].
    intros j Hj. apply in_orders_below, (subset_true (Hlow m Hm)).
    now rewrite N.lor_spec, orb_true_iff.
  Qed.

  Section Filled.
    (** What is put in the hole: in the source, in the output, and for the counter. *)
    Variables (inner_source inner_output : term) (inner_count : N).

    Hypothesis Hsource :
      unfolds = true -> inner_source = Hole /\ source_rules = rules (its_grammar g).

    (** A derivation for the hole is needed only by steps that have one. *)
    Definition hole_derived : Prop :=
      derives n T [] (plug (term_at (source_hole source)) inner_source)
        (sort_for (source_hole source)) (Build_conclusion hole_type [] inner_count inner_output).

    (** The conclusion of a step, once the hole is filled. *)
    Definition filled (type : N) (j : judgment) : conclusion :=
      Build_conclusion type (held (assumed j))
        (counter j + holes (term_at (output j)) * inner_count)
        (plug (term_at (output j)) inner_output).

    (** The meaning of a step: PTr derives its conclusion. *)
    Definition derived (Γ : context) (t : term) (k : sort) (type : N) (j : judgment) : Prop :=
      hole_derived \/ holes (term_at (output j)) = 0 ->
      derives n T Γ (plug t inner_source) k (filled type j).

    Let of_premise (p : judged judgment) : conclusion := filled (its_type p) (result p).
    Let holes_in (p : judged judgment) : N := holes (term_at (output (result p))).
    Local Notation proves := (proves T (suits_marks T) derived).

    Lemma comp_sound [pairs type c] :
      yields (comp n pairs type) c ->
      forall pairs' more,
        map fst pairs' = map fst pairs -> total snd pairs + more <= total snd pairs' ->
        composes n pairs' type (c + more).
    Proof.
      unfold comp. line carried Hcarry%found_some. returned.
      intros pairs' more E Hle. exists carried.
      rewrite E, sum_map. split; [exact Hcarry | lia].
    Qed.

    Lemma joined_sound (here : site) ps e :
      yields (joined T here ps) e ->
      held e = flat_map (fun p => marked (of_premise p)) ps /\
      forall p : judged judgment, In p ps -> marks_within T (its_type p) (its_type here).
    Proof.
      unfold joined. required E%N.eqb_eq. intros ->%add_up_held. split; [now rewrite flat_map_map|].
      intros p Hp j Hj. rewrite E. apply in_union. eexists. split; [apply in_map, Hp | exact Hj].
    Qed.

    Lemma total_counts {X} (f : X -> judged judgment) l :
      total (fun x => count_of (of_premise (f x))) l =
      total (fun x => counter (result (f x))) l + total (fun x => holes_in (f x)) l * inner_count.
    Proof. now rewrite <- total_scale, <- total_add. Qed.

    Lemma abstraction_derived Γ (here : site) name ms r body k l p j :
      shape_of T (its_type here) = Function ms r -> proves ((its_type here, k) :: Γ) body l p ->
      yields (abstraction T sorts here name ms r p) j ->
      derived Γ (Abs body) (Arrow k l) (its_type here) j.
    Proof.
      intros Hshape [Hbody _ _]. unfold abstraction. required Hr%same_shape_true.
      required Hflags%N.eqb_eq.
      required Hmarkers%N.eqb_eq.
      required [Hdistinct%ascending_NoDup Hheld]%andb_prop. line e He%discharge_held.
      line s Hs%output_abs_sound.
      returned.
      unfold derived, filled. cbn [assumed counter output]. rewrite He, Hs, holes_under, plug_under.
      intros Hinner%Hbody.
      apply (by_abs Hinner Hshape Hr Hdistinct Hflags).
      - intros i Hi. cbn in Hi. rewrite Hmarkers, N.ldiff_spec, Hi.
        destruct (N.testbit (union _) i) eqn:E; [right | now left].
        apply in_union in E as (? & (m & <- & Hm)%in_map_iff & ?). eauto.
      - intros m i Hm Hi. rewrite every_true in Hheld.
        apply In_innermost, among_true, Hheld, filter_In.
        split; [exact Hm|].
        apply negb_true_iff, N.eqb_neq. intros E. now rewrite E in Hi.
    Qed.

    Lemma application_derived Γ (here : site) ms r s u k l (f : judged judgment) ps j :
      shape_of T (its_type f) = Function ms r -> proves Γ s (Arrow k l) f ->
      (forall p, In p ps -> proves Γ u k p) -> yields (application n T here ms r f ps) j ->
      derived Γ (App s u) l (its_type here) j.
    Proof.
      intros Hshape [Hf Hsorted%refines_well_sorted Hrank] Hps. unfold application. rewrite Hrank.
      required [[Horder%N.leb_le Hdistinct%ascending_NoDup]%andb_prop Hshown]%andb_prop.
      rewrite every_true in Hshown.
      required (both & -> & -> & Hcut)%pairwise_true%pairs_combined. required Hr%same_shape_true.
      line e [He Hmarks]%joined_sound. line c Hc. line out Hout%apply_all_sound. returned.
      unfold derived, filled. cbn [assumed counter output].
      rewrite He, Hout, holes_apply_to, plug_apply_to, !total_map.
      intros Hhole.
      set (arguments := map (fun a => (snd a, of_premise (fst a))) both).
      assert (Hms : map fst arguments = map snd both) by apply map_map. rewrite <- Hms in *.
      replace (map _ (map term_at _)) with (map (fun a => output_of (snd a)) arguments)
        by (unfold arguments; now rewrite !map_map).
      cbn [flat_map].
      replace (flat_map _ (map fst both)) with (flat_map (fun a => marked (snd a)) arguments)
        by (unfold arguments; now rewrite !flat_map_map).
      apply (by_app n T Γ _ _ k l (of_premise f) arguments r); try assumption.
      - apply Hf. destruct Hhole; [now left | right; lia].
      - intros ? (a & <- & Ha)%in_map_iff. apply (Hps _ (in_map fst _ _ Ha)).
        destruct Hhole; [now left | right].
        pose proof (le_total (fun a => holes (term_at (output (result (fst a))))) Ha).
        cbn beta in *. lia.
      - apply Hmarks. now left.
      - intros ? (a & <- & Ha)%in_map_iff. specialize (Hcut a Ha).
        unfold is_cut in Hcut. read_tests.
        apply (in_map fst) in Ha. split; [now repeat split; auto using same_shape_true | split;
          [apply Hmarks; now right|]].
        intros b Hb. exact (subset_true (proj1 (every_true _ _) (Hshown _ Ha) b Hb)).
      - apply (comp_sound Hc); unfold arguments; cbn [map total]; rewrite ?map_map, ?total_map;
          [reflexivity|].
        cbn [past pair_of snd]. rewrite (total_counts fst). unfold holes_in. cbn. lia.
    Qed.

    Lemma terminal_derived Γ (here : site) direction a ts ps j :
      Forall2 (fun t => proves Γ t Ground) ts ps ->
      yields (terminal_step n T on_terminal here direction a ps) j ->
      derived Γ (Con a ts) Ground (its_type here) j.
    Proof.
      intros (both & -> & -> & Hps)%pairs_combined. unfold terminal_step.
      line made Hbuilds%on_terminal_sound.
      line e [He Hmarks]%joined_sound. line c Hc. line out Hout%constant_sound. returned.
      unfold derived, filled. cbn [assumed counter output]. rewrite He, Hout. cbn [plug holes].
      rewrite sum_map, !total_map. intros Hhole.
      set (children := map (fun a => (plug (fst a) inner_source, of_premise (snd a))) both).
      replace (map _ (map fst both)) with (map fst children)
        by (unfold children; now rewrite !map_map).
      replace (map _ (map term_at _)) with (map (fun a => output_of (snd a)) children)
        by (unfold children; now rewrite !map_map).
      replace (flat_map _ (map snd both)) with (flat_map (fun a => marked (snd a)) children)
        by (unfold children; now rewrite !flat_map_map).
      apply by_const with (flag := snd made).
      - intros ? (child & <- & Hchild)%in_map_iff. apply (Hps _ Hchild).
        destruct Hhole; [now left | right].
        pose proof (le_total (fun a => holes (term_at (output (result (snd a))))) Hchild).
        cbn beta in *. lia.
      - intros ? (child & <- & Hchild)%in_map_iff. apply (Hmarks _ (in_map snd _ _ Hchild)).
      - unfold children. now rewrite map_map in *.
      - apply (comp_sound Hc); unfold children; cbn [map total]; rewrite ?map_map, ?total_map;
          [reflexivity|].
        cbn [pair_of snd]. rewrite (total_counts snd). unfold holes_in. cbn. lia.
    Qed.

    (** Each of the checker's rules keeps that meaning. *)
    Lemma marker_step_derived Γ (here : judged unit) v t k width j :
      shows g T (slot_count T (fun ms => ms)) (suits_marks T) derived Γ here v t k ->
      stands_for T (suits_marks T) here t k ->
      yields (marker_step n T sorts source hole_type on_terminal on_mark unfolds here width v) j ->
      derived Γ t k (its_type here) j.
    Proof.
      intros Hshows Hhere.
      destruct Hshows
        as [x binder k Hbinder _| | | | | |ts t p Ht Hp| |A body k p Hrule Hp| |rule t k p Hp|t k|];
        cbn [marker_step]; try rejected;
        [|eapply abstraction_derived | eapply application_derived | eapply terminal_derived |..];
        try eassumption.
      - (* Var *)
        line out (y & E & Hcopy)%(output_var_sound Hbinder). returned. intros _. unfold filled.
        cbn [output].
        rewrite E. now apply by_var.
      - (* Choice *)
        skip_line. required <-%N.eqb_eq. returned. intros Hside%Hp.
        exact (by_choice (in_map (fun t => plug t inner_source) _ _ Ht) Hside).
      - (* NT *)
        required [E Hrules]%Hsource. required <-%N.eqb_eq. returned. intros Hbody%Hp.
        rewrite E, plug_Hole, <- Hrules in *.
        exact (by_closed (by_rule Hrule Hbody)).
      - destruct rule; try rejected.
        + (* Weak *)
          required <-%N.eqb_eq. line e He%weaken_held. returned. unfold derived, filled.
          cbn [assumed]. rewrite He.
          apply Hp.
        + (* Mark *)
          unfold mark. required [Hmarks Hraw%same_shape_true]%andb_prop. line c Hc. returned.
          intros Hinner%Hp.
          apply (by_mark Hinner Hraw (subset_true Hmarks)), (comp_sound Hc); cbn;
            [reflexivity | lia].
      - (* Hole *)
        line out (Esubject & -> & E)%output_hole_sound. returned. unfold derived, filled.
        cbn [output]. rewrite E.
        intros [Hhole|[=]]. destruct Hhere as [<- _ <- _ _]. rewrite Esubject. cbn.
        rewrite N.mul_1_l.
        now apply by_closed.
    Qed.

    Lemma root_derived [d roots done] i t (p : judged judgment) :
      yields (check_steps g T (slot_count T (fun ms => ms)) (suits_marks T)
                (marker_step n T sorts source hole_type on_terminal on_mark unfolds) d roots)
        done ->
      yields (root_step done i t) p ->
      derived [] (term_at t) (sort_at (its_sort p)) (its_type p) (result p).
    Proof.
      intros Hdone Hroot.
      eapply its_meaning, (check_steps_sound g Hg) with (3 := Hdone) (4 := Hroot).
      - intros Γ u k type j Hclosed Hhole. now apply by_closed, Hclosed.
      - intros. eapply marker_step_derived; eassumption.
    Qed.
  End Filled.

  Lemma nothing_marked [t k type l c s] :
    derives n T [] t k (Build_conclusion type l c s) ->
    derives n T [] t k (Build_conclusion type [] c s).
  Proof.
    intros Hderives. destruct l as [|[x m] l]; [exact Hderives|].
    now destruct (marked_given Hderives x m (in_eq _ _)) as [k' []%gives_nothing].
  Qed.
End Marking.

Arguments root_derived {_ _} g _ [n T sorts source hole_type on_terminal on_mark unfolds] _
  inner_source inner_output inner_count _ [d roots done].
Arguments nothing_marked {_} [n T t k type l c s].

Section Stacking.
  Context `{final} `{matching} (g : loaded) (Hg : faithful g).

  (** C[D^i[t]], for a triple of nodes. *)
  Definition pumped_at (x : triple id) : N -> term :=
    pumped (term_at (for_c x)) (term_at (for_d x)) (term_at (for_t x)).

  (** Either the three sources are a grammar's terms, and the last two are the hole's nonterminal,
      or they are contexts. [whole i] is the source that the i-th output stands for. *)
  Inductive stacked (source : input) : bool -> (N -> term) -> Prop :=
  | of_grammar :
      source_rules = rules (its_grammar g) -> for_d source = source_hole source ->
      for_t source = source_hole source -> stacked source true (fun _ => term_at (for_c source))
  | of_contexts : term_at (source_hole source) = Hole -> holes (term_at (for_t source)) = 0 ->
    stacked source false (pumped_at source).

  (** The i-th output matches its source, and weighs at least c1 + c2·i + c3. *)
  Theorem check_markers_sound n on_terminal on_mark unfolds d roots source js whole :
    (forall here direction a children made,
       yields (on_terminal here direction a children) made ->
       builds (state_for (marks_typing d) here) a (fst made) (snd made)
         (map (fun p : judged judgment => state_for (marks_typing d) p) children)) ->
    stacked source unfolds whole ->
    yields (check_markers g n on_terminal on_mark unfolds d roots source) js ->
    0 < counter (for_d js) /\
    map_triple (fun j => holes (term_at (output j))) js = Build_triple N 1 1 0 /\
    forall i,
      same 0 (counter (for_t js) + counter (for_d js) * i + counter (for_c js)) (whole i)
        (pumped_at (map_triple output js) i).
  Proof.
    intros Hterminal Hstacked. unfold check_markers. line sorts _. line done Hdone.
    line ps [[ic Hc] [id Hd] [it Ht] [Sc Qc] [Sd Td] [St Tt] Hholes]%check_roots_sound.
    required Hgrows%N.ltb_lt.
    returned.
    split; [exact Hgrows|]. split; [exact Hholes|]. injection Hholes as Ec Ed Et. intros i.
    set (T := marks_typing d) in *. set (τ := type_of_step d (for_t roots)) in *.
    (* The source that stands in the hole after i rounds. *)
    set (inner i :=
           if unfolds then Hole
           else N.iter i (plug (term_at (for_d source))) (term_at (for_t source))).
    assert (Hsource :
        forall i, unfolds = true -> inner i = Hole /\ source_rules = rules (its_grammar g))
      by now destruct Hstacked.
    pose proof (fun i s c n t p =>
      root_derived g Hg Hterminal (inner i) s c (Hsource i) n t p Hdone) as Hroot.
    unfold derived, filled in Hroot.
    assert (Hinner :
        hole_derived n T source τ (inner i)
          (N.iter i (plug (term_at (output (result (for_d ps)))))
             (term_at (output (result (for_t ps)))))
          (counter (result (for_t ps)) + counter (result (for_d ps)) * i)).
    { unfold hole_derived. induction i as [|i IH] using N.peano_ind.
      - pose proof (nothing_marked (Hroot 0 Hole 0 _ _ _ Ht (or_intror Et))) as Hfirst.
        rewrite St, Tt, plug_Hole, N.mul_0_r in *. subst inner.
        destruct Hstacked as [_ _ E| -> Hnone]; cbn in *;
          [now rewrite E in Hfirst | now rewrite plug_without_holes in Hfirst].
      - pose proof (nothing_marked (Hroot i _ _ id _ _ Hd (or_introl IH))) as Hnext.
        rewrite Sd, Td, Ed in Hnext. rewrite N.iter_succ.
        replace (_ + _ * N.succ i)
          with (counter (result (for_d ps))
                + 1 * (counter (result (for_t ps)) + counter (result (for_d ps)) * i))
          by lia.
        subst inner. destruct Hstacked as [_ E _| -> _]; cbn beta iota in *;
          [now rewrite E in Hnext | now rewrite N.iter_succ]. }
    pose proof (Hroot i _ _ ic _ _ Hc (or_introl Hinner)) as Hwhole. rewrite Sc in Hwhole.
    apply derives_same in Hwhole.
    cbn [type_of count_of output_of] in Hwhole. rewrite Qc, Ec in Hwhole.
    apply (same_before Hwhole); [cbn; lia | | apply rewrites_refl].
    subst inner. destruct Hstacked; cbn beta iota; rewrite ?plug_Hole; apply rewrites_refl.
  Qed.
End Stacking.
