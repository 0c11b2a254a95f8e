(** * The two models of upper bound types, and the rules for terminals in them *)

From Hopump Require Export BoundSound UpperRules.

Section Terminals.
  Context `{final} (g : loaded) (Hg : faithful g) (with_states : bool).
  Hypothesis Hquestion : with_states = true -> is_some (its_kind g) = true.

  (** If [p] is a tree, and is accepted from [q] where there are states, its
      weight is within [v]. *)
  Definition light (q : state) (v : option N) (p : term) : Prop :=
    forall tree, p = term_of_tree tree -> (with_states = true -> admits (narrowing g) q tree) ->
    limit_below (Some (tree_weight g tree)) v.

  (** What is asked of a reduct: in Holds, and in Bound. *)
  Definition acceptable (q : state) (v : option N) (p : term) : Prop :=
    if asks_property g then accepts_prefix (its_automaton g) q p else light q v p.

  Lemma limit_below_trans [u v w] : limit_below u v -> limit_below v w -> limit_below u w.
  Proof. intros Huv Hvw n (m & (k & ? & ?)%Hvw & ?)%Huv. exists k. split; [assumption | lia]. Qed.

  (** The model for the grammar and its question. *)
  Definition upper_model
      : model. Proof. refine {| its_rules := rules (its_grammar g); fine := acceptable |};
      unfold acceptable; destruct (asks_property g).
    - easy.
    - intros q v w p Hp Hle tree E Hadmits. eauto using limit_below_trans.
    - intros q _ p. apply not_yet.
    - intros q v p Hno [a children] E. now apply Hno in E.
  Defined.

  #[local] Existing Instance upper_model.

  Lemma light_terminal q v a ps :
    (forall trees,
       ps = map term_of_tree trees ->
       (with_states = true -> admits (narrowing g) q (Node a trees)) ->
       limit_below (Some ((if counts g a then 1 else 0) + total (tree_weight g) trees)) v) ->
    light q v (Con a ps).
  Proof. intros Htrees [a' trees] [= <- E] Hadmits. rewrite (tree_weight_node g Hg). auto. Qed.

  Lemma most_weight_bounds b α K n w :
    limit_below (Some n) (limit b α K w) -> n <= most_weight b α K w.
  Proof. unfold most_weight. now intros (m & -> & ?)%(fun Hle => Hle n eq_refl). Qed.

  Context (T : typing bound_label) (a : string) (b : N -> opaque) (α : N).

  (** The reduct [p] is as the premises about it say, where [K] stands for fin. *)
  Definition as_typed (K : N) (p : term) (premises : list (judged uses)) : Prop :=
    forall it : judged uses, In it premises -> fine (state_at T it) (limit b α K (label_at T it)) p.

  (** It is enough to look at reducts of the children that are as their premises say. *)
  Lemma within_terminal [q w r J ts] [groups : list (list (judged uses))] :
    Forall2 (fun t premises =>
               forall it : judged uses,
                 In it premises -> within b α (state_at T it) (label_at T it) (instances r J t))
      ts groups ->
    (forall K,
       eventually (fun K' =>
         forall ps, Forall2 (as_typed K) ps groups -> fine q (limit b α K' w) (Con a ps))) ->
    within b α q w (instances r J (Con a ts)).
  Proof.
    intros Hchildren Hcondition.
    assert (Hall :
        eventually (fun K =>
          Forall2 (fun t premises =>
                     forall it : judged uses,
                       In it premises ->
                       observed (state_at T it) (limit b α K (label_at T it)) (instances r J t))
            ts groups)).
    { clear Hcondition.
      induction Hchildren as [|t premises ts' groups' [m Hm]%eventually_each _ IH];
        [now apply eventually_always|].
      destruct IH as [n Hn]. exists (m + n). intros K HK. constructor; [apply Hm | apply Hn]; lia. }
    apply eventually_once in Hall as [K HK]. apply (eventually_map (Hcondition K)). intros K' Hfine.
    apply observed_terminal. intros ps Hps. apply Hfine, (pairs_through _ Hps HK).
    intros t p premises _ Hp Ht it Hit. auto.
  Qed.

  (** The terminal's own weight, and those of its children. *)
  Definition summands (premises : list (judged uses)) : list bound_label :=
    own_weight (counts g a) :: map (fun it : judged uses => label_at T it) premises.

  Lemma total_summands K premises :
    total (most_weight b α K) (summands premises)
      = (if counts g a then 1 else 0)
      + total (fun it : judged uses => most_weight b α K (label_at T it)) premises.
  Proof. unfold summands. cbn [total]. now rewrite total_map. Qed.

  Section Weights.
    Hypothesis Hweights : asks_property g = false.

    Lemma fine_light q v p : fine q v p = light q v p.
    Proof. cbn. unfold acceptable. now rewrite Hweights. Qed.

    (** Const is sound. *)
    Lemma fine_const K q v ps premises :
      with_states = false -> Forall2 (as_typed K) ps (map (fun it => [it]) premises) ->
      limit_below (Some (total (most_weight b α K) (summands premises))) v -> fine q v (Con a ps).
    Proof.
      intros Hstateless Hps%pairs_unmap_right Hsum. rewrite fine_light. apply light_terminal.
      intros trees -> _.
      refine (limit_below_trans _ Hsum). apply limit_below_some. rewrite total_summands.
      apply N.add_le_mono_l.
      apply (pairs_total _ (pairs_unmap_left _ Hps)). intros tree it Htyped.
      specialize (Htyped it (in_eq _ _)). rewrite fine_light in Htyped.
      apply most_weight_bounds, Htyped; congruence.
    Qed.

    (** Stuck is sound. *)
    Lemma within_stuck q q' w r J ts t :
      with_states = false -> In t ts -> within b α q' WNone (instances r J t) ->
      within b α q w (instances r J (Con a ts)).
    Proof.
      intros Hstateless Ht [K Hnone]%eventually_once. apply eventually_always. intros K'.
      apply observed_terminal.
      intros ps Hps. rewrite fine_light. apply light_terminal. intros trees -> _.
      destruct (pairs_left _ Hps Ht) as (p & (tree & <- & _)%in_map_iff & Hp). apply Hp in Hnone.
      rewrite fine_light in Hnone.
      now destruct (Hnone tree eq_refl ltac:(congruence) _ eq_refl) as (m & [=] & _).
    Qed.

    (** Each typed move bounds the child that the transition accepts. *)
    Lemma typed_children_bound [K groups] :
      forall [moves trees],
        Forall2 (as_typed K) (map term_of_tree trees) groups ->
        Forall2 (fun move => admits (narrowing g) (snd move)) moves trees ->
        Forall2 (fun tree typed =>
                   forall it : judged uses,
                     typed = Some it ->
                     limit_below (Some (tree_weight g tree)) (limit b α K (label_at T it)))
          trees (typed_children T groups moves).
    Proof.
      induction groups as [|premises groups IH]; intros moves [|tree trees] Htyped Hmoves;
        inversion Htyped as [|? ? ? ? Hfirst Hrest]; inversion Hmoves; subst; constructor;
        [|now apply IH].
      intros it [Hit%Hfirst E]%at_state_sound. rewrite fine_light, E in Hit. now apply Hit.
    Qed.

    (** Transition is sound in Bound. *)
    Lemma fine_transition K q v ps groups :
      with_states = true -> Forall2 (as_typed K) ps groups ->
      (forall moves,
         In moves (moves_for g q a) ->
         has_no_tree T groups moves = true \/
         exists premises,
           all_present (typed_children T groups moves) = Some premises /\
           limit_below (Some (total (most_weight b α K) (summands premises))) v) ->
      fine q v (Con a ps).
    Proof.
      intros Hstated Hps Hbounded. rewrite fine_light. apply light_terminal.
      intros trees -> Hadmits.
      destruct (admitted_by_moves g Hg (Hquestion Hstated) (Hadmits Hstated))
        as (moves & Hin & Hmoves).
      pose proof (typed_children_bound Hps Hmoves) as Hchildren.
      destruct (Hbounded _ Hin)
        as [([it|] & Hit & Hnone)%some_true|(premises & E%all_present_sound & Hsum)];
        [|easy|].
      - destruct (pairs_right _ Hchildren Hit) as (tree & _ & Htree). specialize (Htree it eq_refl).
        unfold label_at in Htree. destruct (label_of T _); try easy.
        now destruct (Htree _ eq_refl) as (m & [=] & _).
      - refine (limit_below_trans _ Hsum). apply limit_below_some. rewrite total_summands.
        apply N.add_le_mono_l.
        rewrite E in Hchildren. apply (pairs_total _ (pairs_unmap_right _ Hchildren)).
        auto using most_weight_bounds.
    Qed.

    (** No tree that is accepted from a state is heavier than the state's ceiling. *)
    Lemma ceilings_sound most :
      with_states = true -> yields (ceilings g) most ->
      forall tree q n, most q = Some n -> admits (narrowing g) q tree -> tree_weight g tree <= n.
    Proof.
      intros Hstated. unfold ceilings.
      generalize (guess_ceilings g (its_states g)) as guess. intros guess.
      required Hcovers. returned. rewrite every_true in Hcovers.
      induction tree as [c trees IH] using tree_induction. intros q n Hn Hadmits.
      destruct (admitted_by_moves g Hg (Hquestion Hstated) Hadmits)
        as (moves & Hin%(moves_faithful g Hg)%Hcovers & Hmoves).
      unfold transition_weight in Hin. cbn [fst snd] in Hin. rewrite Hn in Hin.
      destruct (all_present _) as [l|] eqn:E; [|easy]. apply all_present_sound in E.
      apply N.leb_le in Hin.
      rewrite (tree_weight_node g Hg). enough (total (tree_weight g) trees <= sum l) by lia.
      clear - IH E Hmoves. revert l E.
      induction Hmoves as [|move tree moves trees Hmove _ IHmoves]; intros [|m l] [=]; [easy|].
      cbn in *. rewrite sum_cons. apply N.add_le_mono; eauto.
    Qed.
  End Weights.

  (** Transition is sound in Holds. *)
  Lemma fine_accepted K q v ps groups moves :
    asks_property g = true -> Forall2 (as_typed K) ps groups ->
    In moves (moves_for g q a) -> every (is_typed T groups) moves = true -> fine q v (Con a ps).
  Proof.
    intros Hproperty Hps Hin%(moves_faithful g Hg) Htyped. rewrite every_true in Htyped.
    unfold as_typed in Hps. cbn in *. unfold acceptable in *. rewrite Hproperty in *.
    apply by_moves with (1 := Hin).
    intros i q' child (premises & it & Hitem & Hit & E)%Htyped%is_typed_sound Hchild. cbn in *.
    destruct (pairs_item _ Hps Hitem) as (p & Hp & Hfine). rewrite item_nth, Hchild in Hp.
    injection Hp as <-.
    rewrite <- E. auto.
  Qed.
End Terminals.

Arguments within_terminal [g with_states T a b α q w r J ts groups].
