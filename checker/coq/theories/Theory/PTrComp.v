(** * The function Comp of PTr moves and merges tokens, and never makes one

    Each flag, and each unit of a counter, is a token for a different counted node. *)

From Hopump Require Export Lists Certificate PTr.

Notation "j ∈ set" := (N.testbit set j = true) (at level 70).

Lemma in_orders_below j n : j ∈ orders_below n <-> j < n.
Proof. apply N.ones_spec_iff. Qed.

Lemma subset_true [a b] : subset a b = true -> forall j, j ∈ a -> j ∈ b.
Proof.
  intros E%N.eqb_eq%(f_equal N.testbit) j Hj. apply (f_equal (fun f => f j)) in E.
  rewrite N.ldiff_spec, Hj in E. now destruct (N.testbit b j).
Qed.

Lemma in_union j sets : j ∈ union sets <-> exists set, In set sets /\ j ∈ set.
Proof.
  rewrite <- (existsb_exists (fun set => N.testbit set j)).
  induction sets as [|set sets IH]; [easy|].
  cbn [union fold_right existsb]. now rewrite N.lor_spec, !orb_true_iff, <- IH.
Qed.

(** The number of orders in a set, among the [remaining] ones from [j] up. *)
Fixpoint size_from (remaining : nat) (j : N) (set : N) : N :=
  match remaining with O => 0 | S remaining => bit set j + size_from remaining (N.succ j) set end.

Lemma size_from_positive set remaining :
  forall j, 0 < size_from remaining j set -> exists i, i < j + N.of_nat remaining /\ i ∈ set.
Proof.
  induction remaining as [|remaining IH]; intros j; cbn [size_from]; [lia|]. unfold bit.
  destruct (N.testbit set j) eqn:E.
  - exists j. split; [lia | exact E].
  - intros (i & ? & ?)%IH. exists i. split; [lia | assumption].
Qed.

Lemma size_from_split set part remaining :
  forall j,
    size_from remaining j set
      = size_from remaining j (N.land set part) + size_from remaining j (N.ldiff set part).
Proof.
  induction remaining as [|remaining IH]; intros j; [reflexivity|]. cbn [size_from].
  rewrite IH. unfold bit.
  rewrite N.land_spec, N.ldiff_spec. destruct (N.testbit set j), (N.testbit part j); cbn; lia.
Qed.

(** Comp gives no more tokens than it takes. *)
Lemma carry_size sets M F remaining :
  forall j carried last,
    carry sets M F remaining j carried = Some last ->
    size_from remaining j F + last <= carried + total (size_from remaining j) sets.
Proof.
  induction remaining as [|remaining IH]; intros j carried last; cbn [carry size_from];
    [intros [= <-]; lia|].
  destruct (Bool.eqb _ _) eqn:Hflag; [|easy]. apply eqb_prop in Hflag. intros Hrest%IH.
  rewrite total_add, sum_map in *. unfold bit at 1. rewrite Hflag.
  destruct (N.testbit M j); cbn [negb andb]; [lia|].
  destruct (N.ltb_spec 0 (carried + total (fun set => bit set j) sets)); lia.
Qed.

(** A property of the orders that have a token, which a marker passes on to the next order. *)
Lemma carry_keeps (P : N -> Prop) [sets M F] n :
  (forall j, P j -> j ∈ M -> P (N.succ j)) ->
  (forall set j, In set sets -> j < n -> j ∈ set -> P j) ->
  forall remaining j carried last,
    j + N.of_nat remaining = n -> carry sets M F remaining j carried = Some last ->
    (0 < carried -> P j) -> (forall i, j <= i < n -> i ∈ F -> P i) /\ (0 < last -> P n).
Proof.
  intros Hmarker Hsets.
  induction remaining as [|remaining IH]; intros j carried last Hn; cbn [carry].
  - intros [= <-] Hcarried. split; [lia|]. now replace n with j by lia.
  - destruct (Bool.eqb _ _) eqn:Hflag; [|easy]. apply eqb_prop in Hflag. rewrite sum_map in *.
    intros Hrest Hcarried.
    assert (Hhere : 0 < carried + total (fun set => bit set j) sets -> P j).
    { destruct (N.eq_0_gt_0_cases carried) as [->|]; [|auto].
      intros (set & Hset & Hbit)%total_positive.
      apply (Hsets set); [exact Hset | lia |]. unfold bit in Hbit. now destruct (N.testbit set j). }
    apply IH in Hrest as [Hflags Hlast]; [|lia | destruct (N.testbit M j) eqn:E; [auto | lia]].
    split; [|exact Hlast]. intros i Hi HF.
    destruct (N.eq_dec i j) as [->|]; [|apply Hflags; [lia | exact HF]].
    rewrite Hflag in HF. read_tests. auto.
Qed.

Section Order.
  Variable n : N.

  (** The number of orders below [n] in a set. *)
  Definition members_below : N -> N := size_from (N.to_nat n) 0.

  Lemma size_of_flag (flag : bool) : members_below (if flag then 1 else 0) <= if flag then 1 else 0.
  Proof.
    assert (Hnone :
        forall set remaining j, (forall i, j <= i -> ~ i ∈ set) -> size_from remaining j set = 0).
    { intros set remaining. induction remaining as [|remaining IH]; intros j Hset; [reflexivity|].
      cbn [size_from].
      rewrite IH by (intros; apply Hset; lia). unfold bit. specialize (Hset j ltac:(lia)).
      now destruct (N.testbit set j). }
    unfold members_below. destruct flag; [|now rewrite Hnone]. destruct (N.to_nat n); [easy|].
    cbn [size_from].
    rewrite Hnone; [easy|]. now intros [|[| |]].
  Qed.

  (** Comp_n of the [pairs] gives the flags of [type], under its markers, and at
      least the counter [c]. *)
  Definition composes (pairs : list (N * N)) (type : marks) (c : N) : Prop :=
    exists carried,
      carry (map fst pairs) (markers type) (flags type) (N.to_nat n) 0 0 = Some carried /\
      c <= carried + total snd pairs.

  (** The flags and the counter of a conclusion are no more than those of its premises. *)
  Lemma composes_size pairs type c :
    composes pairs type c ->
    members_below (flags type) + c <= total (fun p => members_below (fst p) + snd p) pairs.
  Proof. intros (carried & Hsize%carry_size & Hc). rewrite total_map in Hsize. rewrite total_add.
  unfold members_below.
    lia. Qed.

  (** Each order at which the pair has a token has the property. A counter stands at the order n. *)
  Definition tokens_have (P : N -> Prop) (pair : N * N) : Prop :=
    (forall j, j < n -> j ∈ fst pair -> P j) /\ (0 < snd pair -> P n).

  (** What holds of the premises' tokens, and passes over each marker, holds of the conclusion's. *)
  Lemma composes_keeps [P : N -> Prop] [pairs type c] :
    composes pairs type c -> (forall j, P j -> j ∈ markers type -> P (N.succ j)) ->
    (forall pair, In pair pairs -> tokens_have P pair) -> tokens_have P (flags type, c).
  Proof.
    intros (carried & Hcarry & Hc) Hmarker Hpairs.
    apply (carry_keeps P n Hmarker) in Hcarry as [Hflags Hlast]; try lia.
    - split; cbn [fst snd]; [intros; apply Hflags; [lia | assumption]|]. intros Hpositive.
      assert (0 < carried \/ 0 < total snd pairs) as [|(pair & Hpair%Hpairs & ?)%total_positive]
        by lia; [auto | now apply Hpair].
    - intros set j (pair & <- & Hpair%Hpairs)%in_map_iff. apply Hpair.
  Qed.
End Order.
