(** * A checked chain ascends strictly, and its trees stay below the tower *)

From Hopump Require Export EmbedSound PreprocessSound FTrSound STrSound PTrSound Chain.

Section Chaining.
  Context `{final} (g : loaded) (Hg : faithful g).

  Lemma has_trees n x : checked_triple n x -> exists T, presents x T.
  Proof.
    intros Hx.
    pose (trees i := tree_of _ (normalises (pumped_ranked i (checked_triple_sorted Hx)))).
    exists (fun i => proj1_sig (trees i)). split; [eauto | intros i; exact (proj2_sig (trees i))].
  Qed.

  Lemma presented [x T i p] : presents x T -> has_tree (pumped_of (terms x) i) p -> p = T i.
  Proof. intros [_ HT]. apply only_tree, HT. Qed.

  Lemma sorted_output_sound m y :
    yields (sorted_output m) y -> yields m y /\ exists T, presents y T.
  Proof. line x Hx. line n Hn%check_sorts_sound. returned. eauto using has_trees. Qed.

  Lemma input_for_sound {L} (step : transformation L) x source :
    yields (input_for step x) source ->
    term_at (source_hole source) = Hole /\ holes (term_at (for_t source)) = 0 /\
    forall i, pumped_of (terms source) i = pumped_of (terms x) (source_index step i).
  Proof.
    pose proof no_parameters_inert as Hinert. unfold input_for. skip_line. node_read.
    line hole Ehole%make_sound.
    line ahead Eahead%(power_sound _ Hinert). line c Ec%(fill_sound _ Hinert).
    line d Ed%(power_sound _ Hinert).
    line t Et%(power_sound _ Hinert). line ? Hnone%has_holes_sound; [|easy]. returned.
    repeat split; try assumption.
    intros i. unfold pumped_of, pumped, source_index. cbn in *. fold term_at in *.
    now rewrite Ec, Eahead, Ed, Et, Ehole, rounds_of_rounds, plug_plug, plug_rounds, !N.iter_add.
  Qed.

  (** The index j + i·k. *)
  Definition nth_round (p : progression) (i : N) : N := first_index p + i * stride p.

  (** Strict: along the progression, each tree embeds strictly in the next. *)
  Definition strict_along (T : N -> tree) (p : progression) : Prop :=
    ascends true T (first_index p) (stride p).

  Lemma source_progression_sound {L} [step : transformation L] [p q] :
    yields (source_progression step p) q ->
    forall i, nth_round q i = source_index step (nth_round p i).
  Proof.
    unfold source_progression. returned. intros i. unfold nth_round, source_index. cbn. lia.
  Qed.

  (** Strict passes from one sequence of trees to another. *)
  Lemma strict_through [T] T' [p] p' :
    strict_along T' p' ->
    (forall i j,
       precedes true (T' (nth_round p' i)) (T' (nth_round p' j)) ->
       precedes true (T (nth_round p i)) (T (nth_round p j))) ->
    strict_along T p.
  Proof.
    intros Hstrict Hpasses i. specialize (Hpasses i (N.succ i)). unfold nth_round in Hpasses.
    rewrite !N.mul_succ_l, !N.add_assoc in Hpasses. apply Hpasses, Hstrict.
  Qed.

  (** ** Word *)

  (** The leaves of the lowered trees spell the words. *)
  Lemma lowered_sound [l x y T] :
    presents x T -> yields (lowered g l x) y ->
    exists T' e,
      presents y T' /\
      forall i, exists w,
        spells (T' i) w /\
        T (source_index (to_leaves l) (source_index (without_ends l) i)) = word e w.
  Proof.
    intros Hx. unfold lowered. line words (Hpreprocess & Tw & Hw)%sorted_output_sound.
    line first (Hhole & Hnone & Efirst)%input_for_sound.
    line trees (Hleaves & Tt & Ht)%sorted_output_sound.
    line second (Hhole' & Hnone' & Esecond)%input_for_sound.
    intros (Hpruning & T' & Hy)%sorted_output_sound.
    destruct (proj1 Hx) as [n Hn], (proj1 Hw) as [n' Hn'],
      (preprocess_sound Hn Hn' Hpreprocess) as [e Hsame].
    exists T', e. split; [exact Hy|]. intros i.
    destruct (check_pruning_sound g Hg _ Hhole' Hnone' Hpruning i)
      as (p & Hp & q & ->%(presented Hy) & Hspells).
    rewrite Esecond in Hp. apply (presented Ht) in Hp as ->. set (j := source_index _ i) in *.
    destruct (check_leaves_sound g Hg _ Hhole Hnone Hleaves j)
      as (q & ->%(presented Ht) & p & Hp & Eletters).
    rewrite Efirst in Hp.
    destruct (Hsame (source_index (to_leaves l) j)) as (w & Hword%evaluates_has_tree & Hword').
    rewrite (only_tree Hword' Hp), letters_word, app_nil_r in Eletters. subst w.
    eexists. split; [exact Hspells|]. symmetry. exact (presented Hx Hword).
  Qed.

  (** ** Descend *)

  (** For PDT, a source and its output match if their trees differ only by directions. *)
  #[local] Instance directed_matching : matching.
  Proof.
    refine {| source_rules := []; same _ _ t s := exists p, has_tree t (erase p) /\ has_tree s p |}.
    intros _ w w' t t' s s' (p & ? & ?) _ ? ?. exists p. unfold has_tree in *.
    eauto using rewrites_trans.
  Defined.

  Lemma directed_terminal_builds T here direction a children made states :
    yields (directed_terminal T here direction a children) made ->
    builds (state_for T here) a (fst made) (snd made) states.
  Proof.
    unfold directed_terminal. line i _. returned. intros X l q w t s _ Hsame.
    destruct (pairs_choose _ Hsame) as [trees Htrees].
    exists (Node (with_direction i a) trees). cbn [erase].
    rewrite split_with_direction. split; apply rewrites_children; rewrite ?map_map;
      apply pairs_map_left, pairs_map_right, (pairs_weaken _ Htrees); tauto.
  Qed.

  (** The output of PDT has the same trees, with directions. *)
  Lemma with_directions_sound [step x y T T'] :
    presents x T -> presents y T' -> yields (with_directions g step x) y ->
    forall i, T (source_index step i) = erase (T' i).
  Proof.
    intros Hx Hy. unfold with_directions. line n _.
    line source (Hhole & Hnone & E)%input_for_sound. line js Hjs.
    intros Ey%value_returned i.
    eapply (check_markers_sound g Hg) in Hjs as (_ & _ & Hsame);
      [|intros; eapply directed_terminal_builds; eassumption | now apply of_contexts].
    rewrite Ey in Hsame. destruct (Hsame i) as (p & Hp & ->%(presented Hy)). symmetry.
    apply (presented Hx).
    now rewrite <- E.
  Qed.

  Lemma carries_over_sound [strict T from to] :
    carries_over from to = true -> ascends strict T (first_index from) (stride from) ->
    ascends strict T (first_index to) (stride to).
  Proof.
    unfold carries_over.
    generalize ((first_index to - first_index from) / stride from) (stride to / stride from).
    intros later times [[->%N.eqb_eq ->%N.eqb_eq]%andb_prop Hpositive%N.ltb_lt]%andb_prop Hchain.
    now apply ascends_further.
  Qed.

  (** ** The whole chain *)

  (** What an [established] says of the trees [T]. *)
  Definition establishes (T : N -> tree) (e : established) : Prop :=
    strict_along T (strict_on e) /\
    exists T',
      presents (measured e) T' /\
      forall i,
        size (T (nth_round (strict_on e) i)) <= size (T' (nth_round (measured_on e) i)) + extra e.

  Lemma establishes_itself [x T p] :
    presents x T -> strict_along T p -> establishes T (measured_itself x p).
  Proof. intros Hx Hstrict. split; [exact Hstrict|]. exists T. split; [exact Hx | cbn; lia]. Qed.

  (** The steps Word, Descend and Spine establish Strict, and a bound on sizes. *)
  Lemma check_links_sound [spine all] :
    forall [position x T e],
      presents x T -> yields (check_links g spine position all x) e -> establishes T e.
  Proof.
    induction all as [|l all IH]; intros position x T e Hx; cbn [check_links].
    { line strict Hstrict%(check_weak_sound Hx). required ->. returned.
      now apply establishes_itself. }
    set (by_word x := y <- Within "link" (Some position) (lowered g l x) ;;
                      below <- check_links g spine (N.succ position) all y ;;
                      p <- Within "link" (Some position) (word_progression l (strict_on below)) ;;
                      Return (Build_established p y (strict_on below) 1)).
    assert (Hword : forall x T e, presents x T -> yields (by_word x) e -> establishes T e).
    { clear - IH Hg. intros x T e Hx. unfold by_word.
      line y (T' & last & Hy & Hspelled)%(lowered_sound Hx).
      line below Hbelow. apply IH with (1 := Hy) in Hbelow as [Hstrict _].
      line p (p' & Hp' & Hp). returned.
      pose proof (source_progression_sound Hp) as E.
      pose proof (source_progression_sound Hp') as E'.
      split; cbn [strict_on measured measured_on extra].
      - apply (strict_through _ _ Hstrict). intros i j. rewrite !E, !E'.
        destruct (Hspelled (nth_round (strict_on below) i)) as (v & Hv & ->),
          (Hspelled (nth_round (strict_on below) j)) as (w & Hw & ->).
        now apply words_precede.
      - exists T'. split; [exact Hy|]. intros i. rewrite E, E'.
        destruct (Hspelled (nth_round (strict_on below) i)) as (w & Hw%spelled_size & ->).
        rewrite word_size. lia. }
    destruct (descend l) as [step|]; [|now apply Hword].
    line y (Hdirected & Ty & Hy)%sorted_output_sound. line weak Hweak%(check_weak_sound Hy).
    line z (Hpaths & Tz & Hz)%sorted_output_sound. line of_paths [Hstrict _]%(Hword _ _ _ Hz).
    required Hweak'. required Hstrict'. line p Hp. returned. apply (establishes_itself Hx).
    apply (strict_through Ty (strict_at step)).
    - assert (E : forall i, Tz i = path_of_tree (Ty i)).
      { intros i. apply (evaluates_once (proj2 Hz i)).
        rewrite (paths_sound Hpaths). apply path_evaluates, Hy. }
      intros i. apply strict_by_paths; [apply (carries_over_sound Hweak' Hweak) | rewrite <- !E].
      apply (carries_over_sound Hstrict' Hstrict).
    - intros i j. rewrite !(source_progression_sound Hp), !(with_directions_sound Hx Hy Hdirected).
      apply erase_precedes.
  Qed.

  (** The numbers of a checked chain are true of the pump's triple. *)
  Theorem check_chain_sound [L : tree -> Prop] [n proof x numbers] :
    checked_triple n x -> yields (check_chain g proof x) numbers ->
    (forall i, exists p, has_tree (pumped_of (terms x) i) p /\ L p) ->
    chains L (term_at (for_c x)) (term_at (for_d x)) (term_at (for_t x)) numbers.
  Proof.
    intros [T Hx]%has_trees. unfold check_chain.
    line e (Hstrict & T' & Hmeasured & Hsizes)%(check_links_sound Hx).
    line h Hsorted%check_sorts_sound%checked_triple_sorted.
    line sizes (Ec%measure_sound & Ed%measure_sound & Et%measure_sound)%each_of_sound.
    returned. intros HL.
    exists (fun i => T (nth_round (strict_on e) i)). intros i.
    split; [apply evaluates_has_tree, Hx|].
    split; [now destruct (HL (nth_round (strict_on e) i)) as (p & ->%(presented Hx) & Hp)|]. split.
    - apply precedes_strictly. unfold nth_round.
      rewrite N.mul_add_distr_r, N.mul_1_l, N.add_assoc. apply Hstrict.
    - apply (N.le_trans _ _ _ (Hsizes i)).
      pose proof (pumped_size Hsorted (proj2 Hmeasured (nth_round (measured_on e) i))) as Hbound.
      apply (N.le_trans _ _ _ (proj1 (N.add_le_mono_r _ _ _) Hbound)),
        (N.le_trans _ _ _ (tower_add _ _ _)), tower_le.
      unfold nth_round. cbn [terms for_c for_d for_t]. lia.
  Qed.
End Chaining.
