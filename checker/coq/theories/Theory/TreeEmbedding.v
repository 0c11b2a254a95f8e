(** * Homeomorphic embedding of trees, and their sizes *)

From Hopump Require Export Substitution.

Lemma size_node a ps : size (Node a ps) = 1 + total size ps.
Proof. cbn. now rewrite sum_map. Qed.

#[global] Arguments size : simpl never.

(** Induction on embeddings, with a hypothesis for each pair of children. *)
Lemma embeds_induction (P : tree -> tree -> Prop) :
  (forall a ps qs, Forall2 (fun p q => embeds p q /\ P p q) ps qs -> P (Node a ps) (Node a qs)) ->
  (forall p a q qs, In q qs -> embeds p q -> P p q -> P p (Node a qs)) ->
  forall p q, embeds p q -> P p q.
Proof.
  intros Hsame Hunder p q. revert p. induction q as [a qs IH] using tree_induction.
  inversion 1 as [? ps ? Hps|]; subst.
  - apply Hsame, (pairs_weaken _ Hps). auto.
  - eauto.
Qed.

Lemma embeds_refl p : embeds p p.
Proof. induction p using tree_induction. now apply same_root, pairs_same. Qed.

Lemma embeds_trans p q r : embeds p q -> embeds q r -> embeds p r.
Proof.
  intros Hpq Hqr. revert p Hpq.
  induction Hqr as [a qs rs Hall|] using embeds_induction; [|eauto using under_root].
  inversion 1 as [? ps ? Hps|? ? q ? Hq Hp]; subst.
  - apply same_root, (pairs_through _ (pairs_flip _ Hps) Hall). intros ? ? ? _ ? [_ ?]. auto.
  - destruct (pairs_left _ Hall Hq) as (r & Hr & _ & IH). eauto using under_root.
Qed.

Lemma child_is_smaller a q qs : In q qs -> size q < size (Node a qs).
Proof. intros Hq%(le_total size). rewrite size_node. lia. Qed.

(** A tree embeds only in itself and in larger trees. *)
Lemma embeds_size [p q] : embeds p q -> p = q \/ size p < size q.
Proof.
  induction 1 as [a ps qs Hall|p a q qs Hq%(child_is_smaller a) _ [->|]] using embeds_induction;
    [|lia..].
  rewrite !size_node. enough (ps = qs \/ total size ps < total size qs) as [->|]; [auto | lia|].
  induction Hall as [|p q ps qs [_ [->|]] _ [->|]]; cbn; auto; lia.
Qed.

Lemma embeds_no_larger p q : embeds p q -> size p <= size q.
Proof. intros [->|]%embeds_size; lia. Qed.

(** p ≼ q, and if [strict] then p ≺ q. *)
Definition precedes (strict : bool) (p q : tree) : Prop :=
  embeds p q /\ (strict = true -> size p < size q).

Lemma precedes_strictly p q : precedes true p q -> strictly_embeds p q.
Proof. intros [Hembeds Hless]. split; [exact Hembeds|]. intros Hback%embeds_no_larger. lia. Qed.

Lemma precedes_trans [strict p q r] : precedes strict p q -> embeds q r -> precedes strict p r.
Proof.
  intros [Hpq Hless] Hqr. split; [eauto using embeds_trans|]. intros Hstrict%Hless.
  apply embeds_no_larger in Hqr. lia.
Qed.

(** ** Progressions *)

(** The trees at j, j + k, j + 2k, ... each precede the next. *)
Definition ascends (strict : bool) (T : N -> tree) (j k : N) : Prop :=
  forall i, precedes strict (T (j + i * k)) (T (j + i * k + k)).

(** A chain holds from any later start on its progression, and for any multiple of its period. *)
Lemma ascends_further strict T j k later times :
  ascends strict T j k -> 0 < times -> ascends strict T (j + later * k) (times * k).
Proof.
  intros Hchain Hpositive i. replace (_ + i * _) with (j + (later + i * times) * k) by lia.
  generalize (later + i * times) as m. intros m.
  destruct (zero_or_succ times) as [|[more ->]]; [lia|]. clear Hpositive.
  induction more as [|more IH] using N.peano_ind; [now rewrite N.mul_1_l|].
  apply (precedes_trans IH). destruct (Hchain (m + N.succ more)) as [Hnext _].
  now replace (j + m * k + N.succ more * k) with (j + (m + N.succ more) * k) by lia;
    replace (j + m * k + _) with (j + (m + N.succ more) * k + k) by lia.
Qed.

(** ** Towers *)

Lemma tower_succ h x : tower (N.succ h) x = tower h (2 ^ x).
Proof.
  unfold tower. induction h as [|h IH] using N.peano_ind; [reflexivity|].
  now rewrite N.iter_succ, IH, N.iter_succ.
Qed.

Lemma tower_lt h x y : x < y -> tower h x < tower h y.
Proof.
  unfold tower. intros Hless. induction h as [|h IH] using N.peano_ind; [exact Hless|].
  rewrite !N.iter_succ.
  now apply N.pow_lt_mono_r.
Qed.

Lemma tower_le h x y : x <= y -> tower h x <= tower h y.
Proof. intros [Hless%(tower_lt h)| ->]%N.le_lteq; lia. Qed.

Lemma tower_add h x y : tower h x + y <= tower h (x + y).
Proof.
  induction y as [|y IH] using N.peano_ind; [now rewrite !N.add_0_r|].
  pose proof (tower_lt h (x + y) (x + N.succ y)).
  lia.
Qed.
