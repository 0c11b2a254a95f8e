(** * The checker's paths and preprocessing are those of the theory *)

From Hopump Require Export ComputeSound SortsSound Paths Preprocessing.

Section Preprocessed.
  Context `{final}.

  Lemma following_sound t u : yields (solve following (t, 0)) u -> term_at u = path (term_at t).
  Proof.
    apply (solve_sound (fun problem u => term_at u = path (term_at (fst problem)))). clear t u.
    intros [t unused] ? <-%node_got. apply ensures_parts. intros f Hf. apply ensures_remake.
    intros u ->%term_at_form.
    cbn [fst] in *. rewrite (term_at_form t _ eq_refl). unfold form_at.
    destruct Hf as [| |a l l' E%pairs_equal| | |]; cbn in *; try reflexivity; try congruence.
    rewrite map_map.
    replace (map _ l) with (map term_at l').
    now apply (along_map term_at (fun f => layer no_parameters (map_form term_at f))).
  Qed.

  (** [paths] gives the path of C[D^i[t]] for each i. *)
  Lemma paths_sound [x y] :
    yields (paths x) y -> forall i, pumped_of (terms y) i = path (pumped_of (terms x) i).
  Proof.
    intros (Ec%following_sound & Ed%following_sound & Et%following_sound)%each_of_sound i.
    unfold pumped_of. cbn [terms for_c for_d for_t]. now rewrite path_pumped, Ec, Ed, Et.
  Qed.

  Lemma changes_argument_sound t b : yields (changes_argument t) b -> b = changed (sort_for t).
  Proof. do 2 node_read. returned. now rewrite rank_order. Qed.

  Section Layers.
    Variables (the_end : string) (unary e first_of_two : id) (n : N) (h : sort).
    Hypotheses (He : term_at e = end_term) (Hfirst : term_at first_of_two = constant_function).

    Lemma applied_to_end_sound body t :
      yields (applied_to_end unary e body) t -> term_at t = substitute at_the_end (term_at body).
    Proof.
      apply (substituting_sound _ no_parameters_inert). intros depth x r. unfold at_the_end.
      bound_or_free x.
      - cbn [N.eqb]. line x' E%make_sound. line u Eu%apply_all_sound. returned. fold term_at.
        rewrite Eu, E. cbn.
        now rewrite He, N.add_0_r.
      - destruct (N.eqb_spec (N.succ x0) 0); [lia | now returned].
    Qed.

    (** Nothing is claimed of the new sorts: the result is tested again. *)
    Definition is_prepared (problem : N * N) (u : id) : Prop :=
      snd problem <> 1 -> forall K, well_built (up_to n) (Some h) [] K (fst problem) ->
      prepared the_end h K (sort_for (fst problem)) (term_at (fst problem)) (term_at u).

    (** Each layer that the checker builds is one that [prepared] allows. *)
    Lemma preprocessing_right problem :
      ensures is_prepared (preprocessing the_end unary e first_of_two problem)
        (is_prepared problem).
    Proof.
      destruct problem as [t is_sort]. cbn [preprocessing].
      destruct (N.eqb_spec is_sort 1) as [->|_].
      { intros k _. destruct (form_of k); cbn; unfold is_prepared; cbn; tauto. }
      intros ? <-%node_got old _. fold (form_at t). apply ensures_parts.
      intros f Hf own _ new Hnew _ K Hbuilt.
      cbn [fst] in *. unfold is_prepared in Hf.
      destruct Hbuilt
        as [K t x E _ Hx | K t x E [] | K t name body k E _ Es Hbody | K t s u E Es Hs Hu
           | K t a l E Es Hground Hl | K t E _ [= Es]];
        rewrite (term_at_form _ _ E); rewrite E in Hf, Hnew;
        inversion Hf as [? ? body' IH|? ? s' u' IHs IHu|? ? l' IH| | |]; subst f; revert Hnew;
        cbn [new_layer layer map_form fst snd] in *.
      - intros ->%make_sound. now constructor.
      - line b ->%changes_argument_sound. rewrite Es.
        generalize (prepared_abs (IH ltac:(easy) _ Hbody)).
        destruct (changed _); intros Habs; [line b' Eb%applied_to_end_sound|]; intros ->%make_sound;
          cbn; now rewrite ?Eb.
      - line b ->%changes_argument_sound. specialize (IHs ltac:(easy) _ Hs). rewrite Es in *.
        generalize (prepared_app IHs (IHu ltac:(easy) _ Hu)).
        destruct (changed _); intros Happ; [|now intros ->%make_sound].
        line v Ev%apply_all_sound. intros ->%apply_all_sound. cbn. now rewrite Ev, Hfirst.
      - required Hword. intros ->%make_sound. rewrite Es.
        destruct IH as [|c c' ? ? IH []]; [| |discriminate].
        + apply String.eqb_eq in Hword. subst. constructor.
        + apply prepared_letter. rewrite <- (Hground c) by now left.
          apply IH, Hl; [easy | now left].
      - intros ->%make_sound. rewrite <- Es. constructor.
    Qed.
  End Layers.

  Arguments preprocessing_right the_end unary [e first_of_two].

  (** Both triples have the same trees, and those are words with one end. *)
  Theorem preprocess_sound [n n' x y] :
    checked_triple n x -> checked_triple n' y -> yields (preprocess x) y ->
    exists e, forall i, same_word e Ground (pumped_of (terms x) i) (pumped_of (terms y) i).
  Proof.
    intros Hx Hy%checked_triple_sorted. unfold preprocess. line the_end _. line unary _.
    line e He%make_sound.
    line first E1%make_sound. line inner E2%make_sound. line first_of_two E3%make_sound.
    cbn in E1, E2, E3.
    rewrite E2, E1 in E3.
    pose proof (solve_sound _ _ (preprocessing_right the_end unary n (sort_for (for_t x)) He E3))
      as Hsolve.
    intros (Pc%Hsolve & Pd%Hsolve & Pt%Hsolve)%each_of_sound. exists the_end.
    apply (prepared_trees (checked_triple_sorted Hx) Hy); destruct Hx as [[Hc Ec] [Hd Ed] [Ht _] _].
    - rewrite <- Ec at 1. now apply Pc.
    - rewrite <- Ed at 2. now apply Pd.
    - now apply Pt.
  Qed.
End Preprocessed.
