(** * Induction over a table of steps

    A system shows that its rules keep some [meaning]. This file concludes that each root has it. *)

From Hopump Require Export GrammarSound Derivation.

Section Steps.
  Context `{final} {L J : Type} (g : loaded) (Hg : faithful g) (T : typing L).
  Variables (width : N -> N) (suits : N -> sort -> N -> bool).

  (** What a system claims of a term of some sort, in a context, at a type and with a result. *)
  Variable meaning : context -> term -> sort -> N -> J -> Prop.

  Local Notation refines := (refines (shape_of T) suits).

  (** A premise is about the term [t] of sort [k], and what it claims is true. *)
  Record proves (Γ : context) (t : term) (k : sort) (p : judged J) : Prop := {
    its_meaning : meaning Γ t k (its_type p) (result p);
    its_refinement : refines k (its_type p);
    its_order : its_rank p = order k }.

  (** What a view says of its step's term and sort, with the induction hypothesis for each
      premise. *)
  Inductive shows (Γ : context) (here : site) : view J -> term -> sort -> Prop :=
  | shows_var x binder k :
      item Γ x = Some (binder, k) -> In (its_type here) (members (shape_of T binder)) ->
      shows Γ here (ByVar x binder (inside width Γ x) (around width Γ x)) (Var x) k
  | shows_abs name ms r body k l p :
      shape_of T (its_type here) = Function ms r -> proves ((its_type here, k) :: Γ) body l p ->
      shows Γ here (ByAbs name ms r p) (Abs body) (Arrow k l)
  | shows_app ms r s u k l (f : judged J) arguments :
      shape_of T (its_type f) = Function ms r -> proves Γ s (Arrow k l) f ->
      (forall p, In p arguments -> proves Γ u k p) ->
      shows Γ here (ByApp ms r f arguments) (App s u) l
  | shows_const direction a ts ps :
      Forall2 (fun t => proves Γ t Ground) ts ps ->
      shows Γ here (ByConst direction a ps) (Con a ts) Ground
  | shows_transition a ts groups :
      Forall2 (fun t ps => forall p, In p ps -> proves Γ t Ground p) ts groups ->
      shows Γ here (ByTransition a groups) (Con a ts) Ground
  | shows_stuck a ts t p :
      In t ts -> proves Γ t Ground p -> shows Γ here (ByStuck p) (Con a ts) Ground
  | shows_choice ts t p :
      In t ts -> proves Γ t Ground p -> shows Γ here (ByChoice p) (Choice ts) Ground
  | shows_choices ts ps :
      Forall2 (fun t => proves Γ t Ground) ts ps -> shows Γ here (ByChoices ps) (Choice ts) Ground
  | shows_nonterminal A body k p :
      head_step (rules (its_grammar g)) (Nonterminal A) body -> proves [] body k p ->
      shows Γ here (ByNonterminal p) (Nonterminal A) k
  | shows_cite e A k : shows Γ here (ByCite e A) (Nonterminal A) k
  | shows_same rule t k p : proves Γ t k p -> shows Γ here (BySame rule p) t k
  | shows_hole t k : shows Γ here ByHole t k
  | shows_ceiling t k : shows Γ here ByCeiling t k.

  Arguments shows_nonterminal [Γ here A body k p].

  (** A step is about the term [t] of sort [k]. *)
  Record stands_for (here : judged unit) (t : term) (k : sort) : Prop := {
    its_term : term_at (subject here) = t;
    its_own_sort : sort_at (its_sort here) = k;
    its_node_sort : sort_for (subject here) = k;
    own_refinement : refines k (its_type here);
    own_order : its_rank here = order k }.

  Variable test : judged unit -> N -> view J -> program J.

  (** What holds with no variables holds in any context. *)
  Hypothesis weakening : forall Γ t k type j, meaning [] t k type j -> meaning Γ t k type j.

  Hypothesis test_sound :
    forall Γ (here : judged unit) v t k j,
      shows Γ here v t k -> stands_for here t k -> yields (test here (full_width width Γ) v) j ->
      meaning Γ t k (its_type here) j.

  (** What [refine] establishes: the type refines the sort. *)
  Definition refined (problem : N * N) (_ : unit) : Prop :=
    refines (sort_at (snd problem)) (fst problem).

  Lemma refine_right problem : ensures refined (refine T suits problem) (refined problem).
  Proof.
    destruct problem as [type k]. cbn [refine ensures]. intros ? <- ? Hsuits%require_true.
    rewrite rank_order in Hsuits. fold (sort_at k) in Hsuits. unfold refined at 2. cbn [fst snd].
    destruct (shape_of T type) as [|ms r|] eqn:Hshape;
      [cbn; destruct (sort_at k); cbn; now rewrite Hshape
      | | cbn; destruct (sort_at k); cbn; now rewrite Hshape].
    intros sides E%sides_of_sound. apply ensures_ask_all. intros answers Hparts. rewrite E in *.
    assert (Hall :
        forall part,
          In part ((r, snd sides) :: map (fun m => (m, fst sides)) ms) -> refined part tt).
    { intros part Hpart. now destruct (pairs_left _ Hparts Hpart) as (? & _ & ?). }
    split; [exact Hsuits|]. rewrite Hshape. split; [|apply (Hall (r, snd sides)); now left].
    intros m Hm. apply (Hall (m, fst sides)). right. apply in_map_iff. eauto.
  Qed.

  Section Table.
    Variable sites : table site.

    (** The λs that a scope stands for. *)
    Inductive framed : option N -> list frame -> Prop :=
    | no_frames : framed None []
    | one_more a s outer :
        lookup sites a = Some s -> framed (scope s) outer ->
        framed (Some a) (Build_frame s (width (its_type s) + total_width outer) :: outer).

    Arguments one_more [a s outer].

    Lemma framed_once [inside frames] :
      framed inside frames -> forall other, framed inside other -> other = frames.
    Proof.
      induction 1 as [|a s outer Hs _ IH]; inversion 1 as [|? s' outer' Hs' Houter]; [reflexivity|].
      rewrite Hs in Hs'. injection Hs' as <-. now rewrite (IH _ Houter).
    Qed.

    (** The context that the λs around a step make. *)
    Definition context_of (frames : list frame) : context :=
      map (fun f => (its_type (binder f), sort_at (argument_sort (binder f)))) frames.

    Lemma total_width_sound [inside frames] :
      framed inside frames -> total_width frames = full_width width (context_of frames).
    Proof. induction 1 as [|a s outer _ _ IH]; [reflexivity|]. cbn. now rewrite IH. Qed.

    Lemma reach_sound [inside frames] :
      framed inside frames ->
      forall [x f], item frames x = Some f -> reach f = around width (context_of frames) x.
    Proof.
      induction 1 as [|a s outer Hs Houter IH]; [easy|]. intros x f. cbn [context_of map around].
      bound_or_free x; [|apply IH]. intros [= <-]. cbn. now rewrite (total_width_sound Houter).
    Qed.

    Lemma frames_at_sound [known inside frames] :
      all_entries (fun a => framed (Some a)) known -> yields (frames_at known inside) frames ->
      framed inside frames.
    Proof.
      intros Hknown. destruct inside; [now intros E%entry_some%Hknown | returned; constructor].
    Qed.

    Lemma all_frames_sound lambdas known :
      yields (all_frames width sites lambdas) known -> all_entries (fun a => framed (Some a)) known.
    Proof.
      apply tabulate_all. intros done a _ frames Hdone.
      line s Hs%entry_some. line outer Houter%(frames_at_sound Hdone). returned. now constructor.
    Qed.

    (** A step that has been checked. *)
    Definition settled (p : judged J) : Prop :=
      forall frames, framed (scope p) frames ->
        proves (context_of frames) (term_at (subject p)) (sort_at (its_sort p)) p.

    Lemma same_scope_true a b : same_scope a b = true -> a = b.
    Proof. destruct a, b; cbn; intros E; read_tests; congruence. Qed.

    Lemma is_about_sound [inside frames k t p] :
      framed inside frames -> settled p -> is_about inside k t p = true ->
      proves (context_of frames) (term_at t) (sort_at k) p.
    Proof.
      intros Hframes Hp [[<-%N.eqb_eq <-%N.eqb_eq]%andb_prop
                           [<-%same_scope_true|E%same_scope_true]%orb_prop]%andb_prop.
      - now apply Hp.
      - destruct (Hp []); [rewrite E; constructor|]. split; auto.
    Qed.

    Lemma In_regroup l :
      forall (ps group : list (judged J)) p, In group (regroup l ps) -> In p group -> In p ps.
    Proof.
      induction l as [|ms l IH]; [easy|]. intros ps group p Hgroup Hp.
      rewrite <- (firstn_skipn (length ms) ps). apply in_or_app.
      destruct Hgroup as [<-|Hgroup]; eauto.
    Qed.

    Section OneStep.
      Variables (s : site) (frames : list frame) (ps : list (judged J)).
      Hypotheses (Hframes : framed (scope s) frames) (Hps : forall p, In p ps -> settled p).
      Let Γ := context_of frames.

      Lemma view_ground_sound rule f v :
        yields (view_ground T s rule f ps) v ->
        shows Γ s v (layer no_parameters (map_form term_at f)) (sort_at (its_sort s)).
      Proof.
        assert (Habout :
            forall t p,
              In p ps -> is_about (scope s) ground t p = true -> proves Γ (term_at t) Ground p).
        { intros t p Hp. rewrite <- sort_at_ground. apply is_about_sound; auto. }
        assert (Hall : forall ts, pairwise (is_about (scope s) ground) ts ps = true ->
                                  Forall2 (fun t => proves Γ t Ground) (map term_at ts) ps).
        { intros ts E%pairwise_true. apply pairs_map_left, (pairs_weaken _ E). auto. }
        unfold view_ground.
        destruct rule; try rejected; destruct f; try rejected; cbn [map_form layer].
        1, 3, 4: required [E ->%N.eqb_eq]%andb_prop; returned; rewrite sort_at_ground; constructor;
          auto.
        1, 2: destruct ps as [|p [|]]; try rejected;
          required [(t & Ht & E)%some_true ->%N.eqb_eq]%andb_prop; returned; rewrite sort_at_ground;
          econstructor; [exact (in_map term_at _ _ Ht) | apply Habout; [now left | exact E]].
        skip_line. required [E%pairwise_true ->%N.eqb_eq]%andb_prop. returned.
        rewrite sort_at_ground. constructor.
        apply pairs_map_left, (pairs_weaken _ E). intros t group _ Hgroup Htyped p Hp.
        rewrite every_true in Htyped. eauto using In_regroup.
      Qed.

      Lemma function_type_sound type parts :
        yields (function_type T type) parts -> shape_of T type = Function (fst parts) (snd parts).
      Proof. unfold function_type. destruct (shape_of T type); try rejected. now returned. Qed.

      Hypothesis Hsite : lookup sites (number s) = Some s.

      (** The view that the checker hands to a system is true of the step. *)
      Lemma view_of_sound rule v :
        yields (view_of g T s frames rule (form_at (subject s)) ps) v ->
        shows Γ s v (term_at (subject s)) (sort_at (its_sort s)).
      Proof.
        assert (Hsame : yields match ps with
                               | [p] => require (is_about (scope s) (its_sort s) (subject s) p)
                                          "the rule fits the term" ;;;
                                        Return (BySame rule p)
                               | _ => misfit
                               end v -> shows Γ s v (term_at (subject s)) (sort_at (its_sort s))).
        { destruct ps as [|p [|]]; try rejected. required E. returned.
          apply shows_same, (is_about_sound Hframes); [apply Hps; now left | exact E]. }
        destruct rule; try exact Hsame; clear Hsame; rewrite (term_at_form _ _ eq_refl);
          try apply view_ground_sound; cbn [view_of]; try (returned; constructor);
          destruct (form_at (subject s)); try rejected; cbn [map_form layer].
        - (* Var *)
          line b Hb%found_some. required <-%N.eqb_eq. required Htype%among_true. returned.
          rewrite (total_width_sound Hframes), (reach_sound Hframes Hb).
          rewrite <- (inside_around width _ index), N.add_sub. apply shows_var; [|exact Htype].
          unfold context_of. now rewrite item_map, Hb.
        - (* Abs *)
          destruct ps as [|p [|]]; try rejected. line sorts ->%sides_of_sound.
          line type Htype%function_type_sound.
          required [<-%N.eqb_eq E]%andb_prop. returned. apply shows_abs; [exact Htype|].
          apply (is_about_sound (one_more Hsite Hframes)); [apply Hps; now left | exact E].
        - (* App *)
          destruct ps as [|p rest]; try rejected. line sorts Hsorts%sides_of_sound.
          line type Htype%function_type_sound.
          required [[->%N.eqb_eq Hfunction]%andb_prop Harguments]%andb_prop. returned.
          rewrite every_true in Harguments.
          apply shows_app with (sort_at (fst sorts));
            [exact Htype | rewrite <- Hsorts | intros q Hq]; apply (is_about_sound Hframes); auto;
            apply Hps; cbn; auto.
        - (* Nonterminal *)
          destruct ps as [|p [|]]; try rejected. line body [Hbody _]%(body_of_forced g Hg).
          required E. returned.
          apply (shows_nonterminal Hbody), (is_about_sound no_frames);
            [apply Hps; now left | exact E].
        - (* Cite *)
          returned. constructor.
      Qed.
    End OneStep.

    Lemma check_step_sound memo known done i step p :
      right_memo refined memo -> all_entries (fun a => framed (Some a)) known ->
      all_entries (fun _ => settled) done ->
      yields (check_step g T suits test sites memo known done i step) p -> settled p.
    Proof.
      intros Hmemo Hknown Hdone. unfold check_step. line s Hs%entry_some. do 2 node_read.
      required [<-%N.eqb_eq Hsort%N.eqb_eq]%andb_prop.
      line u
        Hrefines%(finish_sound refined _ refine_right (refined (its_type s, its_sort s)) Hmemo);
        [|now cbn].
      line frames Hframes%(frames_at_sound Hknown). line ps Hps%collect_pairs. line v Hview.
      line j Hj. returned. intros other ->%(framed_once Hframes).
      rewrite (total_width_sound Hframes) in Hj.
      split; [|exact Hrefines | apply rank_order]. apply test_sound with (3 := Hj).
      - revert Hview. apply view_of_sound; auto. intros q Hq.
        now destruct (pairs_right _ Hps Hq) as (? & _ & E%entry_some%Hdone).
      - split; cbn; auto using rank_order. unfold sort_for. now rewrite Hsort.
    Qed.
  End Table.

  (** Each root of a checked table proves what it claims. *)
  Theorem check_steps_sound [d roots done] :
    yields (check_steps g T width suits test d roots) done ->
    forall [i t p], yields (root_step done i t) p -> proves [] (term_at t) (sort_at (its_sort p)) p.
  Proof.
    unfold check_steps. line placed _. line memo Hmemo%(prepare_sound refined _ refine_right).
    line known Hknown%all_frames_sound. intros Hdone i t p. line q Hq%entry_some.
    required [<-%N.eqb_eq Hclosed%same_scope_true]%andb_prop. returned.
    apply tabulate_all with (P := fun _ => settled (table_of (map fst placed))) in Hdone.
    - apply (Hdone _ _ Hq []). rewrite Hclosed. constructor.
    - intros. eapply check_step_sound; eassumption.
  Qed.

  (** The arguments have the function's members as their types, and the step has its result. *)
  Lemma plain_app_sound (here : site) ms r (arguments : list (judged J)) u :
    yields (plain_app here ms r arguments) u ->
    map (fun p : judged J => its_type p) arguments = ms /\ its_type here = r.
  Proof.
    required E%pairwise_true. intros Hr%require_true%N.eqb_eq. split; [|exact Hr].
    induction E as [|p m ? ? <-%N.eqb_eq]; cbn; congruence.
  Qed.
End Steps.

Arguments its_meaning {L J} [T suits meaning Γ t k p].
Arguments its_own_sort {_ L} [T suits here t k].
Arguments own_refinement {_ L} [T suits here t k].
Arguments check_steps_sound {_ L J} g _ [T width suits] meaning [test] _ _ [d roots done] _ [i t p].
