(** * A first-order function either ignores an argument or has it in its tree

    This is what Split relies on. It is true of λ-terms, though not of all monotone functions. *)

From Hopump Require Export TermEmbedding.

(** The term reduces to a tree with variables for some leaves. *)
Inductive unfolds : term -> Prop :=
| unfolds_var x : unfolds (Var x)
| unfolds_con a ts : (forall t, In t ts -> unfolds t) -> unfolds (Con a ts)
| unfolds_before t u : reduces t u -> unfolds u -> unfolds t.

Lemma typed_unfolds K t : typed K t Ground -> (forall k, In k K -> k = Ground) -> unfolds t.
Proof.
  intros Ht Hground. rewrite <- (substitute_Var t).
  refine (fundamental K (fun s _ => unfolds s) _ _ Ht Var Var _).
  - eauto using unfolds.
  - intros a ss ts Hall. apply unfolds_con. intros s Hs.
    now destruct (pairs_left _ Hall Hs) as (? & _ & ?).
  - intros x l Hx. pose proof (Hground _ (item_In Hx)) as ->. now repeat constructor.
Qed.

(** [F] depends only on the arguments that it [uses], and has each of those in its tree. *)
Record uses_just (uses : N -> bool) (F : (N -> term) -> term) : Prop := {
  ignores :
    forall f g,
      (forall x, uses x = true -> trees_precede false (f x) (g x)) ->
      trees_precede false (F f) (F g);
  contains : forall f x q, uses x = true -> F f ⇓ q -> exists p, f x ⇓ p /\ embeds p q }.

Lemma unfolds_usage t : unfolds t -> exists uses, uses_just uses (fun f => substitute f t).
Proof.
  induction 1 as [x|a ts _ IH|t u Htu _ [uses [Hignores Hcontains]]].
  - exists (N.eqb x).
    split; [cbn; auto using N.eqb_refl | intros f ? q <-%N.eqb_eq; eauto using embeds_refl].
  - destruct (pairs_choose _ IH) as [all Hall].
    exists (fun x => some (fun uses => uses x) all). split.
    + intros f g Hfg. apply precede_terminal, pairs_of_maps. intros t Ht.
      destruct (pairs_left _ Hall Ht) as (uses & Hin & [Hignores _]). apply Hignores. intros x Hx.
      apply Hfg, some_true. eauto.
    + intros f x ? (uses & Hin & Hx)%some_true (qs & -> & Hqs%pairs_unmap_left)%evaluates_children.
      destruct (pairs_right _ Hall Hin) as (t & Ht & [_ Hcontains]), (pairs_left _ Hqs Ht)
        as (q & Hq & Htq).
      destruct (Hcontains _ _ _ Hx Htq) as (p & ? & ?). eauto using under_root.
  - exists uses. split; eauto using precede_before, evaluates_after, reduces_substitute.
Qed.

(** The number of arguments that a sort takes. *)
Fixpoint arity (k : sort) : nat := match k with Ground => O | Arrow _ l => S (arity l) end.

(** The variables first, first + 1, ... as the arguments of a function of the sort [k]. *)
Fixpoint supplied (first : N) (k : sort) : list term :=
  match k with Ground => [] | Arrow _ l => Var first :: supplied (N.succ first) l end.

(** [uses_just], for a function [v] of [n] trees. *)
Record function_uses (uses : N -> bool) (n : nat) (v : term) : Prop := {
  ignores_others :
    forall ss ts,
      length ss = n -> length ts = n ->
      (forall x s t,
         uses x = true -> item ss x = Some s -> item ts x = Some t -> trees_precede false s t) ->
      trees_precede false (apply_to v ss) (apply_to v ts);
  contains_used :
    forall ts x t q, length ts = n -> uses x = true -> item ts x = Some t -> apply_to v ts ⇓ q ->
    exists p, t ⇓ p /\ embeds p q }.

Arguments contains_used [uses n v].
Arguments ignores_others [uses n v].

(** What a parameter of the sort [k] may stand for, when it is said to use these arguments. *)
Definition admissible (k : sort) (uses : N -> bool) (v : term) : Prop :=
  typed [] v k /\ (order k <= 1 -> function_uses uses (arity k) v).

Lemma supplied_list [f k] :
  forall [first ts],
    length ts = arity k -> (forall x t, item ts x = Some t -> f (first + x) = t) ->
    map (substitute f) (supplied first k) = ts.
Proof.
  induction k as [|k _ l IH]; intros first [|t ts] [=]; [reflexivity|]. intros Hf. cbn. f_equal.
  - rewrite <- (Hf 0 t eq_refl). f_equal. lia.
  - apply IH; [assumption|]. intros x. rewrite N.add_succ_comm, <- (item_succ t ts). apply Hf.
Qed.

Lemma typed_applied n k :
  order k <= 1 ->
  forall v first,
    typed (repeat Ground n) v k -> (N.to_nat first + arity k <= n)%nat ->
    typed (repeat Ground n) (apply_to v (supplied first k)) Ground.
Proof.
  induction k as [|k _ l IH]; cbn [order arity supplied]; intros Horder v first Hv Hfits;
    [exact Hv|].
  assert (k = Ground) as -> by (destruct k; [reflexivity | cbn in Horder; lia]).
  apply (IH ltac:(lia) (App v (Var first))); [|lia]. apply (sorted_app Hv), sorted_var; [easy|].
  rewrite item_nth. apply nth_error_repeat. lia.
Qed.

(** Each closed term is admissible, for some set of arguments that it uses. *)
Theorem has_usage [k v] : typed [] v k -> exists uses, admissible k uses v.
Proof.
  intros Hv.
  destruct (N.le_gt_cases (order k) 1) as [Horder|];
    [|exists (fun _ => false); split; [exact Hv | lia]].
  destruct (unfolds_usage (apply_to v (supplied 0 k))) as [uses [Hignores Hcontains]].
  { apply (typed_unfolds (repeat Ground (arity k))); [|apply repeat_spec].
    now apply typed_applied, le_n; [|apply sorted_anywhere]. }
  set (nth ts x := match item ts x with Some t => t | None => Con "" [] end).
  assert (E :
      forall ts,
        length ts = arity k -> substitute (nth ts) (apply_to v (supplied 0 k)) = apply_to v ts).
  { intros ts Hts.
    rewrite substitute_apply_to, (sorted_closed Hv), (supplied_list Hts); [reflexivity|].
    intros x t Ht. unfold nth. now rewrite N.add_0_l, Ht. }
  exists uses. split; [exact Hv|]. split.
  - intros ss ts Hss Hts Hused. rewrite <- (E ss Hss), <- (E ts Hts). apply Hignores. intros x Hx.
    specialize (Hused x).
    pose proof (nth_error_None ss (N.to_nat x)) as Hs.
    rewrite Hss, <- Hts, <- nth_error_None, <- !item_nth in Hs.
    unfold nth.
    destruct (item ss x), (item ts x);
      [auto | intuition discriminate.. | now apply precede_terminal].
  - intros ts x t q Hts Hx Ht Hq. rewrite <- E in Hq by assumption.
    apply (Hcontains _ _ _ Hx) in Hq.
    unfold nth in Hq. now rewrite Ht in Hq.
Qed.

(** ** The rule Heads *)

(** The arguments from position [i] on embed pair by pair, except those that may be skipped. The
    last index says whether one of them embeds strictly. *)
Inductive pairs_up (may_skip : N -> bool)
    : N -> list sort -> list term -> list term -> bool -> Prop :=
| no_arguments i : pairs_up may_skip i [] [] [] false
| compared i k s t strict ks ss ts others :
    embedded strict k s t -> pairs_up may_skip (N.succ i) ks ss ts others ->
    pairs_up may_skip i (k :: ks) (s :: ss) (t :: ts) (strict || others)
| skipped i k s t ks ss ts others :
    may_skip i = true -> pairs_up may_skip (N.succ i) ks ss ts others ->
    pairs_up may_skip i (k :: ks) (s :: ss) (t :: ts) others.

Lemma arity_arrows ks : arity (arrows ks) = length ks.
Proof. induction ks; cbn; auto. Qed.

(** Heads, where the head is a terminal. *)
Lemma heads_terminal [a i ks ss ts strict] :
  pairs_up (fun _ => false) i ks ss ts strict -> (forall k, In k ks -> k = Ground) ->
  trees_precede strict (Con a ss) (Con a ts).
Proof.
  intros Hpairs Hground.
  enough (exists l : list (bool * term * term),
            strict = some (fun x => fst (fst x)) l /\ ss = map (fun x => snd (fst x)) l /\
            ts = map snd l /\ forall x, In x l -> trees_precede (fst (fst x)) (snd (fst x)) (snd x))
    as (l & -> & -> & -> & Hall)
    by now apply precede_children.
  induction Hpairs as [|i k s t strict ks ss ts others [_ _ Hst] _ IH|]; [now exists []| |easy].
  destruct IH as (l & -> & -> & -> & Hall); [auto with datatypes|].
  rewrite (Hground k) in Hst by now left.
  exists ((strict, s, t) :: l). repeat split. intros x [<-|Hx]; auto.
Qed.

(** Heads, where the head is a parameter. It may skip the arguments that it does not use. *)
Lemma heads_parameter [may_skip] uses [v ks ss ts strict] :
  pairs_up may_skip 0 ks ss ts strict -> admissible (arrows ks) uses v ->
  (forall i, may_skip i = true -> order (arrows ks) <= 1 /\ uses i = false) ->
  trees_precede false (apply_to v ss) (apply_to v ts).
Proof.
  intros Hpairs [Hv Huses] Hskip.
  destruct (N.le_gt_cases (order (arrows ks)) 1) as [Hfirst|Hhigher].
  - apply (ignores_others (Huses Hfirst)); rewrite ?arity_arrows;
      [clear - Hpairs; induction Hpairs; cbn; auto..|].
    intros x s t Hx.
    assert (Hkept : may_skip (0 + x) <> true)
      by (intros [_ E]%Hskip; rewrite N.add_0_l in E; congruence).
    clear - Hpairs Hkept Hfirst. revert x Hkept.
    induction Hpairs as [|i k ? ? strict ? ? ? ? Hst _ IH|i k ? ? ? ? ? ? ? _ IH]; [easy|..];
      cbn in Hfirst; intros x; bound_or_free x; rewrite ?N.add_0_r, <- ?N.add_succ_comm;
      try (apply IH; unfold arrows; lia); [|easy].
    intros _ [= <-] [= <-]. destruct k; [|cbn in Hfirst; lia].
    now apply (embedded_weaker false) in Hst as [].
  - assert (Hnone : forall i, may_skip i <> true) by (intros i [? _]%Hskip; lia).
    apply embedded_refl in Hv. revert Hv. generalize v at 2 4. clear - Hpairs Hnone. revert v.
    induction Hpairs as [|i k s t strict ks ss ts others Hst _ IH|i]; intros v v' Hv;
      [apply Hv | | now destruct (Hnone i)].
    now apply (IH (App v s) (App v' t)), (embedded_app Hv), (embedded_weaker _ Hst).
Qed.
