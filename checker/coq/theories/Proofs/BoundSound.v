(** * What checking a table of bound types has established, on either side *)

From Hopump Require Export DerivationSound SubtypeSound Bound Transitions.

Lemma all_present_sound {A} [l : list (option A)] :
  forall [m], all_present l = Some m -> l = map Some m.
Proof.
  induction l as [|[x|] l IH]; cbn; intros m; [now intros [= <-] | | easy].
  destruct (all_present l) as [rest|]; [|easy]. intros [= <-]. cbn. now rewrite (IH rest).
Qed.

Lemma first_present_sound {A B} (f : A -> option B) l y :
  first_present f l = Some y -> exists x, In x l /\ f x = Some y.
Proof.
  induction l as [|x l IH]; cbn; [easy|].
  destruct (f x) eqn:E; [intros [= <-] | intros (x' & ? & ?)%IH]; eauto.
Qed.

Section Moves.
  Context {J : Type} (T : typing bound_label).

  (** The state and the weight of a step's type. *)
  Definition state_at (p : site) : state := state_of (shape_of T (its_type p)).
  Definition label_at (p : site) : bound_label := label_of T (its_type p).

  Lemma at_state_sound (ps : list (judged J)) q p :
    at_state T ps q = Some p -> In p ps /\ state_at p = q.
  Proof. now intros [Hp E%N.eqb_eq]%find_some. Qed.

  Lemma is_typed_sound (groups : list (list (judged J))) move :
    is_typed T groups move = true ->
    exists ps p, item groups (fst move) = Some ps /\ In p ps /\ state_at p = snd move.
  Proof.
    unfold is_typed. destruct (item groups _) as [ps|]; [|easy].
    destruct (at_state T ps _) as [p|] eqn:E; [|easy].
    apply at_state_sound in E. eauto.
  Qed.
End Moves.

Section Tables.
  Context `{final} (g : loaded).

  (** [e] is a setting, and [done] a table of steps, in which each entry and the root were
      checked. *)
  Record checked_table (s : side) (e : setting) (assumed : list assumption) (has_tame : bool)
      (done : table (judged uses)) (start : judged uses) : Prop := {
    on_its_side : its_side e = s;
    stated_with_question : stated e = true -> is_some (its_kind g) = true;
    stated_when_needed :
      is_some (its_kind g) = true -> asks_property g = true \/ s = Lower -> stated e = true;
    mentions_right : forall type, describes (its_typing e) type (mentioned (its_mentions e) type);
    known_pairs_right : right_memo (compared (its_typing e) s) (known_pairs e);
    assumptions_listed : all_entries (fun _ a => In a assumed) (assumptions e);
    ceilings_right : yields (ceilings g) (ceiling_of e);
    steps_checked :
      exists d roots,
        yields (check_steps g (its_typing e) (opaque_width e) (suits_bound (its_typing e) has_tame)
                  (bound_step g e) d roots)
          done;
    assumptions_checked : forall a, In a assumed -> yields (check_assumption g e done a) tt;
    start_checked : exists i, yields (root_step done i (start_node g)) start;
    start_is_whole : its_sort start = ground /\ state_at (its_typing e) start = 0 }.

  Arguments assumptions_checked [s e assumed has_tame done start].
  Arguments assumptions_listed [s e assumed has_tame done start].
  Arguments known_pairs_right [s e assumed has_tame done start].
  Arguments mentions_right [s e assumed has_tame done start].
  Arguments on_its_side [s e assumed has_tame done start].
  Arguments stated_when_needed [s e assumed has_tame done start].

  (** [check_bound] gives such a table. *)
  Lemma check_bound_table s proof b :
    yields (check_bound g s proof) b ->
    exists assumed has_tame (start : judged uses),
      checked_table s (its_setting b) assumed has_tame (its_steps b) start /\
      start_label b = label_at (its_typing (its_setting b)) start.
  Proof.
    unfold check_bound. line assumed _. line M HM.
    pose proof (all_mentions_sound _ HM) as Hmentions.
    line pairs Hpairs%(prepare_sound _ _ (subtype_right s Hmentions)). line most Hmost.
    line done Hdone.
    line u Hassumed. line start Hstart. required Hwhole. returned. read_tests.
    exists assumed. eexists. exists start. split; [|reflexivity].
    split; cbn; eauto using table_of_In.
    - now intros [? _]%andb_prop.
    - intros -> [->| ->]; cbn; now rewrite ?orb_true_r.
    - exact (for_each_all Hassumed).
  Qed.

  Context {s e assumed has_tame done start}
    (Htable : checked_table s e assumed has_tame done start).
  Let T := its_typing e.

  Lemma decide_sound [t why u] (Q : Prop) :
    ensures (compared T s) t (fun holds => holds = true -> Q) -> yields (decide e t why) u -> Q.
  Proof.
    intros Ht. unfold decide. rewrite (on_its_side Htable).
    line holds Hholds. intros E%require_true. revert Hholds E.
    apply (finish_sound _ _ (subtype_right s (mentions_right Htable)) _
        (known_pairs_right Htable) Ht).
  Qed.

  Lemma property_is_stated : asks_property g = true -> stated e = true.
  Proof.
    intros Hproperty. apply (stated_when_needed Htable); [|now left].
    unfold asks_property in Hproperty. now destruct (its_kind g).
  Qed.

  Lemma entry_described type m : yields (entry (its_mentions e) type) m -> describes T type m.
  Proof.
    intros E%entry_some. pose proof (mentions_right Htable type) as Hm.
    unfold mentioned, lookup_or in Hm. now rewrite E in Hm.
  Qed.

  Lemma cite_sound here i A u :
    yields (cite e here i A) u ->
    exists a,
      In a assumed /\ assumed_name a = A /\ assumed_sort a = its_sort here /\
      assumed_type a = its_type here /\ cited u = N.succ (assumed_group a) /\
      (ends_in_fin (mentioned (its_mentions e) (assumed_type a)) = true -> cited_whole u = cited u).
  Proof.
    unfold cite. line a Ha%entry_some%(assumptions_listed Htable). required Hname.
    required Htype. returned.
    read_tests. exists a. repeat split; auto. rewrite Htype. cbn. now intros ->.
  Qed.

  Lemma line_sound here p u :
    yields (line e here p) u ->
    u = result p /\ varying u = 0 /\
    exists c d ms r,
      shape_of T (its_type here) = Plain /\ label_at T here = WLine c d /\
      shape_of T (its_type p) = Function ms r /\ shape_of T r = Plain /\
      affine (label_of T r) = Some (c, d) /\
      forall m, In m ms -> shape_of T m = Plain /\ label_of T m = WAffine 1 0.
  Proof.
    unfold line, label_at. fold T.
    destruct (label_of T (its_type here)) as [| | | | |c d]; try rejected.
    destruct (shape_of T (its_type here)); try rejected.
    destruct (shape_of T (its_type p)) as [|ms r|]; try rejected.
    required Hms. required [Hr%same_shape_true Haffine]%andb_prop.
    required Hsteady%N.eqb_eq. returned.
    do 2 (split; [easy|]). exists c, d, ms, r. do 4 (split; [easy|]). split.
    - destruct (affine _) as [[c' d']|]; [|easy]. unfold same_pair in Haffine. cbn in Haffine.
      read_tests. congruence.
    - rewrite every_true in Hms. intros m [Hplain%same_shape_true Hlabel]%Hms%andb_prop.
      split; [exact Hplain|].
      now destruct (label_of T m) as [| | | |[|[| |]] [|]|].
  Qed.

  (** An entry has a root for its nonterminal's body, which cites only the groups that it may. *)
  Lemma assumption_sound a :
    faithful g -> In a assumed ->
    exists (p : judged uses) i,
      yields (root_step done i (assumed_body a)) p /\
      forced (R := rules (its_grammar g)) (Nonterminal (assumed_name a))
        (term_at (assumed_body a)) /\
      its_sort p = assumed_sort a /\ its_type p = assumed_type a /\
      cited_whole (result p) <= assumed_group a /\
      cited (result p) <= if is_upper_side s then N.succ (assumed_group a) else assumed_group a.
  Proof.
    intros Hg Ha%(assumptions_checked Htable). revert Ha. unfold check_assumption, has_type.
    line p Hp. line body Hbody%(body_of_forced g Hg). required Hsame. required Hcited.
    intros Hwhole%require_true.
    read_tests. subst body. exists p, (assumed_step a). do 5 (split; [assumption|]).
    rewrite (on_its_side Htable) in Hcited.
    destruct (is_upper_side s), (is_fin _); cbn in Hcited; lia.
  Qed.
End Tables.

Arguments mentions_right {_} [g s e assumed has_tame done start].
Arguments on_its_side {_} [g s e assumed has_tame done start].
Arguments start_checked {_} [g s e assumed has_tame done start].
Arguments start_is_whole {_} [g s e assumed has_tame done start].
Arguments stated_when_needed {_} [g s e assumed has_tame done start].
Arguments stated_with_question {_} [g s e assumed has_tame done start].
Arguments steps_checked {_} [g s e assumed has_tame done start].
