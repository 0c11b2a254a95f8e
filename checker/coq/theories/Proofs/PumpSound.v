(** * A checked pump gives trees of unbounded weight *)

From Hopump Require Export PTrSound LinearitySound SortsSound Pump.

Section Pumping.
  Context `{final} (g : loaded) (Hg : faithful g).
  Let R := rules (its_grammar g).

  (** The source and the output give one tree, which is accepted from [q] and weighs [w] or more. *)
  Definition same_tree (q : state) (w : N) (t s : term) : Prop :=
    exists p,
      rewrites R t (term_of_tree p) /\ has_tree s p /\ admits (narrowing g) q p /\
      w <= tree_weight g p.

  #[local] Instance grammar_matching : matching.
  Proof.
    refine {| source_rules := R; same := same_tree |}.
    intros q w w' t t' s s' (p & ? & ? & ? & ?) Hw Ht Hs.
    exists p. unfold has_tree in *. repeat split; eauto using rewrites_trans. lia.
  Defined.

  Lemma grammar_terminal_builds T here direction a children made :
    yields (grammar_terminal g T here direction a children) made ->
    builds (state_for T here) a (fst made) (snd made)
      (map (fun p : judged judgment => state_for T p) children).
  Proof.
    unfold grammar_terminal. required Hstates. returned. intros X l q w t s E Hsame.
    fold (state_for T) in Hstates.
    destruct (pairs_choose _ Hsame) as [trees Htrees]. exists (Node a trees). repeat split.
    - apply rewrites_children, pairs_map_left, pairs_map_right, (pairs_weaken _ Htrees). tauto.
    - apply rewrites_children, pairs_map_left, pairs_map_right, (pairs_weaken _ Htrees). tauto.
    - apply (admits_node g Hg Hstates). unfold state_for in E. rewrite E.
      apply pairs_map_left, (pairs_weaken _ Htrees). tauto.
    - rewrite (tree_weight_node g Hg). apply N.add_le_mono_l, (pairs_total _ Htrees). tauto.
  Qed.

  (** The outputs of a checked pump are a linear triple that pumps the language. *)
  Theorem check_pump_sound proof checked :
    yields (check_pump g proof) checked -> let x := map_triple term_at (fst checked) in
    (exists n, checked_triple n (fst checked)) /\
    pumps (language (its_grammar g) (narrowing g)) (tree_weight g) (for_c x) (for_d x) (for_t x)
      (snd checked).
  Proof.
    unfold check_pump. line rule _. line js Hjs. line ? Hlinear.
    line n Hsorted%check_sorts_sound. returned.
    split; [eauto|]. destruct (checked_triple_sorted Hsorted) as [Hc Hd Ht _].
    eapply (check_markers_sound g Hg) in Hjs as (Hgrows & [= Ec Ed Et] & Hsame);
      [|apply grammar_terminal_builds | now constructor].
    eapply sorted_without_holes in Ht; [|exact Et].
    split; [split; [|split]|split];
      [cbn; eauto 7 using sorted_has_sort | exact Et | | exact Hgrows|].
    - exact (check_linearity_sound Hg Hlinear Ec Ed).
    - intros i. destruct (Hsame i) as (p & Hgenerated & ? & ? & ?). cbn in Hgenerated.
      rewrite (start_faithful g Hg) in Hgenerated.
      exists p. now repeat split.
  Qed.
End Pumping.
