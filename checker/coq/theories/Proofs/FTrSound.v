(** * The soundness of FTr: the leaves of the output spell the source's word *)

From Hopump Require Export OutputSound FTrTypes.

(** The suffix of a judgment: that of the variable which supplies its end, or the empty word. *)
Definition suffix (W : N -> list string) (j : leaf_judgment) : list string :=
  match end_variable j with Some x => W x | None => [] end.

Section Steps.
  Context `{final} (g : loaded) (Hg : faithful g) (source : input).
  Hypothesis Hhole : term_at (source_hole source) = Hole.

  Section Rules.
    Variables (T : typing unit) (unbalanced : N -> bool) (sorts : table id) (hole_type : N)
      (a b : term).
    Local Notation spelled := (spelled T unbalanced).
    Local Notation suits := (suits_words T unbalanced).

    (** The meaning of a step: related values for the variables give related instances. *)
    Definition spells_out (Γ : context) (k : sort) (type : N) (j : leaf_judgment) (t u : term)
        : Prop :=
      forall W f f',
        suffixed T unbalanced Γ W f f' ->
        spelled k type (suffix W j) (substitute f t) (substitute f' u).

    Let ready :=
      always_related (fun k type => spelled k type []) (sort_for (source_hole source))
        hole_type a b.
    Let meaning := copied leaf_output spells_out ready a b.
    Local Notation proves := (proves T suits meaning).

    (** Each premise holds at the suffix of the conclusion. *)
    Lemma united_sound ps u j :
      yields (united unbalanced ps u) j ->
      leaf_output j = u /\
      forall Γ t k p,
        In p ps -> proves Γ t k p -> holes t = 0 \/ ready ->
        spells_out Γ k (its_type p) j (plug t a) (plug (term_at (leaf_output (result p))) b).
    Proof.
      unfold united. line e _. required Hends. returned. split; [reflexivity|].
      rewrite every_true in Hends.
      intros Γ t k p Hend%Hends [Hp Hrefines _] Hready W f f' Hvalues.
      specialize (Hp Hready _ _ _ Hvalues).
      destruct (unbalanced (its_type p)) eqn:E; [|exact (any_suffix Hrefines E Hp)].
      apply same_scope_true in Hend. unfold suffix in *. now rewrite <- Hend.
    Qed.

    Lemma leaves_app_sound Γ s u k l r (p : judged leaf_judgment) ps j :
      let ms := map (fun q : judged leaf_judgment => its_type q) ps in
      shape_of T (its_type p) = Function ms r -> proves Γ s (Arrow k l) p ->
      (forall q, In q ps -> proves Γ u k q) -> yields (leaves_app T unbalanced p ms ps) j ->
      meaning Γ (App s u) l r j.
    Proof.
      intros ms Hshape Hp Hps. unfold leaves_app. line out Hout.
      intros [Eout Hunited]%united_sound Hready W f f' Hvalues.
      pose proof (Hunited Γ s _ p (in_eq _ _) Hp ltac:(part_is_ready) W f f' Hvalues) as Hfunction.
      pose proof (fun q Hq =>
        Hunited Γ u k q (in_cons p q ps Hq) (Hps q Hq) ltac:(part_is_ready) W f f' Hvalues)
        as Harguments.
      clear Hunited Hps. cbn [FTrTypes.spelled] in Hfunction. rewrite Hshape in Hfunction.
      rewrite Eout. revert Hout.
      unfold leaf_slots in Hfunction. destruct (takes_tree T ms) eqn:Htree.
      - (* App2 *)
        destruct Hp as [_ Hrefines ->], (refines_function Hrefines Hshape) as [Hms Hr].
        pose proof (tree_is_unbalanced Hms Htree) as Hsome.
        apply (takes_tree_true _ Hms) in Htree as [-> _].
        apply refines_suits, andb_prop, proj2 in Hrefines. rewrite Hshape, Hsome in Hrefines.
        required [Horder%N.leb_le Hone%N.eqb_eq]%andb_prop. intros ->%constant_sound.
        rewrite count_length in Hone.
        destruct ps as [|q [|]]; try (cbn [map length] in Hone; lia).
        destruct (Harguments q (in_eq _ _)) as (tree & Htree & Hsays).
        apply (spelled_branch Htree); [cbn in Horder; lia | assumption..|].
        apply (Hfunction _ _ []); [congruence | constructor | now intros _].
      - (* App1 *)
        intros ->%apply_all_sound. rewrite plug_apply_to, substitute_apply_to, !map_map.
        apply Hfunction; [reflexivity | now apply pairs_of_maps | easy].
    Qed.

    (** Each rule of FTr keeps that meaning. *)
    Lemma leaves_step_sound Γ (here : judged unit) width v t k j :
      shows g T (slot_count T (leaf_slots T)) suits meaning Γ here v t k ->
      stands_for T suits here t k ->
      yields (leaves_step T unbalanced sorts source hole_type here width v) j ->
      meaning Γ t k (its_type here) j.
    Proof.
      intros Hshows Hhere. pose proof (own_refinement Hhere) as Hrefines.
      destruct Hshows
        as [x binder k Hbinder Hmember | name ms r body k l p Hshape [Hp _ _]
           | ms r s u k l p ps Hshape Hp Hps | [direction|] letter ts ps Hps | | | | | | | | t k |];
        cbn [leaves_step]; try rejected.
      - (* Var *)
        line out Hout. returned. intros _ W f f' [Hcopies Htrees]. cbn [leaf_output].
        enough (Hvar :
            spelled k (its_type here) (W x) (f x) (substitute f' (plug (term_at out) b))).
        { unfold suffix, end_variable. cbn.
          destruct (unbalanced _) eqn:E; [exact Hvar | eauto using any_suffix]. }
        revert Hout. destruct (is_function _) eqn:E.
        + intros (y & -> & Hcopy)%(output_var_sound Hbinder). now apply Hcopies.
        + intros ->%constant_sound. pose proof (only_ground Hrefines E) as ->.
          exists (Node end_symbol []).
          split; [apply rewrites_refl|]. apply (Htrees x (its_type here)). now exists binder.
      - (* Abs *)
        unfold leaves_abs. required <-%N.eqb_eq. line e _. line out E%output_abs_sound.
        required Hend%same_scope_true.
        returned. intros Hready W f f' Hvalues. cbn [leaf_output FTrTypes.spelled].
        rewrite E, plug_under, Hshape.
        intros w s vs Hw Hvs Hs. specialize (Hp Hready _ _ _ (suffixed_under Hvalues
            Hrefines Hshape Hvs Hs)).
        replace (suffix _ (result p)) with w in Hp.
        + apply (spelled_before Hp);
            [apply leads_step, beta_under | apply leads_under, (pairs_length _ Hvs)].
        + unfold suffix in *. rewrite Hend. destruct (some _ _); [reflexivity|].
          destruct (end_variable (Build_leaf_judgment e out)); cbn; rewrite ?prepend_succ; auto.
      - (* App *)
        line ? [<- ->]%plain_app_sound. now apply leaves_app_sound with k.
      - (* Const *)
        destruct Hps as [|t p ? ? Hp []]; try rejected.
        + line out E%constant_sound. returned. intros _ W f f' _. cbn [leaf_output]. rewrite E.
          exists (Node end_symbol []).
          split; [|exists (Node letter []); split]; reflexivity || apply rewrites_refl.
        + required Hletter%negb_true_iff. line leaf Eleaf%constant_sound. line out E%constant_sound.
          intros [Eout Hunited]%united_sound Hready W f f' Hvalues. rewrite Eout, E.
          cbn [map]. rewrite Eleaf.
          destruct (Hunited Γ _ Ground _ (in_eq _ _) Hp ltac:(part_is_ready) W f f' Hvalues)
            as (q & Hq & w & Hw & Eletters).
          exists (Node branch_symbol [Node letter []; q]).
          split; [apply rewrites_children; cbn; auto using rewrites_refl|].
          exists (Node letter [w]). split; [apply rewrites_children; cbn; auto|].
          cbn [leaves flat_map letters].
          now rewrite Hletter, app_nil_r, Eletters.
      - (* Hole *)
        line out (Esubject & Etype & E)%output_hole_sound. returned.
        destruct Hhere as [<- _ <- _ _].
        unfold meaning, copied.
        cbn [leaf_output]. rewrite Esubject, Etype, E, Hhole.
        intros [[=]|Hready] W f f' _. apply Hready.
    Qed.
  End Rules.

  (** In each round, the leaves of the output spell the source's word. *)
  Theorem check_leaves_sound [d roots y] :
    holes (term_at (for_t source)) = 0 -> yields (check_leaves g d roots source) y ->
    forall i, spelled_by [] (pumped_of (terms source) i) (pumped_of (terms y) i).
  Proof.
    intros Hnone. unfold check_leaves. line unbalanced _. line ps Hps. required Hends. returned.
    rewrite every_true in Hends.
    set (T := typing_of tt d) in *.
    apply (check_copies_sound g Hg T _ (spells_out T unbalanced)
             (fun k type => spelled T unbalanced k type []))
      with (3 := Hps) (4 := Hnone).
    - intros Γ k type j t u Hclosed W f f' _. apply Hclosed, suffixed_nothing.
    - intros sorts hole_type a b. apply leaves_step_sound.
    - intros p Hend%Hends k t u Hclosed f f'.
      generalize (Hclosed (fun _ => []) f f' ltac:(apply suffixed_nothing)).
      unfold suffix. now destruct (end_variable _).
  Qed.
End Steps.
