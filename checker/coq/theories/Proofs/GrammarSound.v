(** * What the rules look up is what the grammar and the automaton say *)

From Hopump Require Export TermsSound Grammar.

Section Loading.
  Context `{final}.

  (** The tables of a loaded grammar agree with the grammar and the automaton of the theorem. *)
  Record faithful (g : loaded) : Prop := {
    bodies_faithful : forall A t,
      In (A, t) (rules (its_grammar g)) <-> exists r, In r (bodies_named g A) /\ snd (snd r) = t;
    nodes_faithful : forall A r, In r (bodies_named g A) -> snd (snd r) = term_at (fst (snd r));
    counts_faithful : forall a, counts g a = existsb (String.eqb a) (counted (its_grammar g));
    moves_faithful :
      forall q a moves, In moves (moves_for g q a) <-> In (q, a, moves) (its_automaton g);
    start_faithful : term_at (start_node g) = Nonterminal (start (its_grammar g)) }.

  Lemma transition_index_sound A q a moves :
    In moves (transition_index A q a) <-> In (q, a, moves) A.
  Proof.
    unfold transition_index. rewrite in_map_iff. split.
    - intros ([[q' a'] m] & <- & [[Hin _]%In_buckets E]%filter_In). cbn in E. read_tests. now subst.
    - intros Hin. exists (q, a, moves). rewrite filter_In, In_buckets. cbn.
      now rewrite N.eqb_refl, String.eqb_refl.
  Qed.

  Lemma counted_index a l : negb (is_empty (index_by (fun a => a) l a)) = existsb (String.eqb a) l.
  Proof.
    apply eq_true_iff_eq. rewrite existsb_exists.
    pose proof (In_index_by (fun a => a) l a) as Hindex.
    destruct (index_by _ l a) as [|b rest]; split; try easy.
    - intros (b & Hb & ->%String.eqb_eq). now destruct (proj2 (Hindex b)).
    - intros _. destruct (proj1 (Hindex b)) as [Hb ->]; [now left|]. eauto using String.eqb_refl.
  Qed.

  (** [load] gives such tables. *)
  Theorem load_faithful tables g : yields (load tables) g -> faithful g.
  Proof.
    do 2 skip_line. line bodies Hbodies%collect_pairs. do 2 skip_line.
    line start Hstart%make_sound. returned.
    split; cbn [its_grammar rules bodies_named counts counted moves_for its_automaton start_node].
    - intros A t. rewrite in_map_iff. setoid_rewrite In_index_by. split.
      + intros (r & [= <- <-] & Hr). eauto.
      + intros (r & [Hr <-] & <-). eauto.
    - intros A r [Hr _]%In_index_by. destruct (pairs_right _ Hbodies Hr) as (e & _ & Hloaded).
      revert Hloaded. node_read. now returned.
    - intros. apply counted_index.
    - apply transition_index_sound.
    - exact Hstart.
  Qed.

  Context (g : loaded) (Hg : faithful g).

  (** A nonterminal rewrites to the body that [body_of] gives, and to nothing else. *)
  Lemma body_of_forced A body :
    yields (body_of g A) body -> forced (R := rules (its_grammar g)) (Nonterminal A) (term_at body).
  Proof.
    unfold body_of.
    destruct (bodies_named g A) as [|[name [i t]] [|]] eqn:E; try rejected. returned.
    apply forced_rule. intros u. rewrite (bodies_faithful g Hg), E.
    assert (t = term_at i) as ->
      by (apply (nodes_faithful g Hg A (name, (i, t))); rewrite E; now left).
    split; [now intros (r & [<-|[]] & <-) | intros ->; eexists; split; [now left | reflexivity]].
  Qed.

  (** The weight of a tree in this grammar. *)
  Definition tree_weight : tree -> N := weight (counted (its_grammar g)).

  Lemma tree_weight_node a children :
    tree_weight (Node a children) = (if counts g a then 1 else 0) + total tree_weight children.
  Proof. unfold tree_weight. cbn [weight]. now rewrite (counts_faithful g Hg), sum_map. Qed.

  Lemma admits_by_moves q a moves children :
    In moves (moves_for g q a) -> Forall2 (admits (narrowing g)) (map snd moves) children ->
    admits (narrowing g) q (Node a children).
  Proof.
    unfold narrowing. destruct (its_kind g); [|easy]. intros Hin%(moves_faithful g Hg).
    apply by_transition.
    apply in_map_iff. now exists (q, a, moves).
  Qed.

  Lemma admits_node [q a states children] :
    has_transition g q a states = true -> Forall2 (admits (narrowing g)) states children ->
    admits (narrowing g) q (Node a children).
  Proof.
    intros [Hnone|(moves & Hin & <-%same_numbers)%some_true]%orb_prop; [|now apply admits_by_moves].
    unfold narrowing. now destruct (its_kind g).
  Qed.

  Lemma admitted_by_moves [q a children] :
    is_some (its_kind g) = true -> admits (narrowing g) q (Node a children) ->
    exists moves,
      In moves (moves_for g q a) /\
      Forall2 (fun move => admits (narrowing g) (snd move)) moves children.
  Proof.
    unfold narrowing. destruct (its_kind g); [|easy]. intros _.
    inversion 1 as [? ? states ? Hin Hchildren]; subst.
    apply in_map_iff in Hin as ([key moves] & [= -> <-] & Hin). exists moves.
    split; [now apply (moves_faithful g Hg) | now apply pairs_unmap_left in Hchildren].
  Qed.
End Loading.
