(** * The types of FTr as relations, indexed by a suffix of the word

    At the type o, the word of the source is the leaves of the output and then the suffix. A
    balanced type does not depend on the suffix. *)

From Hopump Require Export VariableCopies Words Derivation FTr.

(** The tree of [t] is the word [w]. *)
Definition says (t : term) (w : list string) : Prop := exists p, has_tree t p /\ letters p = w.

(** The word of the source [t] is the leaves of the output [u], and then [w]. *)
Definition spelled_by (w : list string) (t u : term) : Prop :=
  exists q, has_tree u q /\ says t (leaves q ++ w).

Lemma spelled_by_branch w t v u q :
  has_tree u q -> spelled_by (leaves q ++ w) t v -> spelled_by w t (Con branch_symbol [v; u]).
Proof.
  intros Hq (p & Hp & Hsays). exists (Node branch_symbol [p; q]).
  split; [apply rewrites_children; cbn; auto|].
  cbn. now rewrite app_nil_r, <- app_assoc.
Qed.

Section Relation.
  Variables (T : typing unit) (unbalanced : N -> bool).
  Local Notation refines := (refines (shape_of T) (suits_words T unbalanced)).

  (** A function with an unbalanced member passes on whatever suffix that argument has. *)
  Fixpoint spelled (k : sort) (type : N) (w : list string) (t u : term) : Prop :=
    match k, shape_of T type with
    | Arrow k l, Function ms r =>
        forall w' s vs, (some unbalanced ms = false -> w' = w) ->
        Forall2 (fun m => spelled k m w' s) (leaf_slots T ms) vs ->
        (takes_tree T ms = true -> says s w') ->
        spelled l r w' (App t s) (apply_to u vs)
    | _, _ => spelled_by w t u
    end.

  Lemma spelled_before [k] :
    forall [type w t t' u u'],
      spelled k type w t' u' -> leads [] t t' -> leads [] u u' -> spelled k type w t u.
  Proof.
    assert (Htree :
        forall w t t' u u',
          spelled_by w t' u' -> leads [] t t' -> leads [] u u' -> spelled_by w t u).
    { intros w t t' u u' (q & ? & p & ? & ?) Ht%leads_rewrites Hu%leads_rewrites. exists q.
      unfold says, has_tree in *.
      eauto 6 using rewrites_trans. }
    induction k as [|k _ l IH]; intros type; cbn [spelled]; [apply Htree|].
    destruct (shape_of T type); try apply Htree.
    intros w t t' u u' H Ht Hu w' s vs Hw Hvs Hs.
    apply IH with (1 := H _ _ _ Hw Hvs Hs);
      [apply (leads_applied _ [s]), Ht | now apply leads_applied].
  Qed.

  Lemma refines_balance [k type] :
    refines k type -> unbalanced type = balance unbalanced (shape_of T type).
  Proof. now intros [[_ E%eqb_prop]%andb_prop _]%refines_suits%andb_prop. Qed.

  Lemma ground_is_unbalanced type : refines Ground type -> unbalanced type = true.
  Proof.
    intros H. rewrite (refines_balance H). apply refines_ground in H.
    now destruct (shape_of T type).
  Qed.

  Lemma only_ground [k type] :
    refines k type -> is_function (shape_of T type) = false -> k = Ground.
  Proof.
    intros [[H _]%andb_prop _]%refines_suits%andb_prop E.
    destruct k; [reflexivity | cbn in H; congruence].
  Qed.

  (** A function takes a tree if its argument is ground and has a type at all. *)
  Lemma takes_tree_true k [ms] :
    (forall m, In m ms -> refines k m) -> takes_tree T ms = true <-> k = Ground /\ ms <> [].
  Proof.
    destruct ms as [|m ms]; [now cbn|]. intros H. specialize (H m (in_eq _ _)).
    unfold takes_tree. cbn.
    destruct (is_function _) eqn:E; cbn; [|now rewrite (only_ground H E)].
    split; [easy|]. intros [-> _]. now rewrite (refines_ground _ H) in E.
  Qed.

  Lemma tree_is_unbalanced [k ms] :
    (forall m, In m ms -> refines k m) -> takes_tree T ms = true -> some unbalanced ms = true.
  Proof.
    intros Hms [-> Hsome]%(takes_tree_true _ Hms). destruct ms as [|m ms]; [easy|]. cbn.
    now rewrite (ground_is_unbalanced _ (Hms m (in_eq _ _))).
  Qed.

  (** A balanced type holds at one suffix if it holds at another. *)
  Lemma any_suffix [k] :
    forall [type w w' t u],
      refines k type -> unbalanced type = false -> spelled k type w t u -> spelled k type w' t u.
  Proof.
    induction k as [|k IHk l IHl]; intros type w w' t u Hrefines;
      [now rewrite ground_is_unbalanced|].
    rewrite (refines_balance Hrefines). cbn [spelled].
    destruct (shape_of T type) as [|ms r|] eqn:Hshape; try easy.
    destruct (refines_function Hrefines Hshape) as [Hms Hr].
    pose proof (tree_is_unbalanced Hms) as Htree.
    cbn [balance]. destruct (some unbalanced ms) eqn:Hsome; [intros _ H ? ? ? _; now apply H|].
    rewrite andb_true_r. intros Hbalanced H ? s vs -> Hvs _; [|reflexivity].
    apply (IHl _ w _ _ _ Hr Hbalanced), H; [reflexivity | | now intros ?%Htree].
    apply (pairs_weaken _ Hvs). unfold leaf_slots. destruct (takes_tree T ms); [easy|].
    intros m v Hm _.
    apply IHk; eauto using some_false.
  Qed.

  (** FTr-App2. What is left of the function ignores its further arguments, so its
      output is a tree. *)
  Lemma spelled_branch [q u w l] :
    has_tree u q ->
    forall type t v,
      order l <= 1 -> refines l type -> unbalanced type = true ->
      spelled l type (leaves q ++ w) t v -> spelled l type w t (Con branch_symbol [v; u]).
  Proof.
    intros Hq.
    induction l as [|k _ l IH]; intros type t v Horder Hrefines;
      [intros _; now apply spelled_by_branch|].
    rewrite (refines_balance Hrefines). cbn [spelled].
    destruct (shape_of T type) as [|ms r|] eqn:Hshape; try (intros _; now apply spelled_by_branch).
    destruct (refines_function Hrefines Hshape) as [Hms Hr].
    intros [Hresult Hnone%negb_true_iff]%andb_prop.
    cbn [order] in Horder. assert (ms = []) as ->.
    { destruct ms as [|m ms]; [reflexivity|]. destruct k; [|cbn in Horder; lia].
      cbn in Hnone. now rewrite (ground_is_unbalanced _ (Hms m (in_eq _ _))) in Hnone. }
    intros H ? s vs -> Hvs _; [|reflexivity]. inversion Hvs. apply IH; [lia | assumption..|].
    apply (H _ s []); [reflexivity | constructor | easy].
  Qed.

  (** Terms for the variables of a context and for their copies. The variable [x] has the suffix
      [W x]. *)
  Record suffixed (Γ : context) (W : N -> list string) (f f' : N -> term) : Prop := {
    of_copies :
      forall x k m y, copy (shape_of T) (leaf_slots T) Γ x k m y -> spelled k m (W x) (f x) (f' y);
    of_trees : forall x m, gives (shape_of T) Γ x Ground m -> says (f x) (W x) }.

  Lemma suffixed_nothing W f f' : suffixed [] W f f'.
  Proof. split; [intros ? ? ? ? []%copy_nothing | intros ? ? []%gives_nothing]. Qed.

  Lemma suffixed_under [Γ W f f' type ms r k l w s vs] :
    suffixed Γ W f f' -> refines (Arrow k l) type -> shape_of T type = Function ms r ->
    Forall2 (fun m => spelled k m w s) (leaf_slots T ms) vs ->
    (takes_tree T ms = true -> says s w) ->
    suffixed ((type, k) :: Γ) (prepend w W) (prepend s f) (push vs f').
  Proof.
    intros [Hcopies Htrees] Hrefines Hshape Hvs Hs. split.
    - refine (copy_under (fun x k m => spelled k m (prepend w W x) (prepend s f x)) _ _).
      + unfold copies_of. now rewrite Hshape.
      + intros x k' m y. rewrite !prepend_succ. apply Hcopies.
    - intros x m. bound_or_free x; [|rewrite gives_succ; apply Htrees].
      rewrite gives_zero, Hshape. intros [<- Hm].
      apply Hs, (takes_tree_true Ground);
        [apply (refines_function Hrefines Hshape) | now destruct ms].
  Qed.
End Relation.

Arguments spelled_before [T unbalanced k type w t t' u u'].
Arguments only_ground [T unbalanced k type].
Arguments takes_tree_true [T unbalanced] k [ms].
Arguments tree_is_unbalanced [T unbalanced k ms].
Arguments any_suffix [T unbalanced k type w w' t u].
Arguments spelled_branch [T unbalanced q u w l].
Arguments suffixed_under [T unbalanced Γ W f f' type ms r k l w s vs].
