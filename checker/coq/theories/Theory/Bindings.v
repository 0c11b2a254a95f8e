(** * Lists of bindings, inside and outside a λ *)

From Hopump Require Export Substitution Environment.

Lemma In_innermost m l : In m (innermost l) <-> In (0, m) l.
Proof.
  unfold innermost. rewrite in_map_iff. setoid_rewrite filter_In. split; [|now exists (0, m)].
  now intros ([x m'] & <- & Hin & <-%N.eqb_eq).
Qed.

Lemma In_outside x m l : In (x, m) (outside l) <-> In (N.succ x, m) l.
Proof.
  unfold outside. rewrite in_map_iff. setoid_rewrite filter_In. split.
  - intros ([y m'] & [= <- <-] & Hin & Hy%negb_true_iff%N.eqb_neq). now rewrite N.succ_pred.
  - intros Hin. exists (N.succ x, m). cbn. rewrite N.pred_succ, negb_true_iff, N.eqb_neq.
    repeat split; [exact Hin | lia].
Qed.

(** A sum over bindings, split at a λ. *)
Lemma total_bindings (f : N -> N -> N) l :
  total (fun b => f (fst b) (snd b)) l
    = total (f 0) (innermost l) + total (fun b => f (N.succ (fst b)) (snd b)) (outside l).
Proof.
  unfold innermost, outside. induction l as [|[x m] l IH]; [reflexivity|].
  cbn [total filter fst snd].
  destruct (N.eqb_spec x 0) as [->|Hx]; cbn [negb map total fst snd];
    rewrite ?N.succ_pred by exact Hx; lia.
Qed.

Lemma same_pair_true p q : same_pair p q = true <-> p = q.
Proof.
  destruct p, q. unfold same_pair. cbn. rewrite andb_true_iff, !N.eqb_eq. intuition congruence.
Qed.

(** [merge] is a union, whether or not its lists ascend. *)
Lemma In_merge b l : forall m, In b (merge l m) <-> In b l \/ In b m.
Proof.
  induction l as [|p l IHl]; [cbn; tauto|]. induction m as [|q m IHm]; [cbn; tauto|]. cbn [merge].
  destruct (same_pair p q) eqn:Hsame; [|destruct (binding_before p q)].
  - apply same_pair_true in Hsame as <-. specialize (IHl m). cbn [In]. tauto.
  - specialize (IHl (q :: m)). cbn [In] in *. tauto.
  - cbn [In] in *. tauto.
Qed.

Lemma In_merge_all b l all : In l all -> In b l -> In b (merge_all all).
Proof.
  induction all as [|m all IH]; [easy|].
  intros [->|Hl] Hb; apply (In_merge b _ (merge_all all)); auto.
Qed.
