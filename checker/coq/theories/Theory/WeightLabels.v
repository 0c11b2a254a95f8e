(** * What the comparisons and sums of labels mean *)

From Hopump Require Export TermFamilies Certificate Weights.

(** The value of c·α + d. *)
Definition evaluate (α : N) (p : N * N) : N := fst p * α + snd p.

Lemma affine_sum_sound [f : bound_label -> N] α l :
  forall p,
    (forall w q, affine w = Some q -> f w = evaluate α q) -> affine_sum l = Some p ->
    total f l = evaluate α p.
Proof.
  induction l as [|w l IH]; cbn; intros p Hf; [now intros [= <-]|].
  destruct (affine w) as [[c d]|] eqn:Hw, (affine_sum l) as [[e g]|]; try easy. intros [= <-].
  rewrite (Hf _ _ Hw), (IH _ Hf eq_refl). unfold evaluate. cbn. lia.
Qed.

Lemma affine_of_pair p : affine (label_of_pair p) = Some p.
Proof. destruct p as [c d]. unfold label_of_pair. cbn. now destruct (N.eqb_spec c 0) as [->|]. Qed.

Lemma line_at_cases c d w :
  line_at c d w = WFin \/
  exists e f, affine w = Some (e, f) /\ affine (line_at c d w) = Some (c * e, c * f + d).
Proof.
  unfold line_at. destruct (affine w) as [[e f]|]; [destruct (past_64_bits _)|]; auto.
  right. exists e, f. now rewrite affine_of_pair.
Qed.

(** ** Lower bounds *)

(** The weight that a label promises as a lower bound. *)
Definition least_weight (α : N) (w : bound_label) : N :=
  match affine w with Some p => evaluate α p | None => 0 end.

Lemma least_weight_affine α [w p] : affine w = Some p -> least_weight α w = evaluate α p.
Proof. unfold least_weight. now intros ->. Qed.

Lemma implies_lower α [known claimed] :
  implies Lower known claimed = true -> least_weight α claimed <= least_weight α known.
Proof. destruct known, claimed; cbn; unfold evaluate; cbn; intros E; read_tests; try easy; nia. Qed.

Lemma sum_at_least_sound α l w :
  sum_at_least l w = true -> least_weight α w <= total (least_weight α) l.
Proof.
  unfold sum_at_least. destruct (affine_sum l) as [p|] eqn:Hsum; [|easy].
  intros [Hle%(implies_lower α) _]%andb_prop.
  now rewrite (affine_sum_sound α _ _ (least_weight_affine α) Hsum),
    <- (least_weight_affine _ (affine_of_pair p)).
Qed.

(** ** Upper bounds *)

Section Upper.
  Context `{model}.

  (** The limit that a label sets, where [K] stands for fin. *)
  Definition limit (b : N -> opaque) (α K : N) (w : bound_label) : option N :=
    match w with
    | WNone => None
    | WNumber n | WLine _ n => Some n
    | WOpaque i => Some (amount (b i))
    | WFin => Some K
    | WAffine c d => Some (c * α + d)
    end.

  (** The limit as a summand, in which none counts as 0. *)
  Definition most_weight b α K w : N := match limit b α K w with Some n => n | None => 0 end.

  Lemma limit_affine [b α K w p] : affine w = Some p -> limit b α K w = Some (evaluate α p).
  Proof. destruct w; try easy; now intros [= <-]. Qed.

  Lemma limit_below_fin v : eventually (fun K => limit_below v (Some K)).
  Proof. exists (match v with Some n => n | None => 0 end). intros K HK n ->. eauto. Qed.

  (** The order of labels is true of their limits, for a large set of βs. *)
  Lemma label_below_sound [v w] :
    label_below v w = true ->
    large
      (fun b => forall α K, eventually (fun K' => limit_below (limit b α K v) (limit b α K' w))).
  Proof.
    intros E. destruct w as [|m|j| |e f|e f].
    4: { apply large_always. intros. apply limit_below_fin. }
    3: { assert (Hlarge :
             large (fun b => forall α K, limit_below (limit b α K v) (Some (amount (b j))))).
         { destruct v as [|n|i| | |]; try easy; [now apply large_always | |].
           - apply (large_map (large_amount j (fun _ => n) ltac:(easy))). intros.
             now apply limit_below_some.
           - apply (large_map (large_ascending i j (proj1 (N.leb_le _ _) E))). intros b [Hle _] α K.
             now apply limit_below_some. }
         apply (large_map Hlarge). intros b Hb α K. now apply eventually_always. }
    all: apply large_always; intros b α K; apply eventually_always; intros K';
      destruct v; cbn in *; try easy; read_tests; apply limit_below_some; nia.
  Qed.

  (** So are the sums that the checker accepts. *)
  Lemma sum_at_most_sound l w :
    sum_at_most l w = true ->
    large (fun b =>
      forall α K,
        eventually (fun K' => limit_below (Some (total (most_weight b α K) l)) (limit b α K' w))).
  Proof.
    unfold sum_at_most. set (rest := filter adds_something l).
    assert (Hrest : forall b α K, total (most_weight b α K) l = total (most_weight b α K) rest).
    { intros b α K. subst rest. induction l as [|[|[|]| | | |] l IH]; cbn; now rewrite ?IH. }
    assert (Haffine :
        match affine_sum rest with Some p => label_below (label_of_pair p) w | None => false end
          = true ->
        large (fun b =>
          forall α K,
            eventually
              (fun K' => limit_below (Some (total (most_weight b α K) l)) (limit b α K' w)))).
    { destruct (affine_sum rest) as [p|] eqn:Hsum; [|easy]. intros Hle%label_below_sound.
      apply (large_map Hle).
      intros b Hb α K. specialize (Hb α K). rewrite (limit_affine (affine_of_pair p)) in Hb.
      rewrite Hrest, (affine_sum_sound α _ _ ) with (2 := Hsum); [exact Hb|].
      intros v q E. unfold most_weight. now rewrite (limit_affine E). }
    destruct w as [| |i| | |]; try exact Haffine; clear Haffine;
      [|intros _; apply large_always; intros; apply limit_below_fin].
    intros [Hsingle|Hearlier]%orb_prop.
    - destruct rest as [|v [|]]; cbn in Hsingle; try easy; destruct (label_below v _) eqn:Hle;
        try easy.
      apply (large_map (label_below_sound Hle)). intros b Hb α K. apply (eventually_map (Hb α K)).
      intros K' Hlimit. rewrite Hrest. cbn [total]. rewrite N.add_0_r. unfold most_weight.
      destruct (limit b α K v); [exact Hlimit | apply limit_below_some; lia].
    - rewrite every_true in Hearlier.
      assert (Hsame :
          forall b c α K,
            agree i b c -> total (most_weight b 0 0) rest = total (most_weight c α K) rest).
      { intros b c α K Hagree. apply total_ext. intros [| |j| | |] Hj%Hearlier; try easy.
        read_tests. cbn.
          now rewrite Hagree. }
      apply (large_map (large_amount i (fun b => total (most_weight b 0 0) rest)
                          (fun b c => Hsame b c 0 0))).
      intros b Hle α K. apply eventually_always. intros K'. apply limit_below_some.
      now rewrite Hrest, <- (Hsame b b).
  Qed.

  (** ** Ground types as sets of families *)

  (** The family has the ground type (q, w). *)
  Definition within b α (q : state) (w : bound_label) (T : family) : Prop :=
    eventually (fun K => observed q (limit b α K w) T).

  Lemma within_stable b α q w : stable (within b α q w).
  Proof.
    intros T U HU Hcovered. apply (eventually_map HU). intros K HK.
    now apply (observed_stable _ _ T U).
  Qed.

  Lemma within_affine [b α q] w [p T] :
    affine w = Some p -> within b α q w T <-> observed q (Some (evaluate α p)) T.
  Proof.
    intros E. split; [intros [K HK]%eventually_once | intros HT; apply eventually_always; intros K];
      now rewrite (limit_affine E) in *.
  Qed.

  Lemma within_fin b α q T : within b α q WFin T <-> exists most, observed q (Some most) T.
  Proof.
    split; [apply eventually_once|]. intros [most HT]. exists most. intros K HK.
    now apply (observed_more HT), limit_below_some.
  Qed.

  Lemma within_bounded b α q w T : within b α q w T -> exists most, observed q (Some most) T.
  Proof.
    intros [K HK]%eventually_once.
    destruct (eventually_once _ (limit_below_fin (limit b α K w))) as [most Hle].
    eauto using observed_more.
  Qed.

  Lemma within_unions b α q w : is_fin w = false -> has_unions (within b α q w).
  Proof.
    intros Hw T Hparts. apply eventually_always. intros K. apply observed_unions.
    intros t j (U & [K' HU]%eventually_once & Ht)%Hparts. exists U. now destruct w.
  Qed.

  Lemma within_below [v w] :
    label_below v w = true -> large (fun b => forall α q T, within b α q v T -> within b α q w T).
  Proof.
    intros Hle%label_below_sound. apply (large_map Hle). intros b Hb α q T [K HT]%eventually_once.
    apply (eventually_map (Hb α K)). intros K'. now apply observed_more.
  Qed.
End Upper.
