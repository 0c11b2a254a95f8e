(** * The tree that a witness shows is in the language *)

From Hopump Require Export BoundSoundLower Witness.

(** The term that a closure stands for. *)
Fixpoint closed_over (c : closure) : term :=
  let (t, environment) := c in substitute (fold_right prepend Var (map closed_over environment)) t.

Lemma closed_over_variable environment :
  forall x c,
    item environment x = Some c -> closed_over (Closure (Var x) environment) = closed_over c.
Proof.
  induction environment as [|first rest IH]; intros x c; [easy|].
  cbn [closed_over map fold_right substitute].
  bound_or_free x; [now intros [= <-] | apply IH].
Qed.

Section Replay.
  Context `{final} (g : loaded) (Hg : faithful g).
  Let R := rules (its_grammar g).

  (** The machine's state rewrites to the tree, which is accepted from the plan's state. *)
  Definition replayed (input : closure * list closure * plan) (p : tree) : Prop :=
    let '(c, stack, its_plan) := input in
    rewrites R (apply_to (closed_over c) (map closed_over stack)) (term_of_tree p) /\
      admits (narrowing g) (plan_state its_plan) p.

  (** That holds of each tree that the machine gives. *)
  Lemma replay_sound [input p] : yields (replay g input) p -> replayed input p.
  Proof.
    apply recurse_induction. clear input p.
    intros go IH [[[t environment] stack] its_plan] p. skip_also.
    assert (Hstep :
        forall c c' stack' plan',
          head_step R (closed_over c) (closed_over c') -> plan_state plan' = plan_state its_plan ->
          replayed (c', stack', plan') p -> replayed (c, stack', its_plan) p).
    { intros c c' stack' plan' Hhead E [Hrewrites Hadmits]. split; [|congruence].
        eauto using rewrites_head, head_step_applied. }
    destruct t as [x|body|s u|a children|sides|A|]; try rejected.
    - line c E%found_some%closed_over_variable. intros Hc%IH. unfold replayed. now rewrite E.
    - destruct stack as [|c stack]; try rejected. intros [Hrewrites Hadmits]%IH.
      split; [|exact Hadmits].
      apply rewrites_head with (2 := Hrewrites),
        (head_step_applied (map closed_over stack)), beta_under.
    - apply (IH (Closure s environment, Closure u environment :: stack, its_plan)).
    - destruct stack, its_plan as [taken q plans]; try rejected.
      required [Hlength%N.eqb_eq%same_count Hstates]%andb_prop.
      line trees Htrees%collect_pairs. returned.
      enough (Forall2 (rewrites R) (map (fun t => closed_over (Closure t environment)) children)
                (map term_of_tree trees) /\
              Forall2 (admits (narrowing g)) (map plan_state plans) trees) as [Hrewrites Hadmits].
      { split; [exact (rewrites_children a Hrewrites) | exact (admits_node g Hg Hstates Hadmits)]. }
      clear - IH Hlength Htrees. revert plans trees Hlength Htrees.
      induction children as [|t ts IHts]; intros [|first plans] trees Hlength; try easy;
        inversion 1 as [|? ? ? ? Hfirst Hrest]; subst; [now split; constructor|].
      apply IH in Hfirst as [? ?]. destruct (IHts plans _ ltac:(auto) Hrest).
      now split; constructor.
    - destruct its_plan as [[|i rest] q plans]; try rejected. line side Hside%found_some%item_In.
      intros Hrest%IH.
      revert Hrest.
      apply Hstep; [exact (choose _ _ _ (in_map _ _ _ Hside)) | reflexivity].
    - line r Hr%found_some. intros Hrest%IH. revert Hrest. apply Hstep; [|reflexivity]. cbn.
      rewrite substitute_Var.
      apply unfold_rule, (bodies_faithful g Hg). exists r. split; [|reflexivity].
      destruct (bodies_named g A); [easy|].
      injection Hr as <-. now left.
  Qed.

  Lemma weigh_sound p : weigh (counts g) p = tree_weight g p.
  Proof. induction p as [a children IH] using tree_induction. rewrite (tree_weight_node g Hg). cbn.
    now rewrite sum_map, (total_ext _ _ IH). Qed.

  Lemma find_tree_sound [proof b p] :
    yields (find_tree g proof b) p -> language (its_grammar g) (narrowing g) p.
  Proof.
    unfold find_tree. line its_plan _. required Hinitial%N.eqb_eq. line attempt Hattempt.
    line tree ->%found_some.
    returned.
    destruct (replay_sound (attempt_some Hattempt)) as [Hrewrites Hadmits].
    now rewrite Hinitial in Hadmits.
  Qed.

  (** A checked witness is true, with its tree or without. *)
  Theorem check_witness_sound [proof w] :
    asks_property g = false -> yields (check_witness g proof) w ->
    witnessed_by (language (its_grammar g) (narrowing g)) (tree_weight g) w.
  Proof.
    intros Hweights. unfold check_witness.
    line b (assumed & has_tame & start & Htable & ->)%check_bound_table.
    line stated Hstated%found_some. line attempt Hattempt. returned.
    assert (Hsome :
        witnessed_by (language (its_grammar g) (narrowing g)) (tree_weight g)
          (Build_witness (snd stated) None)).
    { pose proof (start_attains g Hg Htable) as Hstart. unfold sought in Hstart.
      rewrite Hweights, (least_weight_affine _ Hstated) in Hstart.
      destruct Hstart as (p & ? & ? & Hle).
      exists p. unfold evaluate in Hle. cbn [least]. split; [now split | lia]. }
    destruct attempt as [p|]; [destruct (_ <=? _)|]; try exact Hsome.
    split; [exact (find_tree_sound (attempt_some Hattempt)) | cbn; now rewrite weigh_sound].
  Qed.
End Replay.
