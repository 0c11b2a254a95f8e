(** * The soundness of LT: rewriting keeps the number of holes *)

From Hopump Require Export OutputSound Linearity.

(** Rewriting does not change the term's number of holes. *)
Definition conserves (t : term) : Prop := forall s, rewrites [] t s -> holes s = holes t.

Lemma conserves_terminal a ts : (forall t, In t ts -> conserves t) -> conserves (Con a ts).
Proof.
  intros Hchildren s (ps & -> & Hps)%rewrites_terminal. cbn. f_equal.
  induction Hps as [|t p ts ps Hp _ IH]; cbn in *; f_equal; [now apply Hchildren; auto | auto].
Qed.

Section Types.
  Variable T : typing bool.
  Local Notation linear := (label_of T).
  Local Notation refines := (refines (shape_of T) (suits_linear T)).

  (** Only a linear value has holes, and no use of a value changes their number. *)
  Fixpoint keeps (k : sort) (type : N) (t : term) : Prop :=
    (linear type = false -> holes t = 0) /\
    match k, shape_of T type with
    | Arrow k l, Function ms r =>
        forall u, (forall m, In m ms -> keeps k m u) -> keeps l r (App t u)
    | _, _ => conserves t
    end.

  Lemma keeps_none k type t : keeps k type t -> linear type = false -> holes t = 0.
  Proof. destruct k; now intros []. Qed.

  Lemma keeps_before [k] :
    forall [type t u],
      forced (R := []) t u -> holes u = holes t -> keeps k type u -> keeps k type t.
  Proof.
    assert (Hground :
        forall t u, forced (R := []) t u -> holes u = holes t -> conserves u -> conserves t).
    { intros t u Hforced E Hu s [->|Hs%Hu]%(rewrites_forced Hforced); congruence. }
    induction k as [|k _ l IH]; intros type t u Hforced E [Hnone Hu]; (split; [now rewrite <- E|]);
      destruct (shape_of T type); eauto.
    intros v Hv. apply IH with (App u v); [now apply forced_app | cbn; congruence | auto].
  Qed.

  Lemma linear_arrow [k type ms r] :
    refines k type -> shape_of T type = Function ms r ->
    exists m, ms = [m] /\ (linear type = true -> linear r = true).
  Proof.
    intros [_ Hform]%refines_suits%andb_prop E. unfold is_linear_type in Hform. rewrite E in Hform.
    destruct ms as [|m [|]]; try easy. exists m. split; [reflexivity|]. intros Hlinear.
    now rewrite Hlinear, orb_false_r in Hform.
  Qed.

  (** The hole, with any arguments, takes no step. *)
  Lemma keeps_hole [k] :
    forall [type] arguments,
      refines k type -> linear type = true -> keeps k type (apply_to Hole arguments).
  Proof.
    assert (Hstuck : forall arguments, conserves (apply_to Hole arguments)).
    { intros arguments s [j Hs]%rewrites_reaches.
      inversion Hs as [|? ? u ? Hstep _]; subst; [reflexivity|]. exfalso.
        clear Hs.
      revert u Hstep.
      induction arguments as [|v l IH] using rev_ind; intros u;
        [inversion 1 as [? ? Hhead|]; inversion Hhead|].
      unfold apply_to in *. rewrite fold_left_app. inversion 1 as [? ? Hhead|]; subst.
      inversion Hhead as [body ? E| | |]; subst; [|eapply IH, at_head; eassumption].
      destruct l using rev_ind; [easy | now rewrite fold_left_app in E]. }
    induction k as [|k _ l IH]; intros type arguments Hrefines Hlinear; (split; [congruence|]);
      destruct (shape_of T type) as [|ms r|] eqn:E; auto.
    intros u _. destruct (linear_arrow Hrefines E) as (m & _ & Hr), (refines_function Hrefines E)
      as [_ Rr].
    specialize (IH r (arguments ++ [u]) Rr (Hr Hlinear)). unfold apply_to in IH.
    now rewrite fold_left_app in IH.
  Qed.

  Context `{final} (g : loaded) (Hg : faithful g) (hole_type : N) (hole_sort : id).

  (** What may be put in the hole. *)
  Definition fills (k : sort) (type : N) (h : term) : Prop :=
    forall f, holes (substitute f h) = 1 /\ keeps k type (substitute f h).

  Section Filled.
    Variable h : term.
    Hypothesis Hh :
      refines (sort_at hole_sort) hole_type -> linear hole_type = true ->
      fills (sort_at hole_sort) hole_type h.

    (** An instance has the term's own holes, and those of each linear variable once. *)
    Definition counts_holes (Γ : context) (t : term) (e : environment) : Prop :=
      forall f, (forall x k m, gives (shape_of T) Γ x k m -> linear m = false -> holes (f x) = 0) ->
      holes (substitute f (plug t h)) = holes t + total (fun b => holes (f (fst b))) (held e).

    (** The meaning of a step: its environment counts its holes, and its instances have its type. *)
    Definition linear_meaning (Γ : context) (t : term) (k : sort) (type : N) (e : environment)
        : Prop :=
      counts_holes Γ t e /\
      forall f,
        (forall x k m, gives (shape_of T) Γ x k m -> keeps k m (f x)) ->
        keeps k type (substitute f (plug t h)).

    Local Notation proves := (proves T (suits_linear T) linear_meaning).

    Lemma abs_linear Γ (here : judged unit) ms r body k l p e :
      shape_of T (its_type here) = Function ms r -> proves ((its_type here, k) :: Γ) body l p ->
      stands_for T (suits_linear T) here (Abs body) (Arrow k l) ->
      yields (linear_abs T here ms r p) e ->
      linear_meaning Γ (Abs body) (Arrow k l) (its_type here) e.
    Proof.
      intros Hshape [[Hcount Hkeeps] _ _] [Hterm _ _ Hrefines _].
      destruct (linear_arrow Hrefines Hshape) as (m & -> & _).
      unfold linear_abs. required <-%N.eqb_eq. required Hown%same_numbers.
      line e' He%discharge_held. node_read.
      required Hclosed. returned.
      (* The count for the body, with any term for the variable and any terms for the others. *)
      assert (Hbody :
          forall u f,
            (linear m = false -> holes u = 0) ->
            (forall x k m, gives (shape_of T) Γ x k m -> linear m = false -> holes (f x) = 0) ->
            holes (substitute (prepend u f) (plug body h))
              = holes body + holes u + total (fun b => holes (f (fst b))) (held e')).
      { intros u f Hu Hf.
        rewrite Hcount, (total_bindings (fun x _ => holes (prepend u f x))), Hown, He.
        - rewrite
            (total_ext (fun b => holes (prepend u f (N.succ (fst b)))) (fun b => holes (f (fst b))))
            by (intros; now rewrite prepend_succ).
          cbn [filter]. destruct (linear m); cbn; [|rewrite Hu by reflexivity]; lia.
        - intros x k' m'. bound_or_free x; [|rewrite gives_succ; apply Hf].
          intros [_ Hm]%gives_zero. rewrite Hshape in Hm. now destruct Hm as [<-|[]]. }
      assert (Hcounts : counts_holes Γ (Abs body) e').
      { intros f Hf. cbn [plug substitute holes].
        rewrite Hbody; [|reflexivity | intros; rewrite holes_rename; eauto].
        cbn [holes]. rewrite N.add_0_r. f_equal. apply total_ext. intros. apply holes_rename. }
      split; [exact Hcounts|]. intros f Hf.
      assert (Hnone : forall x k m, gives (shape_of T) Γ x k m -> linear m = false ->
        holes (f x) = 0) by eauto using keeps_none.
      split.
      - intros E. rewrite E in Hclosed. cbn [orb] in Hclosed. read_tests.
        apply holes_at in Hclosed; [|easy].
        now rewrite (Hcounts _ Hnone), <- Hterm, Hclosed, Hclosed0.
      - rewrite Hshape. intros u Hu. apply (keeps_before (forced_beta f (plug body h) u)).
        + change (holes (App _ u)) with (holes (substitute f (plug (Abs body) h)) + holes u).
          rewrite Hbody, (Hcounts _ Hnone); [cbn; lia | | exact Hnone].
          apply (keeps_none k). auto with datatypes.
        + apply Hkeeps. intros x k' m'. bound_or_free x; [|rewrite gives_succ; apply Hf].
          intros [-> Hm]%gives_zero. rewrite Hshape in Hm. auto.
    Qed.

    (** Each rule of LT keeps that meaning. *)
    Lemma linear_step_sound Γ (here : judged unit) v t k width e :
      shows g T (fun _ => 0) (suits_linear T) linear_meaning Γ here v t k ->
      stands_for T (suits_linear T) here t k ->
      yields (linear_step T hole_type hole_sort here width v) e ->
      linear_meaning Γ t k (its_type here) e.
    Proof.
      intros Hshows Hhere.
      destruct Hshows
        as [x binder k Hbinder Hmember | | ms r s u k l f ps Hshape Hf Hps
           | [direction|] a ts ps Hps | | | | | | | rule t k p Hp | t k |];
        unfold linear_step; try rejected; [|eapply abs_linear; eassumption|..].
      - (* Var *)
        returned. assert (Hgives : gives (shape_of T) Γ x k (its_type here)) by now exists binder.
        split; [|intros f Hf; now apply Hf]. intros f Hf. cbn.
        destruct (linear (its_type here)) eqn:E; cbn; [lia | eauto].
      - (* App *)
        line ? [<- ->]%plain_app_sound. intros He%add_up_held.
        destruct Hf as [[Hcount Hkeeps] Hrefines _].
        destruct (linear_arrow Hrefines Hshape) as (m & E & _). destruct ps as [|p [|]]; try easy.
        destruct (Hps p (in_eq _ _)) as [[Hcount' Hkeeps'] _ _]. split; intros values Hvalues.
        + rewrite He. cbn.
          rewrite (Hcount _ Hvalues), (Hcount' _ Hvalues), app_nil_r, total_app. lia.
        + destruct (Hkeeps _ Hvalues) as [_ Hfunction]. rewrite Hshape in Hfunction.
          apply Hfunction. intros ? [<-|[]].
          now apply Hkeeps'.
      - (* Const *)
        required Htypes. intros He%add_up_held. rewrite every_true in Htypes.
        split; intros f Hf; cbn [plug substitute].
        + rewrite He. cbn [holes].
          rewrite !sum_map, !total_map, total_flat_map, total_map. clear - Hps Hf.
          induction Hps as [|t p ts ps [[Hcount _] _ _] _ IH]; [reflexivity|]. cbn [total].
          rewrite IH, (Hcount _ Hf).
          lia.
        + assert (Hchildren :
              forall t, In t ts -> keeps Ground (its_type here) (substitute f (plug t h))).
          { intros t Ht.
            destruct (pairs_left _ Hps Ht) as (p & <-%Htypes%N.eqb_eq & [[_ Hkeeps] _ _]). auto. }
          rewrite map_map.
          split;
            [|apply conserves_terminal; intros ? (t & <- & Ht)%in_map_iff; now apply Hchildren].
          intros E. cbn [holes]. rewrite sum_map, total_map. apply total_zero. intros t Ht.
          now apply Hchildren.
      - destruct Hp as [[Hcount Hkeeps] _ _], rule; try rejected.
        + (* Weak *)
          required <-%N.eqb_eq. intros He%weaken_held.
          unfold linear_meaning, counts_holes. now rewrite He.
        + (* Dereliction *)
          required [[_ Hlinear]%andb_prop E%same_shape_true]%andb_prop. returned.
          split; [exact Hcount|].
          intros f Hf%Hkeeps.
          destruct k; (split; [congruence|]); destruct Hf as [_ Hf]; now rewrite <- ?E.
      - (* Hole *)
        node_read. required Hform. required Htype. returned. read_tests.
        destruct Hhere as [<- <- _ Hrefines _].
        rewrite (term_at_form _ FHole) by (unfold form_at; now destruct (form_of _)).
        rewrite Htype, Htype1 in *.
        split; intros f _; now apply Hh.
    Qed.

    Lemma root_linear [d roots done i t] [p : judged environment] [u] :
      yields
        (check_steps g T (fun _ => 0) (suits_linear T) (linear_step T hole_type hole_sort) d roots)
        done ->
      yields (root_step done i t) p -> yields (assumes_nothing (result p)) u ->
      holes (term_at t) = 1 -> fills (sort_at (its_sort p)) (its_type p) (plug (term_at t) h).
    Proof.
      intros Hdone Hroot [Hnothing%is_empty_true _]%require_true%andb_prop Hone f.
      assert (proves [] (term_at t) (sort_at (its_sort p)) p) as [[Hcount Hkeeps] _ _].
      { apply (check_steps_sound g Hg) with (3 := Hdone) (4 := Hroot);
          [|intros; eapply linear_step_sound; eassumption].
        intros Γ s k type e [Hcount Hkeeps].
        split; intros f' _; [apply Hcount | apply Hkeeps]; now intros x l m []%gives_nothing. }
      split; [rewrite Hcount, Hnothing, Hone; [reflexivity|] | apply Hkeeps];
        now intros x l m []%gives_nothing.
    Qed.
  End Filled.
End Types.

(** Each reduct of C[D^i[ ]] has exactly one hole. *)
Theorem check_linearity_sound `{final} [g l contexts u] :
  faithful g -> yields (check_linearity g l contexts) u -> holes (term_at (for_c contexts)) = 1 ->
  holes (term_at (for_d contexts)) = 1 ->
  forall i s,
    rewrites [] (pumped (term_at (for_c contexts)) (term_at (for_d contexts)) Hole i) s ->
    holes s = 1.
Proof.
  intros Hg. unfold check_linearity. node_read. line done Hdone. line c Hc. line d Hd.
  line ? Nc. line ? Nd.
  intros Hroots%require_true Ec Ed i. unfold has_type in Hroots. read_tests.
  set (T := typing_of false _) in *. set (τ := type_of_step _ _) in *. set (k := sort_id _) in *.
  assert (Hinner : refines (shape_of T) (suits_linear T) (sort_at k) τ -> label_of T τ = true ->
                   fills T (sort_at k) τ (N.iter i (plug (term_at (for_d contexts))) Hole)).
  { intros Hrefines Hlinear. induction i as [|i IH] using N.peano_ind.
    - intros f. split; [reflexivity | now apply (keeps_hole T [])].
    - rewrite N.iter_succ.
      pose proof (root_linear T g Hg τ k _ (fun _ _ => IH) Hdone Hd Nd Ed) as Hnext.
      now rewrite Hroots1, Hroots2 in Hnext. }
  destruct (root_linear T g Hg τ k _ Hinner Hdone Hc Nc Ec Var) as [Hone Hkeeps].
  rewrite substitute_Var, Hroots, sort_at_ground in *. intros s Hs. rewrite <- Hone.
  now apply Hkeeps.
Qed.
