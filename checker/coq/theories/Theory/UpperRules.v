(** * The lemma of docs/proofs/finite.md: what one step of an upper bound shows

    Fix the group that is being proved. A step's claim holds for a large set of βs, under each
    valuation of its variables, and for as many rewriting steps as the group's own entries hold. *)

From Hopump Require Export UpperTypes Bound.

(** The second derivation rests on at least as much as the first. *)
Definition rests_within (u v : uses) : Prop :=
  cited u <= cited v /\ cited_whole u <= cited_whole v /\ latest u <= latest v /\
  unbounded u <= unbounded v /\ varying u <= varying v.

Lemma within_joint [ps route] [p : Derivation.judged uses] :
  In p ps -> rests_within (Derivation.result p) (joint ps route).
Proof.
  intros Hp. unfold rests_within, joint. cbn [cited cited_whole latest unbounded varying].
  repeat split; exact (le_greatest (fun p : Derivation.judged uses => _ (Derivation.result p)) Hp).
Qed.

Section Rules.
  Context `{model} (T : typing bound_label) {has_tame : bool} (width : N -> N).
  Local Notation has := (has T).
  Local Notation gives := (gives (shape_of T)).

  (** The group, and the hypothesis that its entries hold for the steps in a set. *)
  Variables (own : N) (hypothesis : (nat -> Prop) -> (N -> opaque) -> Prop).

  (** The λ of [x] is plain. *)
  Definition is_plain (Γ : context) (x : N) : Prop := around width Γ x = 0.

  (** The variables of plain λs get their values before any β is chosen. *)
  Definition fixes (Γ : context) (r : N -> family) : Prop :=
    forall x k m, gives Γ x k m -> is_plain Γ x -> forall b α, has b α k m (r x).

  (** The types at which a derivation may have used a variable. *)
  Definition may_use (u : uses) (x : N) (k : sort) (m : N) : Prop :=
    (varying u <= x -> fixed_by T (latest u) k m) /\ (unbounded u <= x -> joins T k m).

  (** The family [U] has each type at which [x] may have been used, unless its λ is plain. *)
  Definition fits_variable (Γ : context) (u : uses) b α (x : N) (U : family) : Prop :=
    forall k m, gives Γ x k m -> ~ is_plain Γ x -> may_use u x k m -> has b α k m U.

  (** The valuation [r] and the steps [J] meet what the derivation assumes, at the βs [b]. *)
  Record setting_for (Γ : context) (u : uses) (first : N -> family) b α (J : nat -> Prop)
      (r : N -> family) : Prop := {
    steps_downward : downward J;
    values_down : forall x, down (r x);
    values_within : forall x, r x ⊆ first x;
    values_fit : forall x, fits_variable Γ u b α x (r x);
    own_group : own < cited u -> large (hypothesis J) /\ hypothesis J b }.

  (** [P] holds whenever a derivation that rests on [u] may be relied on. *)
  Definition whenever (Γ : context) (u : uses)
      (P : (N -> opaque) -> N -> (nat -> Prop) -> (N -> family) -> Prop) : Prop :=
    cited u <= N.succ own -> cited_whole u <= own -> forall first, fixes Γ first ->
    large (fun b => forall α J r, setting_for Γ u first b α J r -> P b α J r).

  (** The meaning of a step: the instances of its term have its type. *)
  Definition valid (Γ : context) (t : term) (k : sort) (type : N) (u : uses) : Prop :=
    whenever Γ u (fun b α J r => has b α k type (instances r J t)).

  Lemma whenever_more [Γ u v P] : whenever Γ u P -> rests_within u v -> whenever Γ v P.
  Proof.
    intros HP (? & ? & Hlatest & ? & ?) Hcited Hwhole first Hfirst.
    apply (large_map (HP ltac:(lia) ltac:(lia) _ Hfirst)).
    intros b Hb α J r [HJ Hdown Hwithin Hfit Hown]. apply Hb.
    split; auto; [|intros; apply Hown; lia].
    intros x k m Hgives Hopen [Hfixed Hjoins]. apply Hfit; auto.
    split; intros Hx; [apply (fixed_by_more _ (latest u)); [apply Hfixed|] | apply Hjoins]; lia.
  Qed.

  (** A consequence at each single b of a large set. *)
  Lemma whenever_map [Γ u] [P Q : _ -> _ -> _ -> _ -> Prop] :
    whenever Γ u P ->
    large (fun b => forall α J r, downward J -> (forall x, down (r x)) -> P b α J r -> Q b α J r) ->
    whenever Γ u Q.
  Proof.
    intros HP HQ Hcited Hwhole first Hfirst. apply (large_map2 _ (HP Hcited Hwhole _ Hfirst) HQ).
    intros b Hb Hfollows α J r Hsetting. apply Hfollows; [apply Hsetting.. | auto].
  Qed.

  Lemma whenever_always Γ u (P : _ -> _ -> _ -> _ -> Prop) :
    (forall b α J r, P b α J r) -> whenever Γ u P.
  Proof. intros HP _ _ first _. now apply large_always. Qed.

  Lemma whenever_both [Γ u] [P Q R : _ -> _ -> _ -> _ -> Prop] :
    whenever Γ u P -> whenever Γ u Q -> (forall b α J r, P b α J r -> Q b α J r -> R b α J r) ->
    whenever Γ u R.
  Proof.
    intros HP HQ HR Hcited Hwhole first Hfirst.
    apply (large_map2 _ (HP Hcited Hwhole _ Hfirst) (HQ Hcited Hwhole _ Hfirst)). auto.
  Qed.

  Lemma whenever_each {A} [Γ u] (l : list A) P :
    (forall x, In x l -> whenever Γ u (P x)) ->
    whenever Γ u (fun b α J r => forall x, In x l -> P x b α J r).
  Proof.
    induction l as [|x l IH]; cbn; intros Hall; [now apply whenever_always|].
    apply (whenever_both (Hall x (or_introl eq_refl)) (IH ltac:(auto))).
    intros b α J r Hx Hl y [<-|Hy]; auto.
  Qed.

  Lemma whenever_pairs {A B} [Γ u] (l : list A) (m : list B) P :
    Forall2 (fun x y => whenever Γ u (P x y)) l m ->
    whenever Γ u (fun b α J r => Forall2 (fun x y => P x y b α J r) l m).
  Proof.
  induction 1 as [|x y l m Hxy _ IH];
    [now apply whenever_always | apply (whenever_both Hxy IH); auto].
    Qed.

  Lemma fixes_nothing r : fixes [] r.
  Proof. now intros x k m Hgives%gives_nothing. Qed.

  (** A closed step holds under any valuation. *)
  Lemma valid_closed [t k type u] :
    valid [] t k type u -> cited u <= N.succ own -> cited_whole u <= own ->
    large (fun b =>
      forall α J,
        downward J -> (own < cited u -> large (hypothesis J) /\ hypothesis J b) ->
        has b α k type (instances anything J t)).
  Proof.
    intros Hvalid Hcited Hwhole.
    apply (large_map (Hvalid Hcited Hwhole _ (fixes_nothing anything))).
    intros b Hb α J HJ Hown. apply Hb. split; try easy. now intros x l m Hgives%gives_nothing.
  Qed.

  Lemma valid_anywhere Γ t k type u : valid [] t k type u -> valid Γ t k type u.
  Proof.
    intros Hvalid Hcited Hwhole first _. apply (large_map (valid_closed Hvalid Hcited Hwhole)).
    intros b Hb α J r [HJ _ _ _ Hown]. now apply (has_subset _ (Hb α J HJ Hown)), instances_more.
  Qed.

  (** In a plain scope all variables are fixed first, so only the groups that a step cites
      matter. *)
  Lemma valid_in_plain_scope Γ t k type u v :
    full_width width Γ = 0 -> cited u = cited v -> cited_whole u = cited_whole v ->
    valid Γ t k type u -> valid Γ t k type v.
  Proof.
    unfold valid, whenever. intros Hplain Ecited <- Hvalid Hcited Hwhole first Hfirst.
    rewrite <- Ecited in Hcited.
    apply (large_map (Hvalid Hcited Hwhole _ Hfirst)). intros b Hb α J r []. apply Hb.
    split; rewrite ?Ecited; auto.
    intros x l m _ []. pose proof (inside_around width Γ x). unfold is_plain. lia.
  Qed.

  (** Var. *)
  Lemma valid_var Γ x k m u :
    gives Γ x k m -> (~ is_plain Γ x -> may_use u x k m) -> valid Γ (Var x) k m u.
  Proof.
    intros Hgives Huse _ _ first Hfirst. apply large_always. intros b α J r [_ _ Hwithin Hfit _].
    apply has_subset with (r x); [|now intros s j (_ & f & -> & Hf); apply Hf].
    destruct (N.eq_dec (around width Γ x) 0) as [Hplain|Hopen]; [|now apply Hfit; auto].
    exact (has_subset _ (Hfirst _ _ _ Hgives Hplain b α) (Hwithin x)).
  Qed.

  (** App. *)
  Lemma valid_app [Γ s t k l f ms r u] :
    shape_of T f = Function ms r -> valid Γ s (Arrow k l) f u ->
    (forall m, In m ms -> valid Γ t k m u) -> valid Γ (App s t) l r u.
  Proof.
    intros Hshape Hs Ht%whenever_each.
    eapply whenever_map; [exact (whenever_both Hs Ht (fun b α J r => @conj _ _))|].
    apply large_always. intros b α J values HJ Hdown [Hfunction Hargument].
    rewrite (has_function _ Hshape) in Hfunction.
    apply (has_subset _ (Hfunction _ (instances_down HJ Hdown) Hargument)).
    intros ? j (Hj & g & -> & Hg). exists (substitute g s), (substitute g t). repeat split; eauto.
  Qed.

  Section Abstraction.
    Variables (Γ : context) (body : term) (k l : sort) (type : N) (ms : list N) (result : N)
      (u : uses).
    Hypotheses (Hshape : shape_of T type = Function ms result)
      (Hbody : valid ((type, k) :: Γ) body l result u).
    Let outer :=
      Build_uses (cited u) (cited_whole u) (latest u) (N.pred (unbounded u))
        (N.pred (varying u)) [].

    Lemma has_abs b α J r :
      downward J -> (forall x, down (r x)) ->
      (forall U,
         down U -> (forall m, In m ms -> has b α k m U) ->
         has b α l result (instances (prepend U r) J body)) ->
      has b α (Arrow k l) type (instances r J (Abs body)).
    Proof.
      intros HJ Hdown Hinstances. rewrite (has_function _ Hshape). intros U HU Hms.
      apply has_stable with (1 := Hinstances U HU Hms). now apply beta_covered.
    Qed.

    Lemma fixes_under first U :
      fixes Γ first ->
      (full_width width ((type, k) :: Γ) = 0 -> forall m b α, In m ms -> has b α k m U) ->
      fixes ((type, k) :: Γ) (prepend U first).
    Proof.
      intros Hfirst HU x k' m. unfold is_plain. cbn [around]. bound_or_free x.
      - intros [-> Hm]%gives_zero Hplain b α. rewrite Hshape in Hm. now apply HU.
      - rewrite gives_succ. apply Hfirst.
    Qed.

    (** Abs, where the λ is not plain: the variable gets its value after the βs are chosen. *)
    Lemma valid_open_abs :
      full_width width ((type, k) :: Γ) <> 0 -> valid Γ (Abs body) (Arrow k l) type outer.
    Proof.
      intros Hopen Hcited Hwhole first Hfirst.
      apply
        (large_map (Hbody Hcited Hwhole _ (fixes_under _ (fun _ _ => True) Hfirst ltac:(easy)))).
      intros b Hb α J r [HJ Hdown Hwithin Hfit Hown]. apply has_abs; auto.
      intros U HU Hms. apply Hb.
      split; auto; intros x; unfold fits_variable, is_plain; cbn [around]; bound_or_free x;
        try easy; intros k' m.
      - intros [-> Hm]%gives_zero _ _. rewrite Hshape in Hm. now apply Hms.
      - rewrite gives_succ. intros Hgives Hx [Hfixed Hjoins]. apply Hfit; auto.
        split; cbn; intros Hle; [apply Hfixed | apply Hjoins]; lia.
    Qed.

    (** Abs, where the λ is plain: the variable gets its value first. The body's large set for that
        value has some b, and the type does not depend on which. *)
    Lemma valid_plain_abs :
      full_width width ((type, k) :: Γ) = 0 -> (forall m, In m ms -> fixed_by T 0 k m) ->
      fixed_by T 0 l result -> valid Γ (Abs body) (Arrow k l) type outer.
    Proof.
      intros Hplain Hmembers Hresult Hcited Hwhole first Hfirst. apply large_always.
      intros b α J r [HJ Hdown Hwithin _ Hown]. apply has_abs; auto. intros U HU Hms.
      assert (Hagree : forall b c : N -> opaque, agree 0 b c) by (intros ? ? j Hj; lia).
      assert (Hinner : fixes ((type, k) :: Γ) (prepend U first)).
      { apply fixes_under; [exact Hfirst|]. intros _ m c α' Hm.
        now apply (Hmembers m Hm b c α), Hms. }
      assert (Hgroup : large (fun c => (own <? cited u) = true -> hypothesis J c)).
      { apply large_if. intros Hlt%N.ltb_lt. now apply Hown. }
      destruct (large_once _ (large_and (Hbody Hcited Hwhole _ Hinner) Hgroup))
        as (c & Hc & Hhypothesis).
      apply (Hresult c b α α _ (Hagree _ _)), Hc. split; [exact HJ | intros x..|].
      - bound_or_free x; auto.
      - bound_or_free x; [easy | auto].
      - intros k' m _ []. pose proof (inside_around width ((type, k) :: Γ) x). unfold is_plain. lia.
      - intros Hlt. split; [now apply Hown | now apply Hhypothesis, N.ltb_lt].
    Qed.
  End Abstraction.

  Local Notation refines := (refines (shape_of T) (suits_bound T has_tame)).

  (** Sub. *)
  Lemma valid_sub Γ t k low high u :
    valid Γ t k low u -> below T Upper low high -> refines k low -> refines k high ->
    valid Γ t k high u.
  Proof.
    intros Hlow Hbelow Rlow Rhigh.
    apply (whenever_map Hlow), (large_map (below_large _ _ Hbelow Rlow Rhigh)).
    intros b Hb α J r _ _. apply Hb.
  Qed.

  (** Tame. The premise is used once, at the greatest valuation and without a limit on steps. *)
  Lemma valid_tame Γ t k known read i u :
    valid Γ t k known u -> reads T Upper i k known read -> refines k known -> refines k read ->
    unbounded u = 0 -> varying u = 0 -> latest u <= i ->
    valid Γ t k read (Build_uses (cited u) (N.max (cited u) (cited_whole u)) (latest u) 0 0 []).
  Proof.
    intros Hknown Hreads Rknown Rread Hbounded Hsteady Hlatest Hcited Hwhole first Hfirst.
    cbn in Hcited, Hwhole.
    apply (large_pick i _
             (large_and (Hknown Hcited ltac:(lia) _ Hfirst) (reads_large _ Hreads Rknown Rread))).
    intros b [Hpremise Habsorbed].
    set (greatest x := all_with (fun U => U ⊆ first x /\ fits_variable Γ u b 0 x U)).
    destruct (Habsorbed (instances greatest ever t)) as [least Hleast].
    { apply Hpremise. split; [easy | intros x; apply all_with_down | | | lia].
      - intros x s j (U & _ & [Hsub _] & Hs). now apply Hsub.
      - intros x l m Hgives Hopen Huse. apply all_with_has; [apply Huse; lia|].
        intros U [_ HU]. now apply HU. }
    exists least. intros c Hagree Hle α J r [_ Hdown Hwithin Hfit _].
    apply (has_subset _ (Hleast c α Hagree Hle)), instances_more; [|easy].
    intros x. apply in_all_with; [apply Hdown|]. split; [apply Hwithin|].
    intros l m Hgives Hopen [Hfixed Hjoins].
    apply (fixed_by_more _ _ i (Hfixed ltac:(lia)) Hlatest c b α); [now apply agree_flip|].
    apply Hfit; auto. split; intros _; [apply Hfixed | apply Hjoins]; lia.
  Qed.

  (** Line: the premise holds at each α, since no variable depends on α. *)
  Lemma valid_line Γ t premise type ms r c d u :
    valid Γ t (Arrow Ground Ground) premise u -> shape_of T premise = Function ms r ->
    (forall m, In m ms -> shape_of T m = Plain /\ label_of T m = WAffine 1 0) ->
    shape_of T r = Plain -> affine (label_of T r) = Some (c, d) -> varying u = 0 ->
    shape_of T type = Plain -> label_of T type = WLine c d ->
    valid Γ t (Arrow Ground Ground) type u.
  Proof.
    intros Hpremise Hshape Hms Hr Haffine Hsteady Hplain Hline Hcited Hwhole first Hfirst.
    apply (large_map (Hpremise Hcited Hwhole _ Hfirst)).
    intros b Hb α J values [HJ Hdown Hwithin Hfit Hown].
    rewrite has_without_arrow, Hline by now rewrite Hplain. intros a U HU Ha.
    assert (Hat : has b a (Arrow Ground Ground) premise (instances values J t)).
    { apply Hb. split; auto. intros x l m Hgives Hopen Huse.
        apply (proj1 Huse ltac:(lia) b b α); [easy | now apply Hfit]. }
    rewrite (has_function _ Hshape) in Hat.
    apply (within_affine (b := b) (α := a) (q := 0) _ Haffine).
    rewrite <- (has_plain _ Hr). apply Hat; [exact HU|]. intros m [Hm Hlabel]%Hms.
    rewrite (has_plain _ Hm), Hlabel. apply (within_affine (WAffine 1 0) eq_refl).
    apply (observed_more Ha), limit_below_some. unfold evaluate. cbn. lia.
  Qed.

  (** ** Choices and terminals *)

  (** Choice: what bounds each side bounds the choice. *)
  Lemma within_choice b α q w r J sides :
    downward J -> (forall x, down (r x)) ->
    (forall t, In t sides -> within b α q w (instances r J t)) ->
    within b α q w (instances r J (Choice sides)).
  Proof.
    intros HJ Hdown Hsides%eventually_each. apply (eventually_map Hsides). intros K HK.
    apply (observed_stable _ _ _ (fun s j => exists t, In t sides /\ instances r J t s j)).
    - intros s j p (t & Ht & Hs). now apply (HK t Ht).
    - intros s j (Hj & f & -> & Hf). apply later_in; [exact I|]. intros u i Hi%Nat.lt_le_incl Hstep.
      inversion Hstep as [|? ? Hside| |]; subst. apply in_map_iff in Hside as (t & <- & Ht).
      apply now_in. exists t.
      split; [exact Ht|].
      apply (instances_down HJ Hdown _ j); [split; eauto | exact Hi].
  Qed.

  (** A reduct of a terminal has reducts of its children. *)
  Lemma observed_terminal q v r J a ts :
    (forall ps,
       Forall2 (fun t p => forall q v, observed q v (instances r J t) -> fine q v p) ts ps ->
       fine q v (Con a ps)) ->
    observed q v (instances r J (Con a ts)).
  Proof.
    intros Hchildren s j p (Hj & f & -> & Hf) (ps & -> & Hps%pairs_unmap_left)%reaches_terminal.
    apply Hchildren, (pairs_weaken _ Hps). intros t p _ _ Hp q' v' Hobserved.
    apply (Hobserved _ j p) with (2 := Hp). split; eauto.
  Qed.
End Rules.

Arguments whenever_more {_} [T width own hypothesis Γ u v P].
Arguments whenever_map {_} [T width own hypothesis Γ u P Q].
Arguments whenever_each {_} [T width own hypothesis] {A} [Γ u].
Arguments whenever_pairs {_} [T width own hypothesis] {A B} [Γ u].
Arguments valid_closed {_} [T width own hypothesis t k type u].
Arguments valid_app {_} [T width own hypothesis Γ s t k l f ms r u].
