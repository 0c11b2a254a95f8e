(** * The soundness of PTr: the output's tree is the source's, and weighs at least the counter

    The paper lowers the order step by step. Here one logical relation does it. An argument may
    carry extra weight that its type does not show. Its type then anchors a marker, in the sense of
    PTrCoverage.v, and so the function cannot drop it. *)

From Hopump Require Export PTrRules.

(** A list with distinct keys is the graph of a function. *)
Lemma function_on {A} (f : A -> N) (l : list (N * A)) :
  NoDup (map fst l) -> exists e : N -> N, forall a, In a l -> e (fst a) = f (snd a).
Proof.
  induction l as [|[m x] l IH]; [now exists (fun _ => 0)|]. inversion 1 as [|? ? Hnew Hrest]; subst.
  destruct (IH Hrest) as [e He].
  exists (fun i => if i =? m then f x else e i). intros a [<-|Ha]; [cbn; now rewrite N.eqb_refl|].
  destruct (N.eqb_spec (fst a) m) as [<-|]; [destruct Hnew; now apply in_map | auto].
Qed.

Section Relation.
  Context `{matching} (n : N) (T : typing marks).
  Local Notation raw := (shape_of T).
  Local Notation F type := (flags (label_of T type)).
  Local Notation tokens := (members_below n).

  (** [value], with the relation at the argument's sort passed in, so that [related] can use it. *)
  Definition value_given (related : shape -> N -> term -> term -> Prop) (k : sort) (m extra : N)
      (u d : term) : Prop :=
    good n T k 0 m /\ related (raw m) (tokens (F m) + extra) u d /\
    (0 < extra -> exists j, anchors n T k 0 m j).

  (** The source [t] and the output [s] behave alike at the raw type [ρ], and hold the weight
      [w]. *)
  Fixpoint related (k : sort) (ρ : shape) (w : N) (t s : term) : Prop :=
    match k, ρ with
    | Arrow from to, Function ms r =>
        forall u ds (extra : N -> N),
          Forall2 (fun m d => value_given (related from) from m (extra m) u d) ms ds ->
        related to (raw r) (w + total extra ms) (App t u) (apply_to s ds)
    | _, _ => same (state_of ρ) w t s
    end.

  (** The source [u] and its copy [d] may stand for a variable of type [m]. *)
  Definition value (k : sort) := value_given (related k) k.

  Lemma related_before [k] :
    forall [ρ w w' t t' s s'],
      related k ρ w' t' s' -> w <= w' -> leads source_rules t t' -> leads [] s s' ->
      related k ρ w t s.
  Proof.
    induction k as [|from _ to IH]; intros [|ms r|] w w' t t' s s' Hrelated Hw Ht Hs;
      try (eapply same_before; eauto using leads_rewrites).
    intros u ds extra Hvalues.
    apply IH with (1 := Hrelated u ds extra Hvalues);
      [lia | apply (leads_applied _ [u]), Ht | now apply leads_applied].
  Qed.

  Lemma related_less [k ρ w w' t s] : related k ρ w' t s -> w <= w' -> related k ρ w t s.
  Proof. eauto using related_before, leads_refl. Qed.

  (** Each variable and each of its copies are given a value, with the extra weight [extra x m]. *)
  Definition values (Γ : context) (extra : N -> N -> N) (f f' : N -> term) : Prop :=
    forall x k m y, copy raw (fun ms => ms) Γ x k m y -> value k m (extra x m) (f x) (f' y).

  (** The extra weight of some bindings. *)
  Definition extras (extra : N -> N -> N) (l : list binding) : N :=
    total (fun b => extra (fst b) (snd b)) l.

  (** The meaning of a judgment: each instance is related, with all the weight that it counts. *)
  Definition counts_right (Γ : context) (t : term) (k : sort) (c : conclusion) : Prop :=
    forall extra f f', values Γ extra f f' ->
    related k (raw (type_of c)) (tokens (F (type_of c)) + count_of c + extras extra (marked c))
      (substitute f t) (substitute f' (output_of c)).

  (** An argument is a value of the cut type. What it carries past the cut is its extra weight. *)
  Lemma argument_value Γ u k l type m c extra f f' :
    derives n T Γ u k c -> counts_right Γ u k c -> supplies T (Arrow k l) type m c ->
    well_sorted T k (raw m) -> order (Arrow k l) <= n -> values Γ extra f f' ->
    value k m (tokens (fst (past T (order (Arrow k l)) c)) + count_of c + extras extra (marked c))
      (substitute f u) (substitute f' (output_of c)).
  Proof.
    intros Hderives Hright (Hcut & _ & Hshown) Hsorted Horder Hvalues.
    pose proof (argument_order k l) as Hlow.
    assert (Hcovered : well_covered n T Γ k c 0).
    { apply (coverage Hderives). intros x k' m' [y Hcopy]%gives_copy.
      now apply (Hvalues x k' m' y). }
    split; [eapply good_cut; eauto; apply Hcovered|]. split.
    - destruct Hcut as (-> & -> & _). apply (related_less (Hright _ _ _ Hvalues)).
      unfold members_below.
      rewrite (size_from_split (F (type_of c)) (orders_below (order (Arrow k l)))).
      cbn [past fst]. lia.
    - destruct (tokens_covered Hcovered) as [Hflags Hcounter].
      assert (Hpast :
          forall j,
            covers n T k 0 (markers (label_of T (type_of c))) (raw (type_of c)) j ->
            order (Arrow k l) <= j -> exists i, anchors n T k 0 m i).
      { intros j Hcovers Hj. exists (order k). eapply anchors_past_cut; eauto. lia. }
      intros Hpositive.
      assert (0 < tokens (fst (past T (order (Arrow k l)) c)) \/ 0 < count_of c \/
              0 < extras extra (marked c))
        as [(j & Hj & [Hflag Hhigh]%in_past)%size_from_positive
           | [Hcount|([x m'] & Hin & Hextra)%total_positive]]
        by lia.
      + apply (Hpast j); [apply Hflags; [lia | exact Hflag] | exact Hhigh].
      + apply (Hpast n); auto.
      + destruct (marked_given Hderives _ _ Hin) as [k' Hgives].
        destruct (gives_copy Hgives) as [y Hcopy].
        apply Hvalues in Hcopy as (_ & _ & Hanchored). destruct (Hanchored Hextra) as [j Hanchors].
        pose proof (bindings_covered Hcovered Hin Hgives Hanchors) as Hcovers.
        destruct (N.lt_ge_cases j (order (Arrow k l))); [|eauto]. exists j.
        eapply anchors_below_cut; eauto.
        apply (Hshown _ Hin), Hanchors.
  Qed.

  (** Each judgment that PTr derives has that meaning. *)
  Theorem derives_counts_right Γ t k c : derives n T Γ t k c -> counts_right Γ t k c.
  Proof.
    induction 1
      as [Γ t k c _ IH | Γ x k m y Hcopy | Γ sides t c Hside _ IH | A body k c Hrule _ IH
         | Γ t k c type counter _ IH Hraw _ Hcomp%composes_size
         | Γ body k l c type ms r _ IH Hshape Hr Hdistinct Hflags _ Hheld
         | Γ s u k l c arguments r type counter _ IH Hderives IHs Hshape Hr Hdistinct Hsorted Horder
           _ Hsupplies Hcomp%composes_size
         | Γ a a' flag children type counter _ IH _ Hbuilds Hcomp%composes_size];
      intros extra f f' Hvalues; cbn [type_of count_of marked output_of].
    - (* A closed term, in any environment *)
      apply IH. now intros x l m y []%copy_nothing.
    - (* PTr-Var *)
      destruct (Hvalues x k m y Hcopy) as (_ & Hrelated & _). apply (related_less Hrelated).
      destruct (has_markers T m); cbn; lia.
    - (* PTr-Choice *)
      apply (related_before (IH _ _ _ Hvalues));
        [lia | now apply leads_step, choose, in_map | apply leads_refl].
    - (* PTr-NT *)
      apply (related_before (IH extra Var f' ltac:(now intros x l m y []%copy_nothing)));
        [lia | | apply leads_refl].
      rewrite substitute_Var. now apply leads_step.
    - (* PTr-Mark *)
      rewrite Hraw. apply (related_less (IH _ _ _ Hvalues)). cbn in Hcomp. lia.
    - (* PTr-Abs *)
      rewrite Hshape. intros u ds own Hown. rewrite Hr, Hflags.
      eapply related_before;
        [apply (IH (prepend own extra) (prepend u f) (push ds f')) | | apply leads_step, beta_under
        | apply leads_under, (pairs_length _ Hown)].
      + refine (copy_under (fun x k m => value k m (prepend own extra x m) (prepend u f x)) _ _).
        * unfold copies_of. now rewrite Hshape.
        * intros x k' m y. rewrite !prepend_succ. apply Hvalues.
      + unfold extras. rewrite (total_bindings (prepend own extra) (marked c)).
        rewrite (total_ext (fun b => prepend own extra (N.succ (fst b)) (snd b))
                   (fun b => extra (fst b) (snd b)))
          by (intros; now rewrite prepend_succ).
        enough (total own ms <= total (prepend own extra 0) (innermost (marked c))) by lia.
        apply (total_included own _ Hdistinct).
        intros m Hm Hpositive. destruct (pairs_left _ Hown Hm) as (d & _ & _ & _ & Hanchor).
        destruct (Hanchor Hpositive) as [j [Hj _]]. apply In_innermost. eauto.
    - (* PTr-App *)
      set (carried c :=
             tokens (fst (past T (order (Arrow k l)) c)) + count_of c + extras extra (marked c)).
      destruct (function_on carried _ Hdistinct) as [own Hown]. specialize (IH _ _ _ Hvalues).
      rewrite Hshape in IH, Hsorted.
      rewrite Hr, substitute_apply_to, map_map.
      eapply related_less; [apply (IH _ _ own), pairs_of_maps|].
      + intros it Hit. rewrite (Hown it Hit). eapply argument_value; eauto.
        now apply Hsorted, in_map.
      + unfold extras. rewrite total_map, (total_ext _ _ Hown), total_app, total_flat_map.
        unfold carried, extras.
        cbn [total pair_of fst snd] in Hcomp. rewrite total_map in Hcomp. cbn [past fst snd] in *.
        rewrite total_add.
        lia.
    - (* PTr-Const *)
      cbn [substitute]. rewrite !map_map. cbn [related].
      eapply same_before; [| | apply rewrites_refl..].
      { eapply (Hbuilds _ children); [reflexivity|].
        intros child Hchild. exact (IH child Hchild extra f f' Hvalues). }
      unfold extras. cbn [total fst snd] in Hcomp. rewrite total_map in Hcomp.
      cbn [pair_of fst snd] in Hcomp.
      rewrite total_flat_map, total_add. pose proof (size_of_flag n flag). lia.
  Qed.

  (** So a closed ground term and its output have matching trees, as heavy as the counter. *)
  Corollary derives_same t c :
    derives n T [] t Ground c -> same (state_of (raw (type_of c))) (count_of c) t (output_of c).
  Proof.
    intros Hright%derives_counts_right.
    specialize (Hright (fun _ _ => 0) Var Var ltac:(now intros x l m y []%copy_nothing)).
    rewrite !substitute_Var in Hright. apply (same_before Hright); [lia | apply rewrites_refl..].
  Qed.
End Relation.
