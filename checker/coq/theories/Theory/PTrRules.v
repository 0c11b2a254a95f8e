(** * The rules of PTr as a relation, and the coverage of what they derive

    These rules ask no more than the checker's. A hole has been filled with a derivation. *)

From Hopump Require Export PTrCoverage VariableCopies Bindings.

(** The right side of a judgment, with the bindings of its environment that have markers. *)
Record conclusion := { type_of : N; marked : list binding; count_of : N; output_of : term }.

(** [same q w t s]: the source [t] and the output [s] give matching trees, at the state [q] and of
    weight [w] or more. *)
Class matching := {
  source_rules : list rule;
  same : state -> N -> term -> term -> Prop;
  same_before : forall q w w' t t' s s',
    same q w' t' s' -> w <= w' -> rewrites source_rules t t' -> rewrites [] s s' -> same q w t s }.

Arguments same_before {_} [q w w' t t' s s'].

Section Rules.
  Context `{matching} (n : N) (T : typing marks).
  Local Notation raw := (shape_of T).
  Local Notation F type := (flags (label_of T type)).
  Local Notation M type := (markers (label_of T type)).
  Local Notation gives := (gives raw).

  (** The terminal [a] may become [a'] at these states, and weighs 1 if it brings a flag. *)
  Definition builds (q : state) (a a' : string) (flag : bool) (states : list state) : Prop :=
    forall X (children : list X) q' w t s, states = map q' children ->
    (forall x, In x children -> same (q' x) (w x) (t x) (s x)) ->
    same q ((if flag then 1 else 0) + total w children) (Con a (map t children))
      (Con a' (map s children)).

  (** The flags and the counter of a conclusion, which Comp takes. *)
  Definition pair_of (c : conclusion) : N * N := (F (type_of c), count_of c).

  (** The same, with only the flags from [height] up. *)
  Definition past (height : N) (c : conclusion) : N * N :=
    (N.ldiff (F (type_of c)) (orders_below height), count_of c).

  (** Each marker of the type [part] is one of [whole]. *)
  Definition marks_within (part whole : N) : Prop := forall j, j ∈ M part -> j ∈ M whole.

  (** What App asks of the derivation [c] for the member [m] of a function of sort [k]. *)
  Definition supplies (k : sort) (type m : N) (c : conclusion) : Prop :=
    is_cut_of T (order k) (type_of c) m /\ marks_within (type_of c) type /\
    forall b, In b (marked c) -> marks_within (snd b) (type_of c).

  (** Γ ⊢ t : (F, M, ρ) ▷ c ⇒ s, for a term of the sort [k]. *)
  Inductive derives : context -> term -> sort -> conclusion -> Prop :=
  | by_closed Γ t k c : derives [] t k c -> derives Γ t k c
  | by_var Γ x k m y :
      copy raw (fun ms => ms) Γ x k m y ->
      derives Γ (Var x) k (Build_conclusion m (if has_markers T m then [(x, m)] else []) 0 (Var y))
  | by_choice Γ sides t c : In t sides -> derives Γ t Ground c -> derives Γ (Choice sides) Ground c
  | by_rule A body k c : head_step source_rules (Nonterminal A) body -> derives [] body k c ->
    derives [] (Nonterminal A) k c
  | by_mark Γ t k c type counter :
      derives Γ t k c -> raw type = raw (type_of c) -> marks_within (type_of c) type ->
      composes n [pair_of c] (label_of T type) counter ->
      derives Γ t k (Build_conclusion type (marked c) counter (output_of c))
  | by_abs Γ body k l c type ms r :
      derives ((type, k) :: Γ) body l c -> raw type = Function ms r -> raw r = raw (type_of c) ->
      NoDup ms -> F type = F (type_of c) ->
      (forall j, j ∈ M (type_of c) -> j ∈ M type \/ exists m, In m ms /\ j ∈ M m) ->
      (forall m j, In m ms -> j ∈ M m -> In (0, m) (marked c)) ->
      derives Γ (Abs body) (Arrow k l)
        (Build_conclusion type (outside (marked c)) (count_of c) (under ms (output_of c)))
  | by_app Γ s u k l f (arguments : list (N * conclusion)) r type counter :
      derives Γ s (Arrow k l) f -> (forall a, In a arguments -> derives Γ u k (snd a)) ->
      raw (type_of f) = Function (map fst arguments) r -> raw type = raw r ->
      NoDup (map fst arguments) -> well_sorted T (Arrow k l) (raw (type_of f)) ->
      order (Arrow k l) <= n -> marks_within (type_of f) type ->
      (forall a, In a arguments -> supplies (Arrow k l) type (fst a) (snd a)) ->
      composes n (pair_of f :: map (fun a => past (order (Arrow k l)) (snd a)) arguments)
        (label_of T type) counter ->
      derives Γ (App s u) l
        (Build_conclusion type (marked f ++ flat_map (fun a => marked (snd a)) arguments) counter
           (apply_to (output_of f) (map (fun a => output_of (snd a)) arguments)))
  | by_const Γ a a' flag (children : list (term * conclusion)) type counter :
      (forall child, In child children -> derives Γ (fst child) Ground (snd child)) ->
      (forall child, In child children -> marks_within (type_of (snd child)) type) ->
      builds (state_of (raw type)) a a' flag
        (map (fun child => state_of (raw (type_of (snd child)))) children) ->
      composes n ((if flag then 1 else 0, 0) :: map (fun child => pair_of (snd child)) children)
        (label_of T type) counter ->
      derives Γ (Con a (map fst children)) Ground
        (Build_conclusion type (flat_map (fun child => marked (snd child)) children) counter
           (Con a' (map (fun child => output_of (snd child)) children))).

  (** Each binding with markers is one that a λ of the context gives. *)
  Lemma marked_given [Γ t k c] :
    derives Γ t k c -> forall x m, In (x, m) (marked c) -> exists l, gives Γ x l m.
  Proof.
    induction 1 as [? ? ? ? _ IH|Γ x k m y Hcopy%copy_gives| | | |? ? ? ? ? ? ? ? _ IH| |];
      cbn [marked]; auto; intros x' m'.
    - now intros [l []%gives_nothing]%IH.
    - destruct (has_markers T m); [|easy]. intros [[= <- <-]|[]]. eauto.
    - intros [l' Hgives]%In_outside%IH. rewrite gives_succ in Hgives. eauto.
    - intros [Hin|(a & Ha & Hin)%in_flat_map]%in_app_or; eauto.
    - intros (child & Hchild & Hin)%in_flat_map. eauto.
  Qed.

  Local Notation good := (good n T).
  Local Notation anchors := (anchors n T).
  Local Notation covered k b type := (covers n T k b (M type) (raw type)).

  (** A conclusion is good, and covers its counter and whatever its environment anchors. *)
  Record well_covered (Γ : context) (k : sort) (c : conclusion) (b : N) : Prop := {
    type_good : good k b (type_of c);
    counter_covered : 0 < count_of c -> covered k b (type_of c) n;
    bindings_covered : forall x l m j, In (x, m) (marked c) -> gives Γ x l m -> anchors l b m j ->
      covered k b (type_of c) j }.

  Lemma tokens_covered [Γ k c b] :
    well_covered Γ k c b -> tokens_have n (covered k b (type_of c)) (pair_of c).
  Proof. intros [[Hflags _] Hcounter _]. now split. Qed.

  Lemma tokens_more [P Q : N -> Prop] [pair] :
    tokens_have n P pair -> (forall j, P j -> Q j) -> tokens_have n Q pair.
  Proof. intros [? ?] ?. split; auto. Qed.

  Lemma covered_by_comp Γ k b pairs c :
    composes n pairs (label_of T (type_of c)) (count_of c) ->
    (forall pair, In pair pairs -> tokens_have n (covered k b (type_of c)) pair) ->
    (forall b' j,
       b <= b' -> argument_anchors n T k (raw (type_of c)) b' j -> covered k b' (type_of c) j) ->
    (forall x l m j,
       In (x, m) (marked c) -> gives Γ x l m -> anchors l b m j -> covered k b (type_of c) j) ->
    well_covered Γ k c b.
  Proof.
    intros Hcomp Hpairs Harguments Hbindings.
    destruct (composes_keeps n Hcomp (covers_next n T k b _ _) Hpairs). now repeat split.
  Qed.

  (** Each type that the context gives a variable is good. *)
  Definition all_good (Γ : context) (b : N) : Prop := forall x k m, gives Γ x k m -> good k b m.

  Lemma abs_covered Γ k l c type ms r b out :
    (forall b, all_good ((type, k) :: Γ) b -> well_covered ((type, k) :: Γ) l c b) ->
    raw type = Function ms r -> raw r = raw (type_of c) -> F type = F (type_of c) ->
    (forall j, j ∈ M (type_of c) -> j ∈ M type \/ exists m, In m ms /\ j ∈ M m) ->
    (forall m j, In m ms -> j ∈ M m -> In (0, m) (marked c)) -> all_good Γ b ->
    well_covered Γ (Arrow k l) (Build_conclusion type (outside (marked c)) (count_of c) out) b.
  Proof.
    intros Hbody Hshape Hr Hflags Hmarkers Hheld HΓ.
    (* Coverage by the λ assumes its arguments good, and then the body's coverage serves. *)
    assert (Hlift :
        forall b0 j,
          b <= b0 ->
          (forall b',
             b0 <= b' -> well_covered ((type, k) :: Γ) l c b' -> covered l b' (type_of c) j) ->
          covered (Arrow k l) b0 type j).
    { intros b0 j Hb0 Hinner b' Hb'. rewrite Hshape. intros [Hms Hrest] i Hi. cbn [argument_marks].
      rewrite Hr in *.
      destruct (Hinner b' Hb') with (b' := b') (i := i) as [[|]%Hmarkers|]; auto; [|lia].
      apply Hbody. intros x k' m.
      bound_or_free x.
      - intros [-> Hm]%gives_zero. rewrite Hshape in Hm. now apply Hms.
      - intros Hgood%gives_succ%HΓ. apply good_later with (1 := Hgood). lia. }
    split; [split|..]; cbn [type_of count_of marked].
    - intros j Hj. rewrite Hflags. intros Hflag. apply Hlift; [lia|]. intros b' _ [[Hcovers _] _ _].
      now apply Hcovers.
    - intros b0 j Hb0 Hanchors. apply Hlift; [exact Hb0|]. intros b' Hb' [[_ Hresult] _ Hbindings].
      rewrite Hshape in Hanchors. destruct Hanchors as [(m & Hm & Hanchors)|Hrest].
      + apply (Hbindings 0 k m);
          [exact (Hheld _ _ Hm (proj1 Hanchors)) | apply gives_zero; now rewrite Hshape|].
        now apply (anchors_later n T k b0).
      + apply Hresult; [lia|]. rewrite <- Hr. now apply (argument_anchors_later n T l b0).
    - intros Hpositive. apply Hlift; [lia|]. intros b' _ []. auto.
    - intros x k' m j Hin%In_outside Hgives Hanchors. apply Hlift; [lia|].
      intros b' Hb' [_ _ Hbindings].
      apply (Hbindings _ k' _ _ Hin); [now apply gives_succ | now apply (anchors_later n T k' b)].
  Qed.

  Lemma argument_order k l : order k < order (Arrow k l).
  Proof. cbn [order]. lia. Qed.

  Lemma in_past height set j : j ∈ N.ldiff set (orders_below height) -> j ∈ set /\ height <= j.
  Proof. rewrite N.ldiff_spec, andb_true_iff, negb_true_iff, <- not_true_iff_false, in_orders_below.
  intros [? ?].
    split; [easy | lia]. Qed.

  Lemma app_covered Γ k l f (arguments : list (N * conclusion)) r type counter out b :
    well_covered Γ (Arrow k l) f b -> (forall a, In a arguments -> well_covered Γ k (snd a) b) ->
    raw (type_of f) = Function (map fst arguments) r -> raw type = raw r ->
    well_sorted T (Arrow k l) (raw (type_of f)) -> order (Arrow k l) <= n ->
    marks_within (type_of f) type ->
    (forall a, In a arguments -> supplies (Arrow k l) type (fst a) (snd a)) ->
    composes n (pair_of f :: map (fun a => past (order (Arrow k l)) (snd a)) arguments)
      (label_of T type) counter ->
    well_covered Γ l
      (Build_conclusion type (marked f ++ flat_map (fun a => marked (snd a)) arguments)
         counter out) b.
  Proof.
    intros Hf Harguments Hshape Hr Hsorted Horder Hmarks Hsupplies Hcomp.
    pose proof (argument_order k l) as Hlow.
    rewrite Hshape in Hsorted. destruct Hsorted as [Hsorted _].
    assert (Hpart : forall a, In a arguments -> well_sorted T k (raw (fst a))) by (intros a Ha;
      now apply Hsorted, in_map).
    (* The function's coverage passes to the application, since its arguments are good. *)
    assert (Hfunction :
        forall b0 j, b <= b0 -> covered (Arrow k l) b0 (type_of f) j -> covered l b0 type j).
    { intros b0 j Hb0. rewrite Hshape, Hr. intros Hcovers b' Hb' Hrest i Hi.
      destruct (Hcovers b' Hb') with (i := i) as [|[(m & (a & <- & Ha)%in_map_iff & Hmarker)|]];
        auto.
      - split; [|exact Hrest]. intros m (a & <- & Ha)%in_map_iff.
        apply (good_later n T k b); [|lia].
        apply (good_cut (proj1 (Hsupplies a Ha)) (Hpart a Ha) Hlow), (Harguments a Ha).
      - left. destruct (Hsupplies a Ha) as ((_ & _ & E) & Hwithin & _). rewrite E in Hmarker.
        apply in_cut in Hmarker.
        now apply Hwithin. }
    assert (Hanchored : forall a j, In a arguments -> anchors k b (fst a) j -> covered l b type j).
    { intros a j Ha Hanchors. apply Hfunction, Hf; try lia. rewrite Hshape. left.
      eauto using in_map. }
    (* So does an argument's, for what it marks and for what it carries past the cut. *)
    assert (Hargument : forall a j, In a arguments -> covered k b (type_of (snd a)) j ->
                        order (Arrow k l) <= j \/ j ∈ M (type_of (snd a)) -> covered l b type j).
    { intros a j Ha Hcovers Hj. destruct (Hsupplies a Ha) as (Hcut & Hwithin & _).
      destruct (N.lt_ge_cases j (order (Arrow k l))) as [Hbelow|Hpast].
      - apply (Hanchored a j Ha). eapply anchors_below_cut; eauto. destruct Hj; [lia | assumption].
      - intros b' Hb' Hrest i Hi. destruct (N.lt_ge_cases i (order k)).
        + apply (Hanchored a (order k) Ha) with (b' := b'); auto; [|lia].
          eapply anchors_past_cut; eauto. lia.
        + left. apply Hwithin, (covers_high n T k b j i) with (2 := Hcovers);
            [rewrite <- (proj1 Hcut); auto | lia..]. }
    apply covered_by_comp with (1 := Hcomp); cbn [type_of marked].
    - intros pair [<-|(a & <- & Ha)%in_map_iff]; [apply (tokens_more (tokens_covered Hf)); intros j;
        apply Hfunction; lia|].
      destruct (tokens_covered (Harguments a Ha)) as [Hflags Hcounter].
      split; [intros j Hj [Hflag Hpast]%in_past | intros Hpositive]; apply (Hargument a); auto.
    - intros b' j Hb' Hanchors. apply Hfunction, Hf; auto. rewrite Hshape. right. now rewrite <- Hr.
    - intros x k' m j [Hin|(a & Ha & Hin)%in_flat_map]%in_app_or Hgives Hanchors.
      + apply Hfunction; [lia | eauto using bindings_covered].
      + apply (Hargument a j Ha); [eauto using bindings_covered | right].
        apply (proj2 (proj2 (Hsupplies a Ha)) _ Hin), Hanchors.
  Qed.

  (** In a good context, each conclusion that PTr derives is well covered. *)
  Theorem coverage [Γ t k c] : derives Γ t k c -> forall b, all_good Γ b -> well_covered Γ k c b.
  Proof.
    induction 1
      as [Γ t k c Hclosed IH | Γ x k m y Hgives%copy_gives
         | | | Γ t k c type counter _ IH Hraw Hmarks Hcomp
         | | | Γ a a' flag children type counter _ IH Hmarks _ Hcomp];
      auto; intros b HΓ.
    - destruct (IH b) as [Hgood Hcounter _]; [now intros x l m []%gives_nothing|]. split; auto.
      now intros x l m j [l' []%gives_nothing]%(marked_given Hclosed).
    - split; [eapply HΓ; eassumption | easy|]. cbn. intros x' l m' j Hin Hgives' [_ Hcovers].
      destruct (has_markers T m); [|easy]. destruct Hin as [[= <- <-]|[]].
      destruct Hgives as (? & E & _), Hgives' as (? & E' & _). rewrite E in E'.
      now injection E' as _ ->.
    - specialize (IH b HΓ).
      assert (Hsame : forall b j, covered k b (type_of c) j -> covered k b type j) by (rewrite Hraw;
        eauto using covers_more).
      apply covered_by_comp with (1 := Hcomp); cbn [type_of marked].
      + intros pair [<-|[]]. apply (tokens_more (tokens_covered IH)), Hsame.
      + intros b' j Hb' Hanchors. rewrite Hraw in Hanchors. now apply Hsame, IH.
      + eauto using bindings_covered.
    - eapply abs_covered; eassumption.
    - eapply app_covered; eauto.
    - assert (Hsame :
          forall child j,
            In child children -> covered Ground b (type_of (snd child)) j ->
            covered Ground b type j).
      { intros child j Hchild Hcovers b' Hb' _ i Hi.
        destruct (Hcovers b' Hb' I i Hi) as [|[]]. left.
          now apply (Hmarks child). }
      apply covered_by_comp with (1 := Hcomp); cbn [type_of marked]; [|easy|].
      + intros pair [<-|(child & <- & Hchild)%in_map_iff];
          [|apply (tokens_more (tokens_covered (IH _ Hchild _ HΓ))); eauto].
        split; [|easy]. intros j _ Hj b' _ _ i Hi. enough (j = 0) by lia.
        now destruct flag, j as [|[| |]].
      + intros x l m j (child & Hchild & Hin)%in_flat_map Hgives Hanchors.
        eauto using bindings_covered.
  Qed.
End Rules.

Arguments by_abs {_} [n T Γ body k l c type ms r].
Arguments by_choice {_} [n T Γ sides t c].
Arguments by_closed {_} [n T Γ t k c].
Arguments by_mark {_} [n T Γ t k c type counter].
Arguments by_rule {_} [n T A body k c].
Arguments marked_given {_} [n T Γ t k c].
Arguments bindings_covered [n T Γ k c b] _ [x l m j].
Arguments tokens_covered [n T Γ k c b].
Arguments coverage {_} [n T Γ t k c].
