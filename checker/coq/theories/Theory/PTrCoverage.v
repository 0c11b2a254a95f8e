(** * Coverage in PTr: why weight is never counted for an argument that is then dropped

    A token is a flag or a unit of a counter. One of order j is covered if each order below it has a
    marker, on the type itself or on one of its arguments. This file is about types alone. The index
    [b] is the order from which coverage is asked for: a λ may take types that no term has, and from
    its own order up that does no harm. *)

From Hopump Require Export PTrComp IntersectionTypes Placement.

Section Types.
  Variables (n : N) (T : typing marks).
  Local Notation raw := (shape_of T).
  Local Notation F type := (flags (label_of T type)).
  Local Notation M type := (markers (label_of T type)).

  (** A raw type has the arrows of the sort, and each argument mentions only orders below its
      function's. *)
  Fixpoint well_sorted (k : sort) (ρ : shape) : Prop :=
    match k, ρ with
    | Arrow from to, Function ms r =>
        (forall m,
           In m ms -> (forall j, j ∈ F m \/ j ∈ M m -> j < order k) /\ well_sorted from (raw m)) /\
        well_sorted to (raw r)
    | Ground, Function _ _ | Arrow _ _, _ => False
    | Ground, _ => True
    end.

  (** Some argument along the spine has the marker [i]. *)
  Fixpoint argument_marks (k : sort) (ρ : shape) (i : N) : Prop :=
    match k, ρ with
    | Arrow _ to, Function ms r => (exists m, In m ms /\ i ∈ M m) \/ argument_marks to (raw r) i
    | _, _ => False
    end.

  Section Given.
    Variables (k : sort) (arguments_good : shape -> N -> Prop)
      (argument_anchors : shape -> N -> N -> Prop).

    (** [covers], [anchors] and [good] below, with what they need of the arguments passed in. *)
    Definition covers_given (b marked : N) (ρ : shape) (j : N) : Prop :=
      forall b',
        b <= b' -> arguments_good ρ b' ->
        forall i, b' <= i < j -> i ∈ marked \/ argument_marks k ρ i.

    Definition anchors_given (b type j : N) : Prop :=
      j ∈ M type /\ covers_given b (M type) (raw type) j.

    Definition good_given (b type : N) : Prop :=
      (forall j, j < n -> j ∈ F type -> covers_given b (M type) (raw type) j) /\
      (forall b' j,
         b <= b' -> argument_anchors (raw type) b' j -> covers_given b' (M type) (raw type) j).
  End Given.

  (** Each argument along the spine is good. In the second, some argument anchors [j]. *)
  Fixpoint arguments_good (k : sort) (ρ : shape) (b : N) : Prop :=
    match k, ρ with
    | Arrow from to, Function ms r =>
        (forall m, In m ms -> good_given from (arguments_good from) (argument_anchors from) b m) /\
          arguments_good to (raw r) b
    | _, _ => True
    end
  with argument_anchors (k : sort) (ρ : shape) (b j : N) : Prop :=
    match k, ρ with
    | Arrow from to, Function ms r =>
        (exists m, In m ms /\ anchors_given from (arguments_good from) b m j) \/
        argument_anchors to (raw r) b j
    | _, _ => False
    end.

  (** If the arguments are good, each order from [b] up to [j] is marked. *)
  Definition covers (k : sort) := covers_given k (arguments_good k).

  (** The type has the marker [j], and covers it. *)
  Definition anchors (k : sort) := anchors_given k (arguments_good k).

  (** The type covers its flags, and whatever one of its arguments anchors. *)
  Definition good (k : sort) := good_given k (arguments_good k) (argument_anchors k).

  Lemma covers_later k b b' marked ρ j : covers k b marked ρ j -> b <= b' -> covers k b' marked ρ j.
  Proof. intros Hcovers Hle c Hc. apply Hcovers. lia. Qed.

  Lemma good_later k b [b' type] : good k b type -> b <= b' -> good k b' type.
  Proof.
    intros [Hflags Hanchors] Hle. split; [intros; apply (covers_later k b); [apply Hflags|]; auto|].
    intros c j Hc. apply Hanchors. lia.
  Qed.

  Lemma anchors_later k b b' type j : anchors k b type j -> b <= b' -> anchors k b' type j.
  Proof. intros [Hmarker Hcovers] Hle. split; [exact Hmarker | now apply (covers_later k b)]. Qed.

  Lemma argument_anchors_later k b b' j :
    b <= b' -> forall ρ, argument_anchors k ρ b j -> argument_anchors k ρ b' j.
  Proof.
    intros Hle. induction k as [|from _ to IH]; intros [|ms r|]; try easy.
    intros [(m & Hm & Hanchors)|Hrest];
      [left; exists m; split; [|apply (anchors_later from b)] | right; apply IH]; assumption.
  Qed.

  Lemma covers_next k b marked ρ j :
    covers k b marked ρ j -> j ∈ marked -> covers k b marked ρ (N.succ j).
  Proof. intros Hcovers Hj b' Hb Hgood i Hi.
    destruct (N.eq_dec i j) as [->|]; [now left | apply (Hcovers b'); auto; lia]. Qed.

  Lemma covers_more k b marked marked' ρ j :
    covers k b marked ρ j -> (forall i, i ∈ marked -> i ∈ marked') -> covers k b marked' ρ j.
  Proof. intros Hcovers Hsub b' Hb Hgood i Hi. destruct (Hcovers b' Hb Hgood i Hi); auto. Qed.

  Lemma argument_marks_low [k i] :
    forall [ρ], well_sorted k ρ -> argument_marks k ρ i -> i < order k.
  Proof.
    induction k as [|from _ to IH]; intros [|ms r|]; try easy.
    intros [Hms Hr] [(m & Hm & Hi)|Hrest].
    - apply (Hms m Hm). now right.
    - specialize (IH _ Hr Hrest). cbn [order]. lia.
  Qed.

  Lemma argument_anchors_marks [k b j] :
    forall [ρ], argument_anchors k ρ b j -> argument_marks k ρ j.
  Proof.
    induction k as [|from _ to IH]; intros [|ms r|]; try easy.
    intros [(m & Hm & Hj & _)|Hrest]; cbn; eauto.
  Qed.

  (** From a sort's own order up, nothing is asked of its arguments. *)
  Lemma arguments_good_high [k b] :
    forall [ρ], well_sorted k ρ -> order k <= b -> arguments_good k ρ b.
  Proof.
    induction k as [|from _ to IH]; intros [|ms r|]; try easy. intros [Hms Hr] Hb.
    split; [|apply IH; [exact Hr | cbn [order] in Hb; lia]]. intros m [Hlow Hm]%Hms. split.
    - intros j _ Hj b' Hb' _ i Hi. specialize (Hlow j (or_introl Hj)). lia.
    - intros b' j Hb' Hj%argument_anchors_marks%(argument_marks_low Hm) b'' Hb'' _ i Hi.
      cbn [order] in Hb. lia.
  Qed.

  Lemma covers_high k b [marked ρ] j i :
    well_sorted k ρ -> covers k b marked ρ j -> b <= i -> order k <= i < j -> i ∈ marked.
  Proof.
    intros Hρ Hcovers Hb Hi.
    destruct (Hcovers i Hb (arguments_good_high Hρ (proj1 Hi)) i ltac:(lia)) as [|Hargument];
      [assumption|].
    apply (argument_marks_low Hρ) in Hargument. lia.
  Qed.

  (** ** An argument's type, cut off below the order of its function *)

  Section Cut.
    Variables (k : sort) (height whole part : N).

    (** The type [part] is [whole] without its flags and markers from [height] up. *)
    Definition is_cut_of : Prop :=
      raw part = raw whole /\ F part = N.land (F whole) (orders_below height) /\
        M part = N.land (M whole) (orders_below height).

    Hypotheses (Hcut : is_cut_of) (Hsorted : well_sorted k (raw part)) (Hheight : order k < height).

    Lemma in_cut set j : j ∈ N.land set (orders_below height) <-> j ∈ set /\ j < height.
    Proof. now rewrite N.land_spec, andb_true_iff, in_orders_below. Qed.

    Lemma covers_cut b j i :
      covers k b (M whole) (raw whole) j -> i <= j -> i <= height ->
      covers k b (M part) (raw part) i.
    Proof.
      destruct Hcut as (-> & _ & ->). intros Hcovers Hj Hi b' Hb Hgood l Hl.
      destruct (Hcovers b' Hb Hgood l ltac:(lia));
        [left; apply in_cut; split; [assumption | lia] | now right].
    Qed.

    (** A good type is still good when it is cut off. *)
    Lemma good_cut b : good k b whole -> good k b part.
    Proof.
      intros [Hflags Hanchors]. pose proof Hcut as (Eraw & Eflags & _). split.
      - intros j Hj. rewrite Eflags. intros [Hflag Hlow]%in_cut.
        apply (covers_cut b j); [now apply Hflags | lia..].
      - intros b' j Hb Hj. pose proof (argument_marks_low Hsorted (argument_anchors_marks Hj)).
        rewrite Eraw in Hj. apply (covers_cut b' j); [now apply Hanchors | lia..].
    Qed.

    Lemma anchors_below_cut b j :
      covers k b (M whole) (raw whole) j -> j < height -> j ∈ M whole -> anchors k b part j.
    Proof.
      intros Hcovers Hlow Hj. split; [|apply (covers_cut b j); [assumption | lia..]].
      destruct Hcut as (_ & _ & ->). now apply in_cut.
    Qed.

    (** What is carried past the cut leaves an anchor at the argument's own order. *)
    Lemma anchors_past_cut b j :
      covers k b (M whole) (raw whole) j -> height <= j -> b <= order k ->
      anchors k b part (order k).
    Proof.
      intros Hcovers Hj Hb. split; [|apply (covers_cut b j); [assumption | lia..]].
      destruct Hcut as (Eraw & _ & ->). rewrite Eraw in Hsorted. apply in_cut.
      split; [|exact Hheight].
      apply covers_high with (1 := Hsorted) (2 := Hcovers); lia.
    Qed.
  End Cut.
End Types.

Arguments good_cut [n T k height whole part].
