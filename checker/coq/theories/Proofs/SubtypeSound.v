(** * The checker's table of mentions and its comparisons of types are right *)

From Hopump Require Export MemoSound Subtyping.

Section Comparing.
  Context `{final} (T : typing bound_label) (s : side).

  (** The table describes each type. *)
  Lemma all_mentions_sound [d M] :
    yields (all_mentions T d) M -> forall type, describes T type (mentioned M type).
  Proof.
    intros HM type. unfold mentioned, lookup_or. destruct (lookup M type) eqn:E; [|constructor].
    revert HM type m E.
    apply (tabulate_all (describes T)). intros done type _ m Hdone. unfold mentions_of.
    pose proof (describes_ground T type) as Hground.
    destruct (shape_of T type) eqn:Hshape; try (returned; now apply Hground).
    line last Hlast%entry_some%Hdone. line inner Hinner%collect_pairs. returned.
    apply (describes_arrow Hshape); [|exact Hlast].
    apply (pairs_weaken _ Hinner). now intros ? ? _ _ E%entry_some%Hdone.
  Qed.

  Variable M : table mentions.
  Hypothesis HM : forall type, describes T type (mentioned M type).

  (** A right answer to a comparison: if it is [true], the first type lies below the second. *)
  Definition compared (problem : N * N) (holds : bool) : Prop :=
    holds = true -> below T s (fst problem) (snd problem).

  Lemma needs_met_sound gives rest (Q : Prop) needs :
    ((forall need, In need needs -> exists given, In given gives /\ below T s given need) ->
     ensures compared (rest tt) (fun holds => holds = true -> Q)) ->
    ensures compared (needs_met needs gives rest) (fun holds => holds = true -> Q).
  Proof.
    induction needs as [|need needs IH]; intros Hrest; [now apply Hrest|].
    assert (Hmet : forall given, In given gives -> below T s given need ->
                   ensures compared (needs_met needs gives rest) (fun holds => holds = true -> Q)).
    { intros given Hin Hbelow. apply IH. intros Hothers. apply Hrest. intros n [<-|Hn]; eauto. }
    cbn [needs_met].
    destruct (among need gives) eqn:E; [apply (Hmet need); [now read_tests | constructor]|].
    clear - Hmet. revert Hmet. generalize (needs_met needs gives rest) as next. intros next.
    induction gives as [|given gives IH]; cbn; intros Hmet; [easy|]. intros [|] Hcompared; eauto.
  Qed.

  (** [subtype] answers rightly if the comparisons that it asks for do. *)
  Lemma subtype_right problem : ensures compared (subtype s T M problem) (compared problem).
  Proof.
    destruct problem as [low high]. unfold subtype, compared at 2. cbn [fst snd].
    destruct (negb _); [easy|].
    assert (Hupper : is_upper_side s = true -> s = Upper) by now destruct s.
    destruct (shape_of T low) as [|needs r|] eqn:Hlow, (shape_of T high) as [|gives r'|] eqn:Hhigh.
    5: { apply needs_met_sound. intros Hneeds holds Hresult E. eapply below_arrow; eauto. }
    1, 3, 6, 8: intros E; read_tests; apply below_ground; now rewrite ?Hlow, ?Hhigh.
    2, 3: destruct (label_of T high) eqn:Hlabel; try easy; intros E; read_tests; subst needs;
      eapply below_flat; eauto using same_shape_true; now rewrite Hhigh.
    all: destruct (label_of T low) eqn:Hlabel; try easy;
      [ intros [Hs Htame]%andb_prop; eapply below_tame; eauto; now rewrite ?Hlow, ?Hhigh
      | intros [Hr (m & Hm & [Hplain Himplies]%andb_prop)%some_true]%andb_prop;
        eapply below_instance; eauto using same_shape_true; now rewrite Hlow ].
  Qed.

  Lemma is_early_sound i type : is_early M i type = true -> early T i type.
  Proof. unfold is_early. intros E. read_tests. now exists (mentioned M type). Qed.

  (** If [reads_as] gives [true], the relation [reads] holds. *)
  Lemma reads_as_sound [i k] :
    forall [known read] [Q : Prop],
      (reads T s i k known read -> Q) ->
      ensures compared (reads_as T M i k known read) (fun holds => holds = true -> Q).
  Proof.
    assert (Hend :
        forall k known read,
          shape_of T read = Plain ->
          match label_of T read with WOpaque j => i =? j | _ => false end
          && only_tame (mentioned M known) = true ->
          reads T s i k known read).
    { intros l known read Hread E. destruct (label_of T read) eqn:Hlabel; try easy.
      read_tests. subst.
        eapply reads_end; eauto. }
    induction k as [|k _ l IH]; intros known read Q HQ; cbn [reads_as];
      destruct (shape_of T read) as [|gives r'|] eqn:Hread; try (cbn; now auto);
      destruct (shape_of T known) as [|needs r|] eqn:Hknown; try easy.
    destruct (every _ gives) eqn:Hearly; [|easy]. rewrite every_true in Hearly.
    apply needs_met_sound. intros Hneeds. apply IH. intros Hrest. apply HQ.
    eapply reads_arrow; eauto using is_early_sound.
  Qed.
End Comparing.

Arguments subtype_right {_} [T] s [M].
Arguments reads_as_sound {_} [T s M] _ [i k known read Q].
