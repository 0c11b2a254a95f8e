(** * The terms that the checker builds for a transformation's outputs *)

From Hopump Require Export DerivationSound VariableCopies SortsSound EnvironmentSound Output.

Lemma from_end_sound m ms :
  forall position, from_end m ms = Some position -> item (rev ms) position = Some m.
Proof.
  induction ms as [|first ms IH]; intros position; [easy|]. cbn [from_end rev]. rewrite item_nth.
  destruct (N.eqb_spec m first) as [->|_].
  - intros [= <-]. now rewrite count_length, Nat2N.id, nth_error_app2, rev_length, Nat.sub_diag
      by now rewrite rev_length.
  - intros E%IH. rewrite item_nth in E.
    rewrite nth_error_app1; [exact E | apply nth_error_Some; congruence].
Qed.

Section Outputs.
  Context `{final}.

  Lemma output_var_sound {L} [T : typing L] [slots sorts] [here : site] [Γ x binder k out] :
    item Γ x = Some (binder, k) ->
    yields (output_var T slots sorts here binder (inside (slot_count T slots) Γ x)) out ->
    exists y, term_at out = Var y /\ copy (shape_of T) slots Γ x k (its_type here) y.
  Proof.
    intros Hbinder. unfold output_var. line position Hposition%found_some%from_end_sound.
    intros ->%make_sound.
    eexists. split; [reflexivity | now exists binder, position].
  Qed.

  Lemma output_abs_sound sorts name body ms :
    forall out, yields (output_abs sorts name ms body) out -> term_at out = under ms (term_at body).
  Proof. induction ms as [|m ms IH]; intros out; [now returned|]. line inner E%IH.
  intros ->%make_sound. cbn.
    now rewrite E. Qed.

  Lemma output_hole_sound sorts i hole_type (here : site) out :
    yields (output_hole sorts i hole_type here) out ->
    subject here = source_hole i /\ its_type here = hole_type /\ term_at out = Hole.
  Proof. required E. intros ->%make_sound. now read_tests. Qed.

  Lemma constant_sound [a children out] :
    yields (constant a children) out -> term_at out = Con a (map term_at children).
  Proof. exact (make_sound _ _ _). Qed.

  (** The three roots of a transformation. *)
  Record rooted {L J} (T : typing L) (output : J -> id) (i : input) (hole_type : N)
      (done : table (judged J)) (ps : triple (judged J)) : Prop := {
    root_c : exists n, yields (root_step done n (for_c i)) (for_c ps);
    root_d : exists n, yields (root_step done n (for_d i)) (for_d ps);
    root_t : exists n, yields (root_step done n (for_t i)) (for_t ps);
    c_is_whole :
      sort_at (its_sort (for_c ps)) = Ground /\ state_of (shape_of T (its_type (for_c ps))) = 0;
    d_fits_hole :
      sort_at (its_sort (for_d ps)) = sort_for (source_hole i) /\ its_type (for_d ps) = hole_type;
    t_fits_hole :
      sort_at (its_sort (for_t ps)) = sort_for (source_hole i) /\ its_type (for_t ps) = hole_type;
    root_holes :
      map_triple (fun p : judged J => holes (term_at (output (result p)))) ps
        = Build_triple N 1 1 0 }.

  (** The roots that the checker accepts fit together. *)
  Lemma check_roots_sound {L J} (T : typing L) (output : J -> id) i hole_type roots done ps :
    yields (check_roots T output i hole_type roots done) ps -> rooted T output i hole_type done ps.
  Proof.
    unfold check_roots, has_type. line c Hc. line d Hd. line t Ht. node_read. required Hwhole.
    required Htypes.
    required Hsorts.
    line ? Ec. line ? Ed. line ? Et. returned. read_tests.
    apply has_holes_sound in Ec, Ed, Et; try easy.
    split; unfold sort_for, map_triple; cbn [for_c for_d for_t]; eauto; try (split; congruence);
      [|congruence].
    now rewrite Hwhole, sort_at_ground.
  Qed.
End Outputs.

(** ** Stacking the three derivations of FTr or STr *)

Section Copying.
  Context `{final} {L J : Type} (g : loaded) (Hg : faithful g) (T : typing L) (output : J -> id).

  (** What a system claims of a source and an output: in a context, and where both are closed. *)
  Variable holds : context -> sort -> N -> J -> term -> term -> Prop.
  Variable related : sort -> N -> term -> term -> Prop.

  (** The two terms are related whatever is put for their variables. *)
  Definition always_related (k : sort) (type : N) (t u : term) : Prop :=
    forall f f', related k type (substitute f t) (substitute f' u).

  (** A step holds with [a] in the source's hole and [b] in the output's. [ready] says that those
      two are related, which matters only if the term has a hole. *)
  Definition copied (ready : Prop) (a b : term) (Γ : context) (t : term) (k : sort) (type : N)
      (j : J) : Prop :=
    holes t = 0 \/ ready -> holds Γ k type j (plug t a) (plug (term_at (output j)) b).

  Variables (slots : list N -> list N) (suits : N -> sort -> N -> bool).
  Variables (rules : table id -> input -> N -> judged unit -> N -> view J -> program J)
    (source : input).

  Hypothesis weakening : forall Γ k type j t u, holds [] k type j t u -> holds Γ k type j t u.

  Hypothesis rules_sound :
    forall sorts hole_type a b Γ (here : judged unit) width v t k j,
      let meaning := copied (always_related (sort_for (source_hole source)) hole_type a b) a b in
      shows g T (slot_count T slots) suits meaning Γ here v t k -> stands_for T suits here t k ->
      yields (rules sorts source hole_type here width v) j -> meaning Γ t k (its_type here) j.

  (** If the rules are sound, C[D^i[t]] is related to its output for each i. *)
  Theorem check_copies_sound d roots ps :
    yields (check_copies g T slots suits rules output d roots source) ps ->
    holes (term_at (for_t source)) = 0 ->
    (forall p : judged J,
       In p [for_c ps; for_d ps; for_t ps] ->
       forall k t u, holds [] k (its_type p) (result p) t u -> always_related k (its_type p) t u) ->
    forall i,
      related Ground (its_type (for_c ps)) (pumped_of (terms source) i)
        (pumped_of (terms (map_triple (fun p : judged J => output (result p)) ps)) i).
  Proof.
    unfold check_copies. line sorts _. line done Hdone.
    intros [[ic Hc] [id Hd] [it Ht] [Sc _] [Sd Td] [St Tt] _]%check_roots_sound Hnone Hclosed i.
    set (ready := always_related (sort_for (source_hole source)) (type_of_step d (for_t roots))).
    assert (Hroot : forall a b n t (p : judged J), yields (root_step done n t) p ->
              In p [for_c ps; for_d ps; for_t ps] -> holes (term_at t) = 0 \/ ready a b ->
              always_related (sort_at (its_sort p)) (its_type p) (plug (term_at t) a)
                  (plug (term_at (output (result p))) b)).
    { intros a b n t p Hp Hin Hready. apply (Hclosed _ Hin). revert Hready.
      refine (its_meaning (check_steps_sound g Hg (copied (ready a b) a b) _ _ Hdone Hp)).
      - unfold copied. auto.
      - intros. eapply rules_sound; eassumption. }
    rewrite <- (substitute_Var (pumped_of _ i)),
      <- (substitute_Var (pumped_of (terms (map_triple _ _)) i)), <- Sc.
    apply Hroot with (1 := Hc); [cbn; auto | right]. induction i as [|i IH] using N.peano_ind.
    - generalize (Hroot Hole Hole it _ _ Ht ltac:(cbn; auto) (or_introl Hnone)).
      now rewrite !plug_Hole, St, Tt.
    - generalize (Hroot _ _ id _ _ Hd ltac:(cbn; auto) (or_intror IH)).
      now rewrite !N.iter_succ, Sd, Td.
  Qed.
End Copying.

(** Shows [holes part = 0 \/ ready] for a part of a term, from the same for the term. *)
Ltac part_is_ready := cbn [holes map] in *; rewrite ?sum_cons in *; intuition lia.
