(** * Terms that pass the test of Sorts.v are simply typed *)

From Hopump Require Export Nodes Bindings Sorts.

(** [has_sort], where no subterm has a sort of order above [n]. *)
Inductive ranked (n : N) (h : sort) : list sort -> term -> sort -> Prop :=
| ranked_var K x k : order k <= n -> item K x = Some k -> ranked n h K (Var x) k
| ranked_abs K body k l : order (Arrow k l) <= n -> ranked n h (k :: K) body l -> ranked n h K (Abs body) (Arrow k l)
| ranked_app K s u k l : ranked n h K s (Arrow k l) -> ranked n h K u k -> ranked n h K (App s u) l
| ranked_con K a children : (forall t, In t children -> ranked n h K t Ground) -> ranked n h K (Con a children) Ground
| ranked_hole K : order h <= n -> ranked n h K Hole h.

Lemma ranked_has_sort n h K t k : ranked n h K t k -> has_sort h K t k.
Proof. induction 1; econstructor; eauto; [now rewrite <- item_nth | now apply Forall_forall]. Qed.

Section Sorted.
  Context `{final} (n : N) (hole : id).

  Definition declares (K : list sort) (free : list binding) : Prop := forall x k, In (x, k) free ->
    item K x = Some (sort_at k).

  Definition sorted_with (problem : N * N) (free : list binding) : Prop :=
    forall K, declares K free -> ranked n (sort_at hole) K (term_at (fst problem)) (sort_for (fst problem)).

  Lemma has_sort_id_sound k t u : yields (has_sort_id k t) u -> sort_for t = sort_at k.
  Proof. node_read. now intros <-%require_true%N.eqb_eq. Qed.

  Lemma free_variables_right problem : ensures sorted_with (free_variables n hole problem) (sorted_with problem).
  Proof.
    destruct problem as [t unused]. cbn [free_variables ensures fst]. intros ? <- ? <- ? Horder%require_true%N.leb_le.
    rewrite rank_order in Horder. apply ensures_ask_all. intros all Hall%pairs_unmap_left free.
    assert (Hparts : forall K part, declares K (merge_all all) -> In part (parts (form_at t)) ->
                     ranked n (sort_at hole) K (term_at part) (sort_for part)).
    { intros K part HK Hpart. destruct (pairs_left _ _ _ _ Hall Hpart) as (own & Hown & Hsorted).
      apply Hsorted. intros x k Hx. eauto using In_merge_all. }
    clear Hall. unfold sort_layer, sorted_with. cbn [ensures fst]. rewrite (term_at_form t _ eq_refl).
    change (sort_for t) with (sort_at (sort_id (the_node t))).
    unfold form_at in *.
    destruct (form_of (the_node t)); try rejected; cbn [map_form layer parts] in *.
    - returned. intros K HK. apply ranked_var; [exact Horder | apply HK; now left].
    - line sides E%sides_of_sound. line ? Hbody%has_sort_id_sound. required Hown. returned. rewrite every_true in Hown.
      intros K HK. rewrite E in *. apply ranked_abs; [exact Horder|]. rewrite <- Hbody. apply Hparts; [|now left].
      intros x k. bound_or_free x; [now intros <-%In_innermost%Hown%N.eqb_eq | intros Hx; now apply HK, In_outside].
    - node_read. line sides E%sides_of_sound. line ? Hargument%has_sort_id_sound. required ->%N.eqb_eq. returned.
      intros K HK.
      apply ranked_app with (sort_at (fst sides)); [rewrite <- E | rewrite <- Hargument]; apply Hparts; cbn; auto.
    - line ? Hchildren. required ->%N.eqb_eq. returned. intros K HK. rewrite sort_at_ground. apply ranked_con.
      intros ? (child & <- & Hchild)%in_map_iff.
      rewrite <- sort_at_ground, <- (has_sort_id_sound _ _ _ (for_each_all _ _ _ Hchildren _ Hchild)). auto.
    - required E%N.eqb_eq. intros _ K _. rewrite E in *. now apply ranked_hole.
  Qed.

  Lemma check_closed_sound k t u : yields (check_closed n hole k t) u ->
    ranked n (sort_at hole) [] (term_at t) (sort_at k).
  Proof.
    unfold check_closed. line ? <-%has_sort_id_sound. line free Hfree%(solve_sound _ _ free_variables_right).
    intros ->%require_true%is_empty_true. now apply Hfree.
  Qed.
End Sorted.

(** C, D and t are closed and of order at most [n]. The hole and t have the sort [h]. *)
Definition sorted_triple `{final} (n : N) (h : sort) (x : triple id) : Prop :=
  ranked n h [] (term_at (for_c x)) Ground /\ ranked n h [] (term_at (for_d x)) h /\
  ranked n h [] (term_at (for_t x)) h.

Theorem check_sorts_sound `{final} x n : yields (check_sorts x) n -> sorted_triple n (sort_for (for_t x)) x.
Proof.
  unfold check_sorts. node_read. node_read. node_read. line ? Hc%check_closed_sound. line ? Hd%check_closed_sound.
  line ? Ht%check_closed_sound.
  returned. now rewrite sort_at_ground in Hc.
Qed.
