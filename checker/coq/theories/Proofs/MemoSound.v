(** * A memoised recursion gives right answers if each of its steps does *)

From Hopump Require Export ProgramSound Memo.

Section Tasks.
  Context `{final} {V : Type} (solves : N * N -> V -> Prop).

  (** If each answer that it gets solves its problem, the task ends in [Q]. *)
  Fixpoint ensures {A} (t : task V A) (Q : A -> Prop) : Prop :=
    match t with
    | Answer a => Q a
    | Ask problem k => forall v, solves problem v -> ensures (k v) Q
    | Perform m k => forall b, yields m b -> ensures (k b) Q
    end.

  Lemma ensures_ask_all {A} problems (Q : A -> Prop) :
    forall k,
      (forall vs, Forall2 solves problems vs -> ensures (k vs) Q) -> ensures (ask_all problems k) Q.
  Proof. induction problems as [|p problems IH]; cbn; auto. Qed.

  (** Each answer in the memo solves its problem. *)
  Definition right_memo (memo : grid V) : Prop :=
    forall problem v, lookup_pair memo problem = Some v -> solves problem v.

  Lemma right_no_entries : right_memo no_entries.
  Proof. intros problem v. unfold lookup_pair. now rewrite lookup_or_nothing, lookup_nothing. Qed.

  Lemma right_insert memo problem v :
    right_memo memo -> solves problem v -> right_memo (insert_pair memo problem v).
  Proof.
    destruct problem as [i j]. intros Hmemo Hv [i' j'] w. specialize (Hmemo (i', j') w).
    unfold lookup_pair, insert_pair in *. cbn [fst snd] in *. rewrite lookup_or_insert.
    destruct (N.eqb_spec i i') as [<-|]; [|exact Hmemo]. rewrite lookup_insert.
    destruct (N.eqb_spec j j') as [<-|]; [now intros [= <-] | exact Hmemo].
  Qed.

  (** From a right memo, a solver gives a right answer and a right memo. *)
  Definition right_solver (input : N * N * grid V) (output : V * grid V) : Prop :=
    right_memo (snd input) -> solves (fst input) (fst output) /\ right_memo (snd output).

  Lemma perform_sound {A} [solve] [t : task V A] [Q] :
    (forall input output, yields (solve input) output -> right_solver input output) ->
    ensures t Q ->
    forall [memo r],
      right_memo memo -> yields (perform solve t memo) r -> Q (fst r) /\ right_memo (snd r).
  Proof.
    intros Hsolve. induction t as [a|problem k IH|B m k IH]; cbn; intros Ht memo r Hmemo.
    - now returned.
    - line answer Hanswer%Hsolve. destruct (Hanswer Hmemo). apply IH; auto.
    - line b Hb. apply IH; auto.
  Qed.

  Variable method : N * N -> task V V.
  Hypothesis method_right : forall problem, ensures (method problem) (solves problem).

  Lemma solver_sound input output :
    yields (solver method input) output -> right_solver input output.
  Proof.
    apply recurse_induction. clear input output. intros solve IH [problem memo] output.
    destruct (lookup_pair memo problem) eqn:Hknown.
    - returned. intros Hmemo. split; [now apply Hmemo | exact Hmemo].
    - line r Hr. returned. intros Hmemo.
      destruct (perform_sound IH (method_right problem) Hmemo Hr). cbn. auto using right_insert.
  Qed.

  Lemma prepare_more_sound [problems before after] :
    right_memo before -> yields (prepare_more method problems before) after -> right_memo after.
  Proof.
    apply fold_invariant. intros memo problem ? _ Hmemo. line r Hr%solver_sound.
    returned. now apply Hr.
  Qed.

  Lemma prepare_sound problems memo : yields (prepare method problems) memo -> right_memo memo.
  Proof. apply prepare_more_sound, right_no_entries. Qed.

  Lemma finish_sound {A} [memo] [t : task V A] (Q : A -> Prop) [a] :
    right_memo memo -> ensures t Q -> yields (finish method memo t) a -> Q a.
  Proof.
    intros Hmemo Ht. line r Hr. returned. now apply (perform_sound solver_sound Ht Hmemo Hr).
  Qed.

  Lemma recall_sound [memo problem v] :
    right_memo memo -> yields (finish method memo (Ask problem Answer)) v -> solves problem v.
  Proof. intros Hmemo. apply (finish_sound _ Hmemo). now cbn. Qed.

  (** The answer that [solve] gives solves its problem. *)
  Lemma solve_sound problem v : yields (solve method problem) v -> solves problem v.
  Proof. apply recall_sound, right_no_entries. Qed.
End Tasks.

Arguments prepare_more_sound {_ V} [solves method] _ [problems before after].
Arguments recall_sound {_ V} [solves method] _ [memo problem v].
