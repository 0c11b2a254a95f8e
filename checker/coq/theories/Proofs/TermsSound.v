(** * The term or sort that a node stands for *)

From Hopump Require Export MemoSound Terms IntersectionTypes.

Lemma map_form_map_form {X Y Z} (g : X -> Y) (h : Y -> Z) f :
  map_form h (map_form g f) = map_form (fun x => h (g x)) f.
Proof. destruct f; cbn; now rewrite ?map_map. Qed.

Section Nodes.
  Context `{final}.

  (** The top layer of a node. *)
  Definition form_at (i : id) : form id := form_of (the_node i).

  (** The term of a node, given a term for each parameter. *)
  Definition term_with (value : N -> term) (i : id) : term := unshared value (the_node i).

  (** The term of a node that has no parameter. *)
  Definition term_at : id -> term := term_with no_parameters.

  (** The sort of a node that is one. *)
  Definition sort_at (i : id) : sort := as_sort (the_node i).

  (** The sort that a term's node claims for it. *)
  Definition sort_for (t : id) : sort := sort_at (sort_id (the_node t)).

  Lemma the_node_built i :
    the_node i
      = node_of (form_at i) (map_form the_node (form_at i)) (sort_id (the_node i))
        (inner_order (the_node i)).
  Proof. apply final_well_formed. Qed.

  (** Induction on nodes, with a hypothesis for each part. *)
  Lemma node_induction (P : id -> Prop) :
    (forall i, (forall part, In part (parts (form_at i)) -> P part) -> P i) -> forall i, P i.
  Proof.
    intros Hstep i. induction i as [i IH] using (well_founded_induction N.lt_wf_0).
    apply Hstep. intros part Hpart. now apply IH, final_well_formed.
  Qed.

  Lemma term_with_form value i [f] :
    form_at i = f -> term_with value i = layer value (map_form (term_with value) f).
  Proof.
    intros <-. unfold term_with. rewrite (the_node_built i) at 1. cbn [unshared node_of below].
    now rewrite map_form_map_form.
  Qed.

  Lemma term_at_form i f : form_at i = f -> term_at i = layer no_parameters (map_form term_at f).
  Proof. apply term_with_form. Qed.

  Lemma sort_at_ground : sort_at ground = Ground.
  Proof. unfold sort_at, the_node. now destruct final_well_formed as (_ & -> & _). Qed.

  Lemma rank_order i : rank (the_node i) = order (sort_at i).
  Proof.
    induction i as [i IH] using node_induction. unfold sort_at in *. rewrite (the_node_built i).
    destruct (form_at i); try reflexivity. cbn in *. rewrite !IH; auto.
  Qed.

  Lemma sides_of_sound k sides :
    yields (sides_of k) sides -> sort_at k = Arrow (sort_at (fst sides)) (sort_at (snd sides)).
  Proof.
    node_read. destruct (form_of _) eqn:E; try rejected. returned.
    unfold sort_at, form_at in *. rewrite (the_node_built k). unfold form_at. now rewrite E.
  Qed.

  (** A node knows whether its term has no hole, one, or more. *)
  Lemma few_holes_sound value i :
    (forall n, holes (value n) = 0) -> few_holes (the_node i) = N.min 2 (holes (term_with value i)).
  Proof.
    intros Hvalue. induction i as [i IH] using node_induction.
    rewrite (the_node_built i), (term_with_form _ _ eq_refl).
    assert (Hsum : N.min 2 (total (fun p => few_holes (the_node p)) (parts (form_at i)))
                   = N.min 2 (total (fun p => holes (term_with value p)) (parts (form_at i)))).
    { induction (parts (form_at i)) as [|p l IHl]; [reflexivity|]. cbn in *.
      rewrite IH by auto. specialize (IHl ltac:(auto)). lia. }
    destruct (form_at i); cbn [node_of few_holes map_form layer holes parts] in *;
      rewrite ?Hvalue, ?sum_map, ?total_map; cbn [total] in *; lia.
  Qed.

  Lemma holes_at i n : few_holes (the_node i) = n -> n < 2 -> holes (term_at i) = n.
  Proof. rewrite (few_holes_sound no_parameters) by reflexivity. fold term_at. lia. Qed.

  (** ** Making nodes *)

  Lemma make_form f own i : yields (make f own) i -> form_at i = f.
  Proof. do 3 skip_line. now intros [E _]. Qed.

  (** The node that [make] gives stands for the layer over the terms of its parts. *)
  Lemma make_sound f own i :
    yields (make f own) i -> term_at i = layer no_parameters (map_form term_at f).
  Proof. intros E%make_form. now apply term_at_form. Qed.

  Lemma apply_all_with value arguments :
    forall s t,
      yields (apply_all s arguments) t ->
      term_with value t = apply_to (term_with value s) (map (term_with value) arguments).
  Proof.
    induction arguments as [|u l IH]; intros s t; [now returned|].
    line su E%make_form%(term_with_form value). intros ->%IH. now rewrite E.
  Qed.

  Lemma apply_all_sound arguments s t :
    yields (apply_all s arguments) t -> term_at t = apply_to (term_at s) (map term_at arguments).
  Proof. apply apply_all_with. Qed.
End Nodes.
