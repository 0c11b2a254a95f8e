(** * What a bound type mentions, and when one lies below another, as relations

    Proofs/SubtypeSound.v shows that the checker's tables keep to these. The upper and the lower
    systems each show what they mean. *)

From Hopump Require Export IntersectionTypes Placement Weights Subtype.

Section Types.
  Variable T : typing bound_label.
  Local Notation shape := (shape_of T).
  Local Notation label := (label_of T).

  (** The mentions are those of a type, or are safe to say of it. *)
  Inductive describes : N -> mentions -> Prop :=
  | describes_nothing type : describes type unknown_type
  | describes_ground type :
      is_function (shape type) = false ->
      describes type (ground_mentions (label type) (state_of (shape type)))
  | describes_arrow type ms r inner last :
      shape type = Function ms r -> Forall2 describes ms inner -> describes r last ->
      describes type (arrow_mentions inner last).

  Variable s : side.

  (** The order of types, on the side [s]. *)
  Inductive below : N -> N -> Prop :=
  | below_same type : below type type
  | below_ground low high :
      is_function (shape low) = false -> is_function (shape high) = false ->
      state_of (shape low) = state_of (shape high) -> implies s (label low) (label high) = true ->
      below low high
  | below_arrow low high needs r gives r' :
      shape low = Function needs r -> shape high = Function gives r' ->
      (forall need, In need needs -> exists given, In given gives /\ below given need) ->
      below r r' -> below low high
  | below_flat low high r c d :
      s = Upper -> shape low = Function [] r -> shape r = Plain ->
      label_below (label r) (WNumber d) = true -> is_function (shape high) = false ->
      label high = WLine c d -> below low high
  | below_instance low high c d gives r m :
      is_function (shape low) = false -> label low = WLine c d -> shape high = Function gives r ->
      In m gives -> shape m = Plain -> shape r = Plain ->
      implies s (line_at c d (label m)) (label r) = true -> below low high
  | below_tame low high i m :
      s = Upper -> is_function (shape low) = false -> label low = WOpaque i ->
      is_function (shape high) = true -> describes high m -> all_tame m = true -> below low high.

  (** The type mentions no fin and no α, and only βs before βi. *)
  Definition early (i : N) (type : N) : Prop :=
    exists m, describes type m /\ has_fin m = false /\ has_alpha m = false /\ opaque_level m <= i.

  (** [read] is I1 → ... → Ik → βi for early I1, ..., Ik, and [known] lies below
      I1 → ... → Ik → tame. *)
  Inductive reads (i : N) : sort -> N -> N -> Prop :=
  | reads_end k known read m :
      shape read = Plain -> label read = WOpaque i -> describes known m -> only_tame m = true ->
      reads i k known read
  | reads_arrow k l known read needs r gives r' :
      shape known = Function needs r -> shape read = Function gives r' ->
      (forall m, In m gives -> early i m) ->
      (forall need, In need needs -> exists given, In given gives /\ below given need) ->
      reads i l r r' -> reads i (Arrow k l) known read.

  Context {has_tame : bool}.
  Local Notation refines := (refines shape (suits_bound T has_tame)).

  (** A function's type without an arrow is a β or a line. *)
  Lemma refines_without_arrow [k l type] :
    refines (Arrow k l) type -> is_function (shape type) = false ->
    (exists i, label type = WOpaque i) \/
    (exists c d, label type = WLine c d /\ k = Ground /\ l = Ground).
  Proof.
    intros Hsuits%refines_suits E. unfold suits_bound in Hsuits. rewrite E in Hsuits.
    destruct (label type); try easy; [eauto|]. destruct k, l; try easy. eauto 6.
  Qed.

  Lemma refines_line [k type c d] :
    refines k type -> is_function (shape type) = false -> label type = WLine c d ->
    k = Arrow Ground Ground.
  Proof.
    intros Hsuits%refines_suits E Hline. unfold suits_bound in Hsuits. rewrite E, Hline in Hsuits.
    now destruct k as [|[|] [|]].
  Qed.
End Types.

Arguments describes_arrow [T type ms r inner last].
