(** * Terms that pass the test of Sorts.v are simply typed *)

From Hopump Require Export TermsSound Bindings SimpleTypes Sorts.

Section Checked.
  Context `{final} (allowed : sort -> Prop) (hole : option sort) (ps : list binding).

  (** A node has the sort that it claims, and its parameters are among [ps]. *)
  Inductive well_built : list sort -> id -> Prop :=
  | built_var K t x :
      form_at t = FVar x -> allowed (sort_for t) -> item K x = Some (sort_for t) -> well_built K t
  | built_parameter K t x :
      form_at t = FParameter x -> In (x, sort_id (the_node t)) ps -> well_built K t
  | built_abs K t name body k :
      form_at t = FAbs name body -> allowed (sort_for t) -> sort_for t = Arrow k (sort_for body) ->
      well_built (k :: K) body -> well_built K t
  | built_app K t s u :
      form_at t = FApp s u -> sort_for s = Arrow (sort_for u) (sort_for t) -> well_built K s ->
      well_built K u -> well_built K t
  | built_con K t a children :
      form_at t = FCon a children -> sort_for t = Ground ->
      (forall u, In u children -> sort_for u = Ground) ->
      (forall u, In u children -> well_built K u) -> well_built K t
  | built_hole K t :
      form_at t = FHole -> allowed (sort_for t) -> hole = Some (sort_for t) -> well_built K t.

  (** The term of such a node is simply typed. *)
  Lemma well_built_sorted value K t :
    (forall x k, In (x, k) ps -> sorted allowed hole [] (value x) (sort_at k)) ->
    well_built K t -> sorted allowed hole K (term_with value t) (sort_for t).
  Proof.
    intros Hvalue.
    induction 1 as [? ? ? E|? ? ? E|? ? ? ? ? E ? Es|? ? ? ? E Es|? ? ? ? E -> Es _ IH|? ? E];
      rewrite (term_with_form _ _ E); cbn; rewrite ?Es in *; eauto using sorted, sorted_anywhere.
    apply sorted_con. intros ? (u & <- & Hu)%in_map_iff. rewrite <- (Es u Hu). auto.
  Qed.

  Lemma well_built_values value other K t :
    (forall x k, In (x, k) ps -> value x = other x) -> well_built K t ->
    term_with value t = term_with other t.
  Proof.
    intros Hsame. induction 1 as [? ? ? E|? ? ? E|? ? ? ? ? E|? ? ? ? E|? ? ? ? E|? ? E];
      rewrite !(term_with_form _ _ E); cbn; eauto; f_equal; auto using map_ext_in.
  Qed.

  (** The node is a closed term of the sort [k]. *)
  Definition closed_at (k : sort) (t : id) : Prop := well_built [] t /\ sort_for t = k.
End Checked.

Arguments built_abs {_} [allowed hole ps K t name body k].
Arguments built_app {_} [allowed hole ps K t s u].
Arguments built_con {_} [allowed hole ps K t a children].
Arguments built_hole {_} [allowed hole ps K t].
Arguments built_parameter {_} [allowed hole ps K t x].
Arguments built_var {_} [allowed hole ps K t x].
Arguments well_built_values {_} [allowed hole ps].

Section Sorting.
  Context `{final} (most : option N) (hole : option id).
  Let allowed := match most with Some n => up_to n | None => any_sort end.
  Let hole_sort := option_map sort_at hole.

  (** The sorts [K] and the parameters [ps] cover a term's unknowns. *)
  Definition declares (K : list sort) (ps : list binding) (u : unknowns) : Prop :=
    (forall x k, In (x, k) (variables u) -> item K x = Some (sort_at k)) /\ incl (declared u) ps.

  (** A right answer of [find_unknowns]: the node is well built wherever its unknowns are
      declared. *)
  Definition sorted_with (problem : N * N) (u : unknowns) : Prop :=
    forall K ps, declares K ps u -> well_built allowed hole_sort ps K (fst problem).

  Lemma has_sort_id_sound [k t u] : yields (has_sort_id k t) u -> sort_for t = sort_at k.
  Proof. node_read. now intros <-%require_true%N.eqb_eq. Qed.

  Lemma find_unknowns_right problem :
    ensures sorted_with (find_unknowns most hole problem) (sorted_with problem).
  Proof.
    destruct problem as [t unused]. cbn [find_unknowns ensures fst].
    intros ? <- ? <- ? Horder%require_true.
    assert (Hallowed : allowed (sort_for t)).
    { subst allowed. destruct most; [|easy]. apply N.leb_le in Horder.
      now rewrite rank_order in Horder. }
    apply ensures_ask_all. intros all Hall%pairs_unmap_left free.
    assert (Hparts :
        forall K ps part,
          declares K ps (all_unknowns all) -> In part (parts (form_at t)) ->
          well_built allowed hole_sort ps K part).
    { intros K ps part [HK Hps] Hpart. destruct (pairs_left _ Hall Hpart) as (own & Hown & Hsorted).
      apply Hsorted.
      split; [intros x k Hx; apply HK | intros p Hp; apply Hps]; cbn;
        eauto using In_merge_all, in_map. }
    clear Hall Horder. unfold sort_layer, sorted_with. cbn [ensures fst]. fold (form_at t).
    destruct (form_at t) eqn:Eform; try rejected; cbn [parts] in *.
    - returned. intros K ps [HK _]. apply (built_var Eform Hallowed), HK. now left.
    - line sides E%sides_of_sound. line ? Hbody%has_sort_id_sound. required Hown. returned.
      rewrite every_true in Hown.
      intros K ps [HK Hps]. rewrite <- Hbody in E.
      apply (built_abs Eform Hallowed E), Hparts; [|now left].
      split; [|exact Hps]. intros x k.
      bound_or_free x;
        [now intros <-%In_innermost%Hown%N.eqb_eq | intros Hx; now apply HK, In_outside].
    - node_read. line sides E%sides_of_sound. line ? Hargument%has_sort_id_sound.
      required Esort%N.eqb_eq. returned.
      intros K ps HK. rewrite <- Hargument, <- Esort in E.
      apply (built_app Eform E); apply Hparts; cbn; auto.
    - line ? Hchildren. required Esort%N.eqb_eq. returned. intros K ps HK.
      apply (built_con Eform); rewrite <- ?sort_at_ground; [unfold sort_for; congruence| |auto].
      intros child Hchild. exact (has_sort_id_sound (for_each_all Hchildren Hchild)).
    - line h E%found_some. required <-%N.eqb_eq. intros _ K ps _. apply (built_hole Eform Hallowed).
      unfold hole_sort. now rewrite E.
    - returned. intros K ps [_ Hps]. apply (built_parameter Eform), Hps. now left.
  Qed.

  Lemma check_closed_sound [problems memo k t own] :
    yields (prepare (find_unknowns most hole) problems) memo ->
    yields (check_closed most hole memo k t) own ->
    forall ps, incl own ps -> closed_at allowed hole_sort ps (sort_at k) t.
  Proof.
    intros Hmemo%(prepare_sound _ _ find_unknowns_right). unfold check_closed.
    line ? E%has_sort_id_sound.
    line all Hall%(recall_sound find_unknowns_right Hmemo). required Hnone%is_empty_true. returned.
    split; [|exact E]. apply Hall. split; [now rewrite Hnone | assumption].
  Qed.
End Sorting.

Arguments check_closed_sound {_} [most hole problems memo k t own].

Section Triples.
  Context `{final}.

  (** The terms of a triple of nodes. *)
  Definition terms (x : triple id) : triple term :=
    Build_triple _ (term_at (for_c x)) (term_at (for_d x)) (term_at (for_t x)).

  (** [sorted_triple], for nodes. *)
  Record checked_triple (n : N) (x : triple id) : Prop := {
    c_checked : closed_at (up_to n) (Some (sort_for (for_t x))) [] Ground (for_c x);
    d_checked : closed_at (up_to n) (Some (sort_for (for_t x))) [] (sort_for (for_t x)) (for_d x);
    t_checked : closed_at (up_to n) (Some (sort_for (for_t x))) [] (sort_for (for_t x)) (for_t x);
    holes_checked :
      holes (for_c (terms x)) = 1 /\ holes (for_d (terms x)) = 1 /\ holes (for_t (terms x)) = 0 }.

  Lemma closed_at_sorted allowed hole k t :
    closed_at allowed hole [] k t -> sorted allowed hole [] (term_at t) k.
  Proof. intros [Ht <-]. now apply well_built_sorted with []. Qed.

  Lemma checked_triple_sorted [n x] :
    checked_triple n x -> sorted_triple n (sort_for (for_t x)) (terms x).
  Proof.
    intros [Hc%closed_at_sorted Hd%closed_at_sorted Ht%closed_at_sorted Hholes].
    split; try assumption.
    apply (sorted_without_holes Ht), Hholes.
  Qed.

  Lemma has_holes_sound n t u : yields (has_holes n t) u -> n < 2 -> holes (term_at t) = n.
  Proof. node_read. intros E%require_true%N.eqb_eq. now apply holes_at. Qed.

  (** A triple that passes the test is closed, simply typed, and of the order that it gives. *)
  Theorem check_sorts_sound x n : yields (check_sorts x) n -> checked_triple n x.
  Proof.
    unfold check_sorts. line most _. node_read. line memo Hmemo.
    line ? (? & Hc & ->%require_true%is_empty_true).
    line ? (? & Hd & ->%require_true%is_empty_true).
    line ? (? & Ht & ->%require_true%is_empty_true).
    apply (check_closed_sound Hmemo) with (ps := []) in Hc, Hd, Ht; try easy.
    rewrite sort_at_ground in Hc.
    line ? Ec%has_holes_sound; [|easy]. line ? Ed%has_holes_sound; [|easy].
    line ? Et%has_holes_sound; [|easy].
    returned. now split.
  Qed.
End Triples.
