(** * The tree of a term s of order h has at most exp_h(|s|) nodes

    Removing the redexes of the highest order takes a term of size x to one of size at most 2^x. *)

From Hopump Require Export Standardization TermEmbedding.

(** The paper's size of a term: a hole has size 0, and any other node adds 1. *)
Fixpoint extent (t : term) : N :=
  match t with
  | Hole => 0
  | Abs body => 1 + extent body
  | App s u => 1 + extent s + extent u
  | Con _ parts | Choice parts => 1 + sum (map extent parts)
  | Var _ | Nonterminal _ => 1
  end.

Lemma extent_rename t : forall f, extent (rename f t) = extent t.
Proof. induction t using term_induction; intros f; cbn; f_equal; try congruence; structural. Qed.

Lemma extent_plug C u : extent (plug C u) = extent C + holes C * extent u.
Proof.
  induction C as [| | |? l IH|l IH| |] using term_induction; cbn; try lia;
    rewrite !sum_map, total_map, (total_ext _ _ IH), total_add, total_scale; lia.
Qed.

Lemma extent_positive n K t k : ranked n K t k -> 0 < extent t.
Proof. destruct 1; cbn; try lia. discriminate. Qed.

Lemma ranked_order n K t k : ranked n K t k -> order k <= n.
Proof. unfold up_to. induction 1; cbn in *; lia. Qed.

Section Lowering.
  Variable n : N.

  (** [s] reduces to a term of order at most [n] and size at most [most]. *)
  Definition small (K : list sort) (k : sort) (most : N) (s : term) : Prop :=
    exists s', standard s s' /\ ranked n K s' k /\ extent s' <= most.

  (** If its sort is too high, [s] takes arguments until it is not. [M] bounds those and the values
      of its variables, and the result is larger by at most the factor [e]. *)
  Fixpoint lowers (K : list sort) (k : sort) (M e : N) (s : term) : Prop :=
    match k with
    | Arrow from to =>
        if order k <=? n then small K k (M * e) s
        else forall M' u, M <= M' -> small K from M' u -> lowers K to M' e (App s u)
    | Ground => small K k (M * e) s
    end.

  Lemma small_before [K k most most' s s'] :
    small K k most' s' -> reduces s s' -> most' <= most -> small K k most s.
  Proof. intros (u & ? & ? & ?) ? ?. exists u. repeat split; eauto using standard_before. lia. Qed.

  Lemma small_more [K k most most' s] : small K k most' s -> most' <= most -> small K k most s.
  Proof. eauto using small_before, reduces_refl. Qed.

  Lemma lowers_low [K k M e s] : order k <= n -> lowers K k M e s <-> small K k (M * e) s.
  Proof. intros E%N.leb_le. destruct k; cbn [lowers]; now rewrite ?E. Qed.

  Lemma lowers_high [K from to M e s] :
    n < order (Arrow from to) -> lowers K (Arrow from to) M e s <->
    forall M' u, M <= M' -> small K from M' u -> lowers K to M' e (App s u).
  Proof. intros E%N.leb_gt. cbn [lowers]. now rewrite E. Qed.

  Lemma lowers_before [K k] :
    forall [M] x [e] e' s s',
      lowers K k (M * x) e' s' -> reduces s s' -> 0 < x -> x * e' <= e -> lowers K k M e s.
  Proof.
    induction k as [|from _ to IH]; intros M x e e' s s'; cbn [lowers]; [|destruct (_ <=? _)];
      intros H Hs Hx He.
    1, 2: apply (small_before H Hs); nia.
    intros M' u HM Hu. apply (IH _ x _ e' _ (App s' u)); auto using reduces_app.
    apply H; [nia | apply (small_more Hu); nia].
  Qed.

  Lemma small_children [K a] M (ts : list term) f :
    0 < M -> (forall t, In t ts -> 0 < extent t /\ small K Ground (M * 2 ^ extent t) (f t)) ->
    small K Ground (M * 2 ^ total extent ts + 1) (Con a (map f ts)).
  Proof.
    intros HM Hall.
    enough (exists l,
              map f ts = map fst l /\
              (forall c, In c l -> standard (fst c) (snd c) /\ ranked n K (snd c) Ground) /\
              total extent (map snd l) <= M * 2 ^ total extent ts /\ (ts = [] -> l = []) /\
              (ts <> [] -> 0 < total extent ts))
      as (l & -> & Hl & Hsize & _).
    { exists (Con a (map snd l)). split; [apply standard_children, Hl|].
      split; [|cbn; rewrite sum_map; lia].
      constructor. intros ? (c & <- & Hc)%in_map_iff. now apply Hl. }
    induction ts as [|t ts IH]; [exists []; cbn; now repeat split; try lia|].
    destruct IH as (l & E & Hl & Hsize & Hnone & Hsome), (Hall t) as (Ht & u & ? & ? & Hu);
      auto with datatypes.
    exists ((f t, u) :: l). cbn [map total fst snd]. rewrite E, N.pow_add_r.
    split; [reflexivity|]. split; [intros c [<-|Hc]; auto|]. split; [|split; [easy | lia]].
    destruct ts; [rewrite Hnone by reflexivity; cbn; lia|]. specialize (Hsome ltac:(easy)).
    pose proof (N.pow_gt_1 2 (extent t)). pose proof (N.pow_gt_1 2 (total extent (t0 :: ts))).
    enough
      (2 ^ extent t + 2 ^ total extent (t0 :: ts) <= 2 ^ extent t * 2 ^ total extent (t0 :: ts));
      nia.
  Qed.

  (** A term of order n + 1 and size x lowers to order n, and grows by at most the factor 2^x. *)
  Lemma lowering [K t k] :
    ranked (N.succ n) K t k ->
    forall K' f M, 0 < M -> (forall x l, item K x = Some l -> order l <= n /\ small K' l M (f x)) ->
    lowers K' k M (2 ^ extent t) (substitute f t).
  Proof.
    assert (Hpower : forall x, 0 < 2 ^ x) by (intros; now apply N.neq_0_lt_0, N.pow_nonzero).
    induction 1 as [K x k _ Hx|K body k l Horder _ IH|K s u k l Hs IHs Hu IHu|K a ts Hts IH|];
      intros K' f M HM Hf; cbn [extent]; rewrite ?N.pow_add_r, ?N.pow_1_r; [| | | |easy].
    - destruct (Hf _ _ Hx) as [Hlow Hsmall]. apply (lowers_low Hlow), (small_more Hsmall). lia.
    - specialize (Hpower (extent body)). unfold up_to in Horder.
      destruct (N.le_gt_cases (order (Arrow k l)) n) as [Hlow|Hhigh].
      + apply (lowers_low Hlow). specialize (IH (k :: K') (lift f) M HM). cbn [order] in Hlow.
        rewrite lowers_low in IH by lia. destruct IH as (b & ? & ? & ?).
        * intros x k'. bound_or_free x.
          -- intros [= <-]. split; [lia|]. exists (Var 0).
             repeat constructor; unfold up_to; cbn; lia.
          -- intros (? & v & ? & ? & ?)%Hf. split; [assumption|]. exists (rename N.succ v).
             rewrite extent_rename.
             auto using standard_rename, sorted_shift.
        * exists (Abs b). split; [eapply standard_abs; [apply reduces_refl | assumption]|].
          split; [now constructor | cbn [extent]; nia].
      + apply (lowers_high Hhigh). intros M' u HM' Hu.
        apply (lowers_before 1 (2 ^ extent body)) with (2 := reduces_beta _ _ _); [|lia..].
        rewrite N.mul_1_r. apply IH; [lia|]. intros x k'. bound_or_free x.
        * intros [= <-]. split; [cbn in Horder; lia | exact Hu].
        * intros [? Hsmall]%Hf. eauto using small_more.
    - specialize (IHs _ _ _ HM Hf). specialize (IHu _ _ _ HM Hf). cbn [substitute].
      pose proof (Hpower (extent s)). pose proof (Hpower (extent u)). apply ranked_order in Hs.
      rewrite lowers_low in IHu by (cbn in Hs; lia).
      destruct (N.le_gt_cases (order (Arrow k l)) n) as [Hlow|Hhigh].
      + rewrite lowers_low in IHs |- * by (cbn in *; lia).
        destruct IHs as (s' & ? & ? & ?), IHu as (u' & ? & ? & ?). exists (App s' u').
        split; [eauto using standard_app, reduces_refl|].
        split; [eauto using sorted|]. cbn [extent].
        apply extent_positive in Hu. pose proof (N.pow_gt_1 2 (extent u)).
        enough (1 + 2 ^ extent s + 2 ^ extent u <= 2 * 2 ^ extent s * 2 ^ extent u); nia.
      + rewrite (lowers_high Hhigh) in IHs.
        apply (lowers_before (2 ^ extent u) (2 ^ extent s)) with (2 := reduces_refl _); [|nia..].
        apply IHs; [nia | exact IHu].
    - cbn [lowers substitute]. rewrite sum_map. specialize (Hpower (total extent ts)).
      eapply small_more; [apply (small_children M); [exact HM|] | nia].
      intros t Ht. split; [eauto using extent_positive | exact (IH t Ht _ _ _ HM Hf)].
  Qed.
End Lowering.

(** A term of order 0 is its own tree. *)
Lemma flat_size t : forall p, ranked 0 [] t Ground -> t ⇓ p -> size p <= extent t.
Proof.
  intros p Ht. revert p. remember [] as K eqn:EK. remember Ground as k eqn:Ek in Ht.
  induction Ht as [| |? ? ? ? ? Hs%ranked_order|K a ts _ IH|]; subst; try easy; [cbn in Hs; lia|].
  intros p.
  intros (ps & -> & Hps)%evaluates_children. rewrite size_node. cbn [extent]. rewrite sum_map.
  apply N.add_le_mono_l.
  assert (Hall : Forall2 (fun t p => size p <= extent t) ts ps)
    by (apply (pairs_weaken _ Hps); auto).
  now apply (pairs_total _ (pairs_flip _ Hall)).
Qed.

(** The bound for one term. *)
Theorem size_bound [n] :
  forall [t p], ranked n [] t Ground -> t ⇓ p -> size p <= tower n (extent t).
Proof.
  induction n as [|n IH] using N.peano_ind; [exact flat_size|]. intros t p Ht Hp.
  destruct (lowering n Ht [] Var 1) as (u & Hstandard & Hu & Hsize); [easy..|].
  rewrite substitute_Var in Hstandard. destruct (normalises Hu) as [q Hq].
  rewrite (evaluates_once Hp (standard_tree Hq Hstandard)), tower_succ.
  apply (N.le_trans _ _ _ (IH _ _ Hu Hq)), tower_le. lia.
Qed.

(** The bound for C[D^m[t]]. *)
Corollary pumped_size [n h x m p] :
  sorted_triple n h x -> pumped_of x m ⇓ p ->
  size p <= tower n (extent (for_c x) + extent (for_d x) * m + extent (for_t x)).
Proof.
  intros Hx Hp. apply (N.le_trans _ _ _ (size_bound (pumped_ranked _ Hx) Hp)), tower_le.
  destruct (their_holes Hx) as (Ec & Ed & _). unfold pumped_of, pumped.
  rewrite extent_plug, Ec. clear Hp.
  induction m as [|m IH] using N.peano_ind; [cbn; lia|]. rewrite N.iter_succ, extent_plug, Ed. lia.
Qed.
