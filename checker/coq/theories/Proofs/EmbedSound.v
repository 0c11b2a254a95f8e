(** * A checked derivation of s ≼ t is true, whatever its parameters stand for *)

From Hopump Require Export ComputeSound SortsSound ArgumentUsage Embed.

Lemma same_bindings l m : pairwise same_pair l m = true -> l = m.
Proof. intros H%pairwise_true. induction H as [|p q ? ? ->%same_pair_true]; congruence. Qed.

Lemma included_true l m : included l m = true -> incl l m.
Proof. intros E%same_bindings b Hb. rewrite <- E. apply In_merge. now left. Qed.

Lemma same_goal_true a b : same_goal a b = true -> a = b.
Proof.
  destruct a, b. unfold same_goal. cbn -[pairwise].
  now intros [[[= -> -> ->]%same_numbers ->%same_bindings]%andb_prop ->%same_bindings]%andb_prop.
Qed.

Section Goals.
  Context `{final}.

  (** A closed term for each parameter, and the arguments that it uses. *)
  Definition fits (value : N -> term) (uses : N -> N -> bool) (ps : list binding) : Prop :=
    inert value /\ forall x k, In (x, k) ps -> admissible (sort_at k) (uses x) (value x).

  (** The parameters use the arguments that the goal assumes used, and not those it assumes
      unused. *)
  Definition respects (uses : N -> N -> bool) (g : goal) : Prop :=
    (forall x i, In (x, i) (used g) -> uses x i = true) /\
    (forall x i, In (x, i) (unused g) -> uses x i = false).

  (** The goal is true for these values of the parameters. *)
  Definition true_at (value : N -> term) (g : goal) (strict : bool) : Prop :=
    embedded strict (sort_at (common_sort g)) (term_with value (lower g))
      (term_with value (upper g)).

  (** The goal is true for all values of the parameters [ps] that meet its assumptions. *)
  Definition holds (ps : list binding) (g : goal) (strict : bool) : Prop :=
    forall value uses, fits value uses ps -> respects uses g -> true_at value g strict.

  Lemma holds_more [ps more g strict] : holds ps g strict -> incl ps more -> holds more g strict.
  Proof. intros Hholds Hmore value uses [Hinert Hfits]. apply Hholds. split; auto. Qed.

  (** A right answer of [head_form]: the term reduces to that head form. *)
  Definition head_right (problem : N * N) (form : head_symbol * list id) : Prop :=
    forall value, inert value -> reduces (term_with value (fst problem)) (headed value form).

  Lemma head_form_right problem : ensures head_right (head_form problem) (head_right problem).
  Proof. intros form Hform value Hvalue. now apply reduce_sound. Qed.

  Lemma sorts_taken_sound arguments :
    forall k ks,
      yields (sorts_taken k arguments) ks ->
      sort_at k = arrows (map sort_at ks) /\ length ks = length arguments.
  Proof.
    induction arguments as [|u arguments IH]; intros k ks; cbn [sorts_taken].
    - required ->%N.eqb_eq. returned. now rewrite sort_at_ground.
    - line sides ->%sides_of_sound. line rest [-> E]%IH. returned. cbn. now rewrite E.
  Qed.

  Lemma assumed_of_sound [x k l test] :
    yields (assumed_of (Unknown x k) l) test ->
    forall i, test i = true -> order (sort_at k) <= 1 /\ In (x, i) l.
  Proof.
    node_read. returned. intros i [E%N.eqb_eq (? & Hin & <-%same_pair_true)%some_true]%andb_prop.
    rewrite rank_order in E. split; [lia | exact Hin].
  Qed.

  Lemma pair_up_sound value [g may_skip] strict premises :
    forall i ks ss ts goals,
      yields (pair_up g may_skip i premises ks ss ts) goals ->
      (forall p k s t,
         In (p, subgoal g k s t) goals ->
         true_at value (subgoal g k s t) (strict (p, subgoal g k s t))) ->
      pairs_up may_skip i (map sort_at ks) (map (term_with value) ss) (map (term_with value) ts)
        (some strict goals).
  Proof.
    induction premises as [|premise premises IH]; intros i [|k ks] [|s ss] [|t ts] goals;
      try rejected.
    - returned. constructor.
    - cbn [pair_up]. line rest Hrest. specialize IH with (1 := Hrest). destruct premise as [p|].
      + returned. intros Hall.
        apply compared; [apply (Hall p k s t) | apply IH]; auto with datatypes.
      + required Hskip. returned. intros Hall. now apply skipped, IH.
  Qed.

  Section Rules.
    Variables (heads : grid (head_symbol * list id)) (g : goal) (ps : list binding)
      (strict : N * goal -> bool).
    Hypothesis Hheads : right_memo head_right heads.
    Hypothesis Hlower : closed_at any_sort None ps (sort_at (common_sort g)) (lower g).
    Hypothesis Hupper : closed_at any_sort None ps (sort_at (common_sort g)) (upper g).

    (** The goal follows from the premises. *)
    Definition follows (r : reduction) : Prop :=
      incl (head_parameters r) ps ->
      (forall new old, In new (new_parameters r) -> In old ps -> fst old < fst new) ->
      (forall p, In p (subgoals r) -> holds (ps ++ new_parameters r) (snd p) (strict p)) ->
      holds ps g (is_strict (how r) strict (subgoals r)).

    Lemma side_typed [value uses k t] :
      fits value uses ps -> closed_at any_sort None ps k t -> typed [] (term_with value t) k.
    Proof.
      intros [_ Hfits] [Ht <-]. apply well_built_sorted with (2 := Ht). intros x l Hx.
      apply (Hfits _ _ Hx).
    Qed.

    Lemma head_of_sound t form :
      yields (head_of heads g t) form -> sort_at (common_sort g) = Ground /\ head_right (t, 0) form.
    Proof.
      unfold head_of. required ->%N.eqb_eq. intros Hform. split; [apply sort_at_ground|].
      exact (recall_sound head_form_right Hheads Hform).
    Qed.

    Lemma extending_follows premise r : yields (by_extending g premise) r -> follows r.
    Proof.
      unfold by_extending. line sorts Esort%sides_of_sound. do 2 node_read.
      set (number := N.max _ _).
      line x Ex%make_form. line s Hs. line t Ht. returned.
      intros _ Hnew Hpremise value uses Hfits [Hused Hunused].
      cbn in *. specialize (Hpremise _ (or_introl eq_refl)).
      specialize (fun old => Hnew _ old (or_introl eq_refl)).
      unfold true_at. rewrite Esort in *.
      apply embedded_pointwise; eauto using side_typed. intros u Hu.
      destruct (has_usage Hu) as [own Hown], Hfits as [Hinert Hfits].
      set (value' y := if y =? number then u else value y).
      assert (Hold : forall y k, In (y, k) ps -> y =? number = false)
        by (intros y k Hy%Hnew; cbn in Hy; apply N.eqb_neq; lia).
      assert (Hside :
          forall k side applied,
            closed_at any_sort None ps k side -> yields (apply_all side [x]) applied ->
            term_with value' applied = App (term_with value side) u).
      { intros k side applied [Hside _] ->%(apply_all_with value'). cbn.
        rewrite (term_with_form _ _ Ex). cbn.
        unfold value' at 2. rewrite N.eqb_refl. f_equal. apply well_built_values with (2 := Hside).
        intros y l Hy%Hold. unfold value'. now rewrite Hy. }
      rewrite <- (Hside _ _ _ Hlower Hs), <- (Hside _ _ _ Hupper Ht).
      eapply embedded_weaker;
        [apply (Hpremise value' (fun y => if y =? number then own else uses y))
        | now destruct (strict _)].
      - unfold value'. split.
        + intros y. destruct (y =? number); eauto using sorted_closed, typed_has_no_hole.
        + intros y k [Hy|[[= <- <-]|[]]]%in_app_or;
            [rewrite (Hold _ _ Hy); auto | now rewrite N.eqb_refl].
      - split; intros y i [Hy Hless%N.ltb_lt]%filter_In; cbn in Hless;
          destruct (N.eqb_spec y number); auto; lia.
    Qed.

    Lemma heads_follows premises r : yields (by_heads heads g premises) r -> follows r.
    Proof.
      unfold by_heads. line [h ss] [Eground Hs]%head_of_sound.
      line [h' ts] [_ Ht]%head_of_sound. cbn [fst snd].
      required Hsame. line ks Hks. line may_skip Hskip. line goals Hgoals. returned.
      intros Hhead _ Hpremises value uses Hfits Hrespects.
      cbn [subgoals how head_parameters new_parameters] in *.
      rewrite app_nil_r in Hpremises. unfold true_at. split; eauto using side_typed.
      rewrite Eground.
      apply (precede_before _ (Hs _ (proj1 Hfits)) (Ht _ (proj1 Hfits))).
      apply (pair_up_sound value strict) in Hgoals;
        [|intros p k s t Hp; exact (Hpremises _ Hp _ _ Hfits Hrespects)].
      destruct h as [a|x k], h' as [a'|x' k']; try discriminate;
        cbn [same_head headed fst snd is_strict] in *.
      - apply String.eqb_eq in Hsame as <-. apply value_returned in Hks as <-.
        apply value_returned in Hskip as <-.
        apply (heads_terminal Hgoals). rewrite map_map, sort_at_ground.
        now intros ? (? & ? & _)%in_map_iff.
      - apply same_pair_true in Hsame as [= <- <-]. apply sorts_taken_sound in Hks as [Ek _].
        apply (heads_parameter (uses x) Hgoals); rewrite <- Ek; [apply Hfits, Hhead; now left|].
        intros i [? ?]%(assumed_of_sound Hskip). split; [assumption | now apply Hrespects].
    Qed.

    Lemma diving_follows child premise r : yields (by_diving heads g child premise) r -> follows r.
    Proof.
      unfold by_diving. line [h ts] [Eground Ht]%head_of_sound. cbn [fst snd].
      line u Hu%found_some. line ks Hks.
      line is_used Hused. required Hkept. returned.
      intros Hhead _ Hpremise value uses Hfits Hrespects.
      cbn [subgoals how head_parameters new_parameters] in *. rewrite app_nil_r in Hpremise.
      specialize (Hpremise _ (or_introl eq_refl) _ _ Hfits Hrespects).
      specialize (Ht _ (proj1 Hfits)).
      apply (embedded_weaker false) in Hpremise as [_ _ Hbelow]; [|easy]. cbn in Hbelow.
      rewrite sort_at_ground in Hbelow.
      pose proof (side_typed Hfits Hupper) as Htyped. split; eauto using side_typed.
      rewrite Eground in *.
      destruct (normalises Htyped) as [q Hq%(evaluates_after Ht)].
      apply (precede_before _ (reduces_refl _) Ht).
      destruct h as [a|x k]; cbn [headed fst snd is_strict] in *.
      - exact (precede_child Hq (in_map _ _ _ (item_In Hu)) Hbelow).
      - apply (assumed_of_sound Hused) in Hkept as [Hfirst Huses%Hrespects].
        apply sorts_taken_sound in Hks as [Ek El].
        destruct (proj2 Hfits x k) as [_ Hfunction]; [apply Hhead; now left|].
        edestruct (contains_used (Hfunction Hfirst)) with (2 := Huses) (4 := Hq) as (p & Hp & Hpq);
          [now rewrite Ek, arity_arrows, !map_length | now rewrite item_map, Hu|].
        destruct Hbelow as (o & ? & Ho & <-%(evaluates_once Hp) & Hop). exists o, q.
        eauto using precedes_trans.
    Qed.

    Lemma splitting_follows about if_used if_unused :
      follows (by_splitting g about if_used if_unused).
    Proof.
      intros _ _ Hpremises value uses Hfits [Hused Hunused].
      cbn [by_splitting subgoals how new_parameters is_strict] in *.
      rewrite app_nil_r in Hpremises. destruct about as [x i], (uses x i) eqn:E.
      1: specialize (Hpremises _ (or_introl eq_refl) _ _ Hfits).
      2: specialize (Hpremises _ (or_intror (or_introl eq_refl)) _ _ Hfits).
      all: eapply embedded_weaker; [apply Hpremises | rewrite every_true; auto with datatypes].
      all: split; cbn [snd used unused]; intros y j; rewrite ?In_merge, ?filter_In.
      1, 4: intros [[[= <- <-]|[]]|]; auto.
      all: intros []; auto.
    Qed.

    (** Each rule is sound. *)
    Lemma reduce_goal_follows step r : yields (reduce_goal heads g step) r -> follows r.
    Proof.
      destruct step;
        [| apply extending_follows | apply heads_follows | apply diving_follows
        | returned; apply splitting_follows].
      required E%N.eqb_eq. returned. intros _ _ _ value uses Hfits _. unfold true_at. rewrite E.
      eauto using embedded_refl, side_typed.
    Qed.
  End Rules.

  Arguments reduce_goal_follows [heads g ps strict].

  (** Each step that has been visited was reduced by one of the rules. *)
  Definition all_follow (s : search) : Prop :=
    right_memo head_right (known_heads s) /\
    forall i g r, In (i, (g, r)) (visited s) ->
      exists heads step, right_memo head_right heads /\ yields (reduce_goal heads g step) r.

  Lemma visit_sound s step s' : all_follow s -> yields (visit s step) s' -> all_follow s'.
  Proof.
    intros [Hbefore Hvisited]. unfold visit. line g _.
    line heads Hheads%(prepare_more_sound head_form_right Hbefore).
    line r Hr. returned. split; [exact Hheads|]. intros i ? ? [[= <- <- <-]|Hin]; eauto.
  Qed.

  (** A checked derivation shows s ≼ t, and strictly so if the checker says that. *)
  Theorem check_embedding_sound steps ps k s t strict :
    yields (check_embedding steps ps k s t) strict ->
    forall value uses,
      fits value uses ps -> embedded strict (sort_at k) (term_with value s) (term_with value t).
  Proof.
    unfold check_embedding. line all Hall. line sorts Hsorts. line done Hdone.
    line root Hroot%found_some.
    required [E%same_goal_true Hps%included_true]%andb_prop. returned. intros value uses Hfits.
    apply (fold_invariant all_follow) in Hall as [_ Hall];
      [|eauto using visit_sound | split; [apply right_no_entries | easy]].
    apply (tabulate_each (fun _ p => holds (its_parameters p) (its_goal p) (strictly p))) in Hdone.
    { apply Hdone in Hroot. rewrite E in Hroot. now apply (holds_more Hroot Hps value uses). }
    clear - Hall Hsorts. intros done i [g r] p (heads & step & Hheads & Hr)%Hall Hdone.
    unfold conclude.
    line of_lower Hlower. line of_upper Hupper. required [Hhead%included_true Hnew]%andb_prop.
    line ? Hpremises.
    returned.
    apply (reduce_goal_follows Hheads) with (3 := Hr); try exact Hhead.
    - apply (check_closed_sound Hsorts Hlower). intros b Hb. apply In_merge. now left.
    - apply (check_closed_sound Hsorts Hupper). intros b Hb. apply In_merge. now right.
    - rewrite every_true in Hnew. intros new old Hold%Hnew. rewrite every_true in Hold.
      now intros ?%Hold%N.ltb_lt.
    - intros premise Hin. generalize (for_each_all Hpremises Hin). line p Hp%entry_some. rewrite Hp.
      required <-%same_goal_true. intros Hincluded%require_true%included_true.
      exact (holds_more (Hdone _ _ Hp) Hincluded).
  Qed.

  (** The triple is well sorted, and [T] gives its trees. *)
  Definition presents (x : triple id) (T : N -> tree) : Prop :=
    (exists n, checked_triple n x) /\ forall i, pumped_of (terms x) i ⇓ T i.

  (** Weak(j, k): along the progression, each tree embeds in the next. *)
  Theorem check_weak_sound [x T e strict] :
    presents x T -> yields (check_weak x e) strict ->
    ascends strict T (first_index (embedded_at e)) (stride (embedded_at e)).
  Proof.
    intros [[n Hchecked] HT]. unfold check_weak. destruct (embedded_at e) as [j k].
    cbn [first_index stride]. skip_line.
    node_read.
    destruct (checked_triple_sorted Hchecked) as [HC HD Ht%sorted_any _],
      Hchecked as [[Hc _] [Hd _] _ _].
    set (rounds m := N.iter m (plug (term_at (for_d x))) (term_at (for_t x))).
    assert (Hend :
        forall strict i,
          embedded strict Ground (plug (term_at (for_c x)) (rounds (j + i * k)))
            (plug (term_at (for_c x)) (rounds (k + (j + i * k)))) ->
          precedes strict (T (j + i * k)) (T (j + i * k + k))).
    { intros ? i [_ _ (? & ? & <-%(evaluates_once (HT _)) & <-%(evaluates_once (HT _)) & Hpq)].
      now rewrite (N.add_comm _ k). }
    destruct (is_outside e).
    - line first Efirst%make_form. line s Hs. line t Hs'. line cs Hcs. line ct Hct.
      intros Hembedded i. apply Hend.
      assert (Hu : typed [] (rounds (i * k)) (sort_for (for_t x)))
        by exact (sorted_rounds (sorted_any HD) Ht).
      set (value (_ : N) := rounds (i * k)). destruct (has_usage Hu) as [uses Huses].
      assert (Hinert : inert value) by (split; eauto using sorted_closed, typed_has_no_hole).
      eapply check_embedding_sound with (value := value) (uses := fun _ => uses) in Hembedded;
        [|split; [exact Hinert | now intros ? ? [[= <- <-]|[]]]].
      rewrite sort_at_ground, (fill_sound _ Hinert Hcs), (fill_sound _ Hinert Hct),
        (power_sound _ Hinert Hs'),
        (power_sound _ Hinert Hs), (term_with_form _ _ Efirst) in Hembedded.
      apply (well_built_values value no_parameters) in Hc, Hd; try easy.
      rewrite Hc, Hd in Hembedded.
      unfold rounds. now rewrite !N.iter_add.
    - line s Es%(power_sound _ no_parameters_inert). line t Et%(power_sound _ no_parameters_inert).
      line ? Hembedded.
      returned.
      eapply check_embedding_sound with (uses := fun _ _ => false) in Hembedded;
        [|split; [exact no_parameters_inert | easy]].
      intros i. apply Hend, (embedded_plug HC). rewrite Et, Es, <- N.iter_add in Hembedded.
      rewrite N.add_assoc, !(N.add_comm _ (i * k)). induction (i * k) as [|m IH] using N.peano_ind.
      + now apply (embedded_weaker _ Hembedded).
      + unfold rounds. rewrite !N.add_succ_l, !N.iter_succ. exact (embedded_plug HD IH).
  Qed.
End Goals.
