(** * Upper bound types as sets of families

    This is "Types as sets" in docs/proofs/finite.md, with families of terms in the place of a
    domain. *)

From Hopump Require Export WeightLabels Subtyping.

Section Types.
  Context `{model} (T : typing bound_label) {has_tame : bool}.
  Local Notation shape := (shape_of T).
  Local Notation label := (label_of T).
  Local Notation refines := (refines shape (suits_bound T has_tame)).

  (** A function that takes each weight [a] to at most c·a + d. *)
  Definition under_line (c d : N) (F : family) : Prop :=
    forall a U, down U -> observed 0 (Some a) U -> observed 0 (Some (c * a + d)) (applied F U).

  (** The meaning of a function's type that has no arrow: a β or a line. *)
  Definition without_arrow (b : N -> opaque) (k : sort) (w : bound_label) (F : family) : Prop :=
    match w with
    | WOpaque i => F ⊆ covered (extent (b i) k)
    | WLine c d => under_line c d F
    | _ => True
    end.

  (** The family [F] has a type of the sort [k], where [b] gives the βs. *)
  Fixpoint has (b : N -> opaque) (α : N) (k : sort) (type : N) (F : family) : Prop :=
    match k, shape type with
    | Ground, Function _ _ => True
    | Ground, other => within b α (state_of other) (label type) F
    | Arrow k l, Function ms r =>
        forall U, down U -> (forall m, In m ms -> has b α k m U) -> has b α l r (applied F U)
    | Arrow _ _, _ => without_arrow b k (label type) F
    end.

  Lemma has_ground [b α type F] :
    is_function (shape type) = false ->
    has b α Ground type F = within b α (state_of (shape type)) (label type) F.
  Proof. cbn. now destruct (shape type). Qed.

  Lemma has_plain [b α type F] :
    shape type = Plain -> has b α Ground type F = within b α 0 (label type) F.
  Proof. cbn. now intros ->. Qed.

  Lemma has_function [b α k l type ms r F] :
    shape type = Function ms r ->
    has b α (Arrow k l) type F
      = forall U, down U -> (forall m, In m ms -> has b α k m U) -> has b α l r (applied F U).
  Proof. cbn. now intros ->. Qed.

  Lemma has_without_arrow [b α k l type F] :
    is_function (shape type) = false ->
    has b α (Arrow k l) type F = without_arrow b (Arrow k l) (label type) F.
  Proof. cbn. now destruct (shape type). Qed.

  (** Fact (A): a type holds of whatever behaves as a part of a family that has it. *)
  Lemma has_stable b α k : forall type, stable (has b α k type).
  Proof.
    assert (Hother : forall l w, stable (without_arrow b l w)).
    { intros l [| |i| | |c d] F G HG Hcovered; try exact I.
      - intros t j Ht%Hcovered. now apply (covered_again HG).
      - intros a. now apply (stable_applied (observed_stable _ _) F G (HG a)). }
    induction k as [|k _ l IH]; intros type; unfold stable; cbn [has]; destruct (shape type);
      try apply within_stable; try apply Hother; [easy | now apply stable_applied].
  Qed.

  Lemma has_subset [b α k type F G] : has b α k type G -> F ⊆ G -> has b α k type F.
  Proof. apply stable_subset, has_stable. Qed.

  (** ** What the mentions of a type mean *)

  (** Facts (B) and (C): a type that does not end in fin has limits, and a greatest element. *)
  Definition joins (k : sort) (type : N) : Prop := forall b α, has_unions (has b α k type).

  Lemma describes_joins [k] :
    forall [type m],
      describes T type m -> ends_in_fin m = false \/ has_fin m = false -> joins k type.
  Proof.
    induction k as [|k _ l IH];
      intros ? ? [type|type Hshape|type ms r inner last Hshape _ Hlast] Hfin b α F;
      cbn [ends_in_fin has_fin unknown_type ground_mentions arrow_mentions] in Hfin;
      try (destruct Hfin; discriminate).
    - intros Hparts. rewrite (has_ground Hshape). apply within_unions; [tauto|].
      intros t j (U & HU & Ht)%Hparts. rewrite (has_ground Hshape) in HU. eauto.
    - cbn. now rewrite Hshape.
    - intros Hparts. rewrite (has_without_arrow Hshape).
      assert (Hparts' :
          forall t j, F t j -> exists U, without_arrow b (Arrow k l) (label type) U /\ U t j).
      { intros t j (U & HU & Ht)%Hparts. rewrite (has_without_arrow Hshape) in HU. eauto. }
      destruct (label type); try exact I.
      + intros t j (U & HU & Ht)%Hparts'. now apply HU.
      + intros a. apply (has_unions_applied (observed_unions _ _)).
        intros t j (U & HU & Ht)%Hparts'. eauto.
    - cbn [has]. rewrite Hshape. apply has_unions_applied, (IH _ _ Hlast).
      destruct Hfin; read_tests; auto.
  Qed.

  Lemma all_with_has b α k type (P : family -> Prop) :
    joins k type -> (forall U, P U -> has b α k type U) -> has b α k type (all_with P).
  Proof. intros Hjoins HP. apply Hjoins. intros t j (U & _ & HU & Ht). eauto. Qed.

  (** The type is the same for each α, and the βs before βi determine it. *)
  Definition fixed_by (i : N) (k : sort) (type : N) : Prop :=
    forall b c α α' F, agree i b c -> has b α k type F -> has c α' k type F.

  Lemma fixed_by_more i j [k type] : fixed_by i k type -> i <= j -> fixed_by j k type.
  Proof. intros Hfixed Hle b c α α' F Hagree. apply Hfixed. intros n Hn. apply Hagree. lia. Qed.

  Lemma agree_flip i (b c : N -> opaque) : agree i b c -> agree i c b.
  Proof. intros Hagree j Hj. symmetry. auto. Qed.

  Lemma describes_fixed [i k] :
    forall [type m],
      describes T type m -> has_alpha m = false -> opaque_level m <= i -> fixed_by i k type.
  Proof.
    induction k as [|k IHk l IHl];
      intros ? described [type|type Hshape|type ms r inner last Hshape Hinner Hlast];
      cbn [has_alpha opaque_level unknown_type ground_mentions arrow_mentions]; try discriminate;
      intros Halpha Hlevel b c α α' F Hagree.
    - rewrite !has_ground by exact Hshape. unfold within. destruct (label type); try easy. cbn.
      rewrite Hagree; [easy | lia].
    - cbn. now rewrite Hshape.
    - rewrite !has_without_arrow by exact Hshape. destruct (label type); try easy. cbn.
      rewrite Hagree; [easy | lia].
    - rewrite !(has_function Hshape). read_tests. intros HF U Hdown HU.
      apply (IHl _ _ Hlast Halpha ltac:(lia) b c α α' _ Hagree), HF; [exact Hdown|]. intros m Hm.
      destruct (pairs_left _ Hinner Hm) as (it & Hit & Hdescribes).
      pose proof (le_greatest opaque_level Hit).
      apply (IHk _ _ Hdescribes (some_false Halpha0 Hit) ltac:(lia) c b α' α);
        auto using agree_flip.
  Qed.

  (** [only_tame] and [all_tame] mean what they say. *)
  Lemma describes_tame [k] :
    forall [type m b α F],
      describes T type m -> refines k type ->
      (only_tame m = true -> has b α k type F -> tame k F) /\
      (all_tame m = true -> tame k F -> has b α k type F).
  Proof.
    induction k as [|k IHk l IHl];
      intros ? described b α F [type|type Hshape|type ms r inner last Hshape Hinner Hlast] Hrefines;
      cbn [only_tame all_tame unknown_type ground_mentions arrow_mentions];
      try (split; discriminate).
    - rewrite (has_ground Hshape). split; intros E; read_tests.
      + rewrite E. apply within_bounded.
      + rewrite E0. destruct (label type); try easy. apply within_fin.
    - apply refines_ground in Hrefines. now rewrite Hshape in Hrefines.
    - rewrite (has_without_arrow Hshape).
      destruct (refines_without_arrow _ Hrefines Hshape) as [[i ->]|(c & d & -> & -> & ->)];
        (split; [intros _ HF | easy]).
      + exact (tame_stable _ _ _ (extent_tame _ _) HF).
      + intros U Hdown [a HU]. eexists. now apply (HF a).
    - rewrite (has_function Hshape). destruct (refines_function Hrefines Hshape) as [Hms Hr].
      split; intros [Hresult Hmembers]%andb_prop HF U Hdown HU; apply (IHl _ _ b α _ Hlast Hr);
        auto; apply HF; auto.
      + intros m Hm. destruct (pairs_left _ Hinner Hm) as (it & Hit & Hdescribes).
        rewrite every_true in Hmembers. apply IHk with (1 := Hdescribes); auto.
      + apply some_true in Hmembers as (it & Hit & Htame).
        destruct (pairs_right _ Hinner Hit) as (m & Hm & Hdescribes).
        apply (IHk _ _ b α _ Hdescribes); auto.
  Qed.

  (** ** The order of types *)

  (** At the βs [b], each family of the type [low] has the type [high]. *)
  Definition implied (k : sort) (low high : N) (b : N -> opaque) : Prop :=
    forall α F, has b α k low F -> has b α k high F.

  Lemma needs_large [k needs gives] :
    (forall low high,
       below T Upper low high -> refines k low -> refines k high -> large (implied k low high)) ->
    (forall m, In m needs -> refines k m) -> (forall m, In m gives -> refines k m) ->
    (forall need, In need needs -> exists given, In given gives /\ below T Upper given need) ->
    large (fun b =>
      forall α U, (forall m, In m gives -> has b α k m U) -> forall m, In m needs -> has b α k m U).
  Proof.
    intros Hbelow Rneeds Rgives Hneeds.
    apply large_map with (fun b => forall need, In need needs -> exists given, In given gives /\
      implied k given need b).
    - apply large_each. intros need Hneed.
      destruct (Hneeds need Hneed) as (given & Hin & Hlarge%Hbelow); auto.
      apply (large_map Hlarge). eauto.
    - intros b Hb α U HU need (given & Hin & Himplied)%Hb. auto.
  Qed.

  Lemma without_arrow_below k [v w] :
    (is_opaque v || is_line v = true) -> label_below v w = true ->
    large (fun b => forall F, without_arrow b k v F -> without_arrow b k w F).
  Proof.
    destruct v as [| |i| | |c d], w as [| |j| | |e f]; try easy; cbn; intros _ E; read_tests;
      [|now apply large_always|].
    - apply (large_map (large_ascending i j E)). intros b [_ Hsub] F HF t n Ht%HF.
      revert t n Ht. apply covered_again. intros t n Ht. now apply now_in, Hsub.
    - apply large_always. intros _ F HF a U Hdown HU.
      apply (observed_more (HF a U Hdown HU)), limit_below_some.
      nia.
  Qed.

  Lemma line_instance b α c d w F U :
    under_line c d F -> down U -> within b α 0 w U -> within b α 0 (line_at c d w) (applied F U).
  Proof.
    intros HF Hdown HU. destruct (line_at_cases c d w) as [->|(e & f & Hw & Hline)].
    - apply within_fin. apply within_bounded in HU as [a HU]. eexists. now apply (HF a).
    - rewrite (within_affine _ Hw) in HU. rewrite (within_affine _ Hline).
      apply (observed_more (HF _ U Hdown HU)), limit_below_some. unfold evaluate. cbn. lia.
  Qed.

  (** Sub is sound, for a large set of βs. *)
  Theorem below_large k :
    forall [low high],
      below T Upper low high -> refines k low -> refines k high -> large (implied k low high).
  Proof.
    induction k as [|k IHk l IHl];
      intros ? ? [type | low high Hlow Hhigh Hstate Hle
                 | low high needs r gives r' Hlow Hhigh Hneeds Hresult
                 | low high r c d _ Hlow Hr Hle Hhigh Hline
                 | low high c d gives r m Hlow Hline Hhigh Hm Hplain Hr Hle
                 | low high i m _ Hlow Hopaque Hhigh Hdescribes Htame]
        Rlow Rhigh;
      unfold implied; try now apply large_always.
    - apply (large_map (within_below Hle)). intros b Hb α F.
      rewrite !has_ground, Hstate by assumption.
      apply Hb.
    - apply refines_ground in Rlow. now rewrite Hlow in Rlow.
    - apply refines_ground in Rlow. now rewrite Hlow in Rlow.
    - apply refines_ground in Rhigh. now rewrite Hhigh in Rhigh.
    - apply refines_ground in Rhigh. congruence.
    - assert (Hkind : is_opaque (label low) || is_line (label low) = true).
      { now destruct (refines_without_arrow _ Rlow Hlow) as [[i ->]|(c & d & -> & _)]. }
      apply (large_map (without_arrow_below (Arrow k l) Hkind Hle)). intros b Hb α F.
      rewrite !has_without_arrow by assumption. apply Hb.
    - destruct (refines_function Rlow Hlow) as [Rneeds Rr], (refines_function Rhigh Hhigh)
        as [Rgives Rr'].
      apply (large_map2 _ (IHl _ _ Hresult Rr Rr') (needs_large IHk Rneeds Rgives Hneeds)).
      intros b Hresults Harguments α F.
      rewrite (has_function Hlow), (has_function Hhigh). eauto.
    - injection (refines_line _ Rhigh Hhigh Hline) as -> ->.
      apply (large_map (within_below Hle)). intros b Hb α F.
      rewrite (has_function Hlow), has_without_arrow, Hline by exact Hhigh. intros HF a U Hdown _.
      specialize (HF U Hdown ltac:(easy)). rewrite (has_plain Hr) in HF.
      apply Hb, (within_affine (WNumber d) eq_refl) in HF.
      apply (observed_more HF), limit_below_some. unfold evaluate. cbn. lia.
    - injection (refines_line _ Rlow Hlow Hline) as -> ->.
      apply (large_map (within_below Hle)). intros b Hb α F.
      rewrite (has_function Hhigh), has_without_arrow, Hline by exact Hlow. intros HF U Hdown HU.
      specialize (HU m Hm). rewrite has_plain in * by assumption. now apply Hb, line_instance.
    - apply large_always. intros b α F HF. apply (describes_tame Hdescribes Rhigh); [exact Htame|].
      rewrite has_without_arrow, Hopaque in HF by exact Hlow.
      exact (tame_stable _ _ _ (extent_tame _ _) HF).
  Qed.

  (** ** Reading a tame family as an opaque value *)

  (** A family of the type [known] has the type [read] once βi is large enough. *)
  Theorem reads_large [i k known read] :
    reads T Upper i k known read -> refines k known -> refines k read ->
    large (fun b =>
      forall F,
        has b 0 k known F ->
        exists least, forall c α, agree i b c -> at_most least (c i) -> has c α k read F).
  Proof.
    induction 1
      as [k known read m Hread Hopaque Hdescribes Htame
         | k l known read needs r gives r' Hknown Hread Hearly Hneeds _ IH];
      intros Rknown Rread.
    - apply large_always. intros b F HF%(describes_tame Hdescribes Rknown); [|exact Htame].
      destruct k as [|k l].
      + destruct HF as [most HF]. exists (opaque_number most). intros c α _ [Hle _].
        rewrite (has_plain Hread), Hopaque. apply eventually_always. intros K.
        now apply (observed_more HF), limit_below_some.
      + destruct (opaque_for HF) as [least Hleast]. exists least. intros c α _ [_ Hle].
        rewrite has_without_arrow, Hopaque by now rewrite Hread. intros t j Ht.
        now apply now_in, Hle, Hleast.
    - destruct (refines_function Rknown Hknown) as [Rneeds Rr], (refines_function Rread Hread)
        as [Rgives Rr'].
      apply (large_map2 _ (IH Rr Rr') (needs_large (below_large k) Rneeds Rgives Hneeds)).
      intros b Hresults Harguments F. rewrite (has_function Hknown). intros HF.
      (* The greatest argument serves for all. *)
      set (greatest := all_with (fun U => forall m, In m gives -> has b 0 k m U)).
      destruct (Hresults (applied F greatest)) as [least Hleast].
      { apply HF, Harguments; [apply all_with_down|]. intros m Hm.
        destruct (Hearly m Hm) as (it & Hit & Hfin & _).
        apply all_with_has; eauto using describes_joins. }
      exists least. intros c α Hagree Hle. rewrite (has_function Hread). intros U Hdown HU.
      apply (has_subset (Hleast c α Hagree Hle)), applied_more, in_all_with; try easy.
      intros m Hm. destruct (Hearly m Hm) as (it & Hit & _ & Halpha & Hlevel).
      apply (describes_fixed Hit Halpha Hlevel c b α); auto using agree_flip.
  Qed.
End Types.
