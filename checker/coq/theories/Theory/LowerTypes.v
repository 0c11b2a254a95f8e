(** * Lower bound types as sets of terms

    This is "Why Witness and Violated are sound" in docs/proofs/states.md. *)

From Hopump Require Export WeightLabels Subtyping.

(** [attains q n t]: the ground term [t] gives what is looked for at the state [q], with weight [n]
    or more. *)
Class target := {
  target_rules : list rule;
  attains : state -> N -> term -> Prop;
  attains_less : forall q n m t, attains q n t -> m <= n -> attains q m t;
  attains_before :
    forall q n t u, forced (R := target_rules) t u -> attains q n u -> attains q n t }.

Arguments attains_less {_} [q n m t].

Section Types.
  Context `{target} (T : typing bound_label) {has_tame : bool}.
  Local Notation shape := (shape_of T).
  Local Notation label := (label_of T).
  Local Notation refines := (refines shape (suits_bound T has_tame)).

  (** A function that takes each weight [a] to at least c·a + d. *)
  Definition over_line (w : bound_label) (t : term) : Prop :=
    forall c d a u, w = WLine c d -> attains 0 a u -> attains 0 (c * a + d) (App t u).

  (** The closed term [t] has a lower bound type of the sort [k]. *)
  Fixpoint meets (α : N) (k : sort) (type : N) (t : term) : Prop :=
    match k, shape type with
    | Ground, Function _ _ => True
    | Ground, other => attains (state_of other) (least_weight α (label type)) t
    | Arrow k l, Function ms r =>
        forall u, (forall m, In m ms -> meets α k m u) -> meets α l r (App t u)
    | Arrow _ _, _ => over_line (label type) t
    end.

  Lemma meets_ground [α type t] :
    is_function (shape type) = false ->
    meets α Ground type t = attains (state_of (shape type)) (least_weight α (label type)) t.
  Proof. cbn. now destruct (shape type). Qed.

  Lemma meets_plain [α type t] :
    shape type = Plain -> meets α Ground type t = attains 0 (least_weight α (label type)) t.
  Proof. cbn. now intros ->. Qed.

  Lemma meets_function {α k l type ms r t} :
    shape type = Function ms r ->
    meets α (Arrow k l) type t
      = forall u, (forall m, In m ms -> meets α k m u) -> meets α l r (App t u).
  Proof. cbn. now intros ->. Qed.

  Lemma meets_line α k l type t :
    is_function (shape type) = false -> meets α (Arrow k l) type t = over_line (label type) t.
  Proof. cbn. now destruct (shape type). Qed.

  (** A term has the types of the one term that it rewrites to. *)
  Lemma meets_before [α k] :
    forall [type t u], forced (R := target_rules) t u -> meets α k type u -> meets α k type t.
  Proof.
    induction k as [|k _ l IH]; intros type t u Hforced; cbn; unfold over_line;
      destruct (shape type); eauto using attains_before, forced_app.
  Qed.

  (** The type is the same for each α. *)
  Definition steady (k : sort) (type : N) : Prop :=
    forall α α' t, meets α k type t -> meets α' k type t.

  Lemma describes_steady [k] :
    forall [type m], describes T type m -> has_alpha m = false -> steady k type.
  Proof.
    induction k as [|k IHk l IHl];
      intros ? described [type|type Hshape|type ms r inner last Hshape Hinner Hlast];
      cbn [has_alpha unknown_type ground_mentions arrow_mentions]; try discriminate;
      intros Halpha α α' t.
    - rewrite !meets_ground by exact Hshape. now destruct (label type).
    - cbn. now rewrite Hshape.
    - now rewrite !meets_line.
    - rewrite !(meets_function Hshape). read_tests. intros Ht u Hu.
      apply (IHl _ _ Hlast Halpha α), Ht. intros m Hm.
      destruct (pairs_left _ Hinner Hm) as (it & Hit & Hdescribes).
      apply (IHk _ _ Hdescribes (some_false Halpha0 Hit) α'). auto.
  Qed.

  (** Sub is sound: a term has each type above one that it has. *)
  Theorem below_meets [α k] :
    forall [low high t],
      below T Lower low high -> refines k low -> refines k high -> meets α k low t ->
      meets α k high t.
  Proof.
    induction k as [|k IHk l IHl];
      intros ? ? t [type | low high Hlow Hhigh Hstate Hle
                   | low high needs r gives r' Hlow Hhigh Hneeds Hresult | ? ? ? ? ? [=]
                   | low high c d gives r m Hlow Hline Hhigh Hm Hplain Hr Hle | ? ? ? ? [=]]
        Rlow Rhigh;
      try easy.
    - rewrite !meets_ground, Hstate by assumption. eauto using attains_less, implies_lower.
    - cbn. now rewrite Hhigh.
    - cbn. now rewrite Hhigh.
    - rewrite !meets_line by assumption. intros Ht c d a u E Hu. rewrite E in Hle.
      destruct (label low) as [| | | | |e f]; try easy. cbn in Hle. read_tests.
      apply (attains_less (Ht e f a u eq_refl Hu)). nia.
    - destruct (refines_function Rlow Hlow) as [Rneeds Rr], (refines_function Rhigh Hhigh)
        as [Rgives Rr'].
      rewrite (meets_function Hlow), (meets_function Hhigh). intros Ht u Hu.
      apply (IHl r); auto. apply Ht.
      intros need Hneed. destruct (Hneeds need Hneed) as (given & ? & ?). apply (IHk given); auto.
    - injection (refines_line _ Rlow Hlow Hline) as -> ->.
      rewrite meets_line, (meets_function Hhigh) by exact Hlow.
      intros Ht u Hu. specialize (Hu m Hm). rewrite meets_plain in * by assumption.
      apply (attains_less (Ht c d _ u Hline Hu)).
      destruct (line_at_cases c d (label m)) as [E|(e & f & Hw & Hat)]; [now rewrite E in Hle|].
      apply (implies_lower α) in Hle. rewrite (least_weight_affine _ Hat) in Hle.
      rewrite (least_weight_affine _ Hw).
      unfold evaluate in *. cbn [fst snd] in *. lia.
  Qed.
End Types.
