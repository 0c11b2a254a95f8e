(** * Families of terms: the values that upper bound types describe

    A family is a set of closed terms, each with a number of steps that it may take. The steps make
    a cycle of rules an induction, and the sets let one bound hold of many terms at once. *)

From Hopump Require Export Rewriting LargeSets.

(** [T t j] says that the term [t] is in the family, with [j] steps. *)
Definition family := term -> nat -> Prop.

(** Each term of [T] is in [U], with the same steps. *)
Definition included (T U : family) : Prop := forall t j, T t j -> U t j.
Infix "⊆" := included (at level 70).

(** A set of numbers of steps that has, with each number, all smaller ones. *)
Definition downward (J : nat -> Prop) : Prop := forall j i, J j -> (i <= j)%nat -> J i.

(** The family is closed under taking fewer steps. *)
Definition down (T : family) : Prop := forall t, downward (T t).

(** Each term of [T] applied to each term of [U]. *)
Definition applied (T U : family) : family := fun t j => exists s u, t = App s u /\ T s j /\ U u j.

(** The instances of [t], with each variable from its family in [r] and with steps from [J]. *)
Definition instances (r : N -> family) (J : nat -> Prop) (t : term) : family :=
  fun s j => J j /\ exists f, s = substitute f t /\ forall x, r x (f x) j.

(** The valuation that restricts no variable. *)
Definition anything : N -> family := fun _ _ _ => True.

(** No limit on steps. *)
Definition ever (_ : nat) : Prop := True.

(** The union of all downward closed families with a property. *)
Definition all_with (P : family -> Prop) : family := fun t j => exists U, down U /\ P U /\ U t j.

Lemma all_with_down P : down (all_with P).
Proof.
  intros t j i (U & Hdown & HU & Ht) Hi. exists U. repeat split; auto. now apply Hdown with j.
Qed.

Lemma in_all_with (P : family -> Prop) U : down U -> P U -> U ⊆ all_with P.
Proof. intros Hdown HU t j Ht. now exists U. Qed.

Lemma instances_down [r J t] : downward J -> (forall x, down (r x)) -> down (instances r J t).
Proof.
  intros HJ Hr s j i (Hj & f & E & Hf) Hi. split; [eauto|]. exists f. split; [exact E|]. intros x.
  now apply Hr with j.
Qed.

Lemma instances_more r r' (J J' : nat -> Prop) t :
  (forall x, r x ⊆ r' x) -> (forall j, J j -> J' j) -> instances r J t ⊆ instances r' J' t.
Proof.
  intros Hr HJ s j (Hj & f & E & Hf). split; [auto|]. exists f. split; [exact E|].
  intros x. now apply Hr.
Qed.

Lemma applied_more T T' U U' : T ⊆ T' -> U ⊆ U' -> applied T U ⊆ applied T' U'.
Proof. intros HT HU t j (s & u & E & Hs & Hu). exists s, u. auto. Qed.

(** A property of families that holds of a union if it holds of each part. *)
Definition has_unions (P : family -> Prop) : Prop :=
  forall T : family, (forall t j, T t j -> exists U, P U /\ U t j) -> P T.

Lemma has_unions_applied [Q P : family -> Prop] :
  has_unions P -> has_unions (fun T => forall U, down U -> Q U -> P (applied T U)).
Proof.
  intros HP T Hparts U Hdown HU. apply HP. intros t j (s & u & E & (S & HS & Hs)%Hparts & Hu).
  exists (applied S U). split; [auto | now exists s, u].
Qed.

(** A limit is a greatest weight, or [None] to allow no tree at all. [v] is at least as tight as
    [w]. *)
Definition limit_below (v w : option N) : Prop :=
  forall n, v = Some n -> exists m, w = Some m /\ n <= m.

(** What is seen of a term. [fine q most p] says that the reduct [p] is within the limit [most] at
    the state [q]. *)
Class model := {
  its_rules : list rule;
  fine : state -> option N -> term -> Prop;
  fine_more : forall q v w p, fine q v p -> limit_below v w -> fine q w p;
  fine_so_far : forall q v p, (forall a children, p <> Con a children) -> fine q v p }.

Lemma limit_below_some n m : n <= m -> limit_below (Some n) (Some m).
Proof. intros H ? [= <-]. eauto. Qed.

Section Model.
  Context `{model}.

  (** The term is not yet a terminal or a λ. *)
  Definition active (t : term) : Prop := match t with Con _ _ | Abs _ => False | _ => True end.

  (** The terms that are in [T], or that get there by any steps at their head,
      or that never stop. *)
  Inductive covered (T : family) : family :=
  | now_in t j : T t j -> covered T t j
  | later_in t j :
      active t -> (forall u i, (i < j)%nat -> head_step its_rules t u -> covered T u i) ->
      covered T t j.

  Lemma covered_again [T U] : T ⊆ covered U -> covered T ⊆ covered U.
  Proof. intros HT t j Ht. induction Ht; [now apply HT | now apply later_in]. Qed.

  (** A property that depends only on what a family's terms do. *)
  Definition stable (P : family -> Prop) : Prop := forall T U, P U -> T ⊆ covered U -> P T.

  Lemma stable_subset [P] : stable P -> forall [T U], P U -> T ⊆ U -> P T.
  Proof. intros HP T U HU Hsub. apply (HP T U HU). intros t j Ht. now apply now_in, Hsub. Qed.

  Lemma applied_covered T U : down U -> applied (covered T) U ⊆ covered (applied T U).
  Proof.
    intros Hdown t j (s & u & -> & Hs & Hu).
    induction Hs as [s j Hs|s j Hactive _ IH]; [apply now_in; now exists s, u|].
    apply later_in; [exact I|]. intros v i Hi Hstep. inversion Hstep; subst; [easy|].
    apply IH; auto. apply Hdown with j; [exact Hu | lia].
  Qed.

  Lemma stable_applied [Q P : family -> Prop] :
    stable P -> stable (fun T => forall U, down U -> Q U -> P (applied T U)).
  Proof.
    intros HP T S HS Hcovered U Hdown HU. apply (HP _ _ (HS U Hdown HU)). intros t j Ht.
    apply applied_covered; [exact Hdown|]. revert t j Ht. now apply applied_more.
  Qed.

  Lemma beta_covered r J body U :
    downward J -> (forall x, down (r x)) -> down U ->
    applied (instances r J (Abs body)) U ⊆ covered (instances (prepend U r) J body).
  Proof.
    intros HJ Hr HU t j (s & u & -> & (Hj & f & -> & Hf) & Hu). apply later_in; [exact I|].
    intros v i Hi ->%forced_beta. apply now_in. apply Nat.lt_le_incl in Hi. split; [eauto|].
    exists (prepend u f). split; [reflexivity|]. intros x.
    bound_or_free x; [now apply HU with j | now apply Hr with j].
  Qed.

  (** Each reduct of the family, within its steps, is fine. *)
  Definition observed (q : state) (v : option N) (T : family) : Prop :=
    forall t j p, T t j -> reaches (R := its_rules) j t p -> fine q v p.

  (** Steps at the head do not change what is seen of a family. *)
  Lemma observed_stable q v : stable (observed q v).
  Proof.
    intros T U HU Hcovered t j p Ht%Hcovered.
    induction Ht as [t j Ht|t j Hactive _ IH]; [now apply HU|].
    inversion 1 as [|i ? u ? Hstep Hrest]; subst; [apply fine_so_far; now intros a children ->|].
    inversion Hstep; subst; [eauto | easy].
  Qed.

  Lemma observed_more [q v w T] : observed q v T -> limit_below v w -> observed q w T.
  Proof. intros HT Hle t j p Ht Hp. eauto using fine_more. Qed.

  Lemma observed_unions q v : has_unions (observed q v).
  Proof. intros T Hparts t j p (U & HU & Ht)%Hparts. now apply HU. Qed.

  (** ** Tame families: those that keep weights bounded *)

  (** A ground family is tame if some number bounds it, and a function if it keeps families tame. *)
  Fixpoint tame (k : sort) (T : family) : Prop :=
    match k with
    | Ground => exists most, observed 0 (Some most) T
    | Arrow k l => forall U, down U -> tame k U -> tame l (applied T U)
    end.

  Lemma tame_stable k : stable (tame k).
  Proof.
    induction k as [|k _ l IH]; [|now apply stable_applied].
    intros T U [most HU] Hcovered. exists most. now apply (observed_stable _ _ T U).
  Qed.

  Lemma tame_empty k : forall T : family, (forall t j, ~ T t j) -> tame k T.
  Proof.
    induction k as [|k _ l IH]; intros T Hnone; [exists 0; now intros t j p Ht%Hnone|].
    intros U _ _. apply IH. now intros t j (s & u & _ & Hs%Hnone & _).
  Qed.

  Lemma tame_either k : forall [T U], tame k T -> tame k U -> tame k (fun t j => T t j \/ U t j).
  Proof.
    induction k as [|k _ l IH]; intros T U HT HU.
    - destruct HT as [m HT], HU as [n HU]. exists (m + n).
      intros t j p [Ht|Ht] Hp; eapply fine_more; eauto; apply limit_below_some; lia.
    - intros V Hdown HV.
      apply (stable_subset (tame_stable l) (IH _ _ (HT V Hdown HV) (HU V Hdown HV))).
      intros t j (s & u & E & [Hs|Hs] & Hu); [left | right]; now exists s, u.
  Qed.

  (** What one β stands for: a number, and a tame family of each sort. *)
  Record opaque := {
    amount : N; extent : sort -> family; extent_tame : forall k, tame k (extent k) }.

  (** The opaque value that is only a number. *)
  Definition opaque_number (n : N) : opaque :=
    Build_opaque n (fun _ _ _ => False) (fun k => tame_empty k _ (fun _ _ H => H)).

  (** Each tame family lies within some opaque value. *)
  Lemma opaque_for [k T] : tame k T -> exists p, T ⊆ extent p k.
  Proof.
    intros HT. unshelve eexists (Build_opaque 0 (fun l t j => l = k /\ T t j) _); [|easy].
    intros l. assert (l = k \/ l <> k) as [->|Hother] by (decide equality).
    - apply (stable_subset (tame_stable k) HT). now intros t j [].
    - apply tame_empty. tauto.
  Qed.

  #[global] Instance opaque_directed : directed opaque.
  Proof.
    refine {| at_most p q := amount p <= amount q /\ forall k, extent p k ⊆ extent q k;
      some_point := opaque_number 0 |}.
    - easy.
    - intros p q r [? Hpq] [? Hqr]. split; [lia|]. intros k t j Ht. now apply Hqr, Hpq.
    - intros p q. exists (Build_opaque (amount p + amount q) _ (fun k =>
        tame_either k (extent_tame p k) (extent_tame q k))).
      unfold included. cbn. intuition lia.
  Defined.

  (** The number of βi is above whatever the βs before it determine. *)
  Lemma large_amount i (f : (N -> opaque) -> N) :
    (forall b c, agree i b c -> f b = f c) -> large (fun b => f b <= amount (b i)).
  Proof.
    intros Hf. apply (large_pick i (fun _ => True)); [now apply large_always|].
    intros b _. exists (opaque_number (f b)). now intros c <-%Hf [Hle _].
  Qed.
End Model.
