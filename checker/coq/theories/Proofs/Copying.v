(** * Stacking the three derivations of FTr or STr *)

From Hopump Require Export Outputs.

Section Copying.
  Context `{final} {L J : Type} (g : loaded) (Hg : faithful g) (T : typing L) (output : J -> id).

  (** What a system claims of a source and an output: in a context, and where both are closed. *)
  Variable holds : context -> sort -> N -> J -> term -> term -> Prop.
  Variable related : sort -> N -> term -> term -> Prop.

  Definition always_related (k : sort) (type : N) (t u : term) : Prop :=
    forall f f', related k type (substitute f t) (substitute f' u).

  (** A step holds with [a] and [b] in the holes. That they are [ready] matters only if there is one. *)
  Definition copied (ready : Prop) (a b : term) (Γ : context) (t : term) (k : sort) (type : N) (j : J) : Prop :=
    holes t = 0 \/ ready -> holds Γ k type j (plug t a) (plug (term_at (output j)) b).

  Variables (slots : list N -> list N) (suits : N -> sort -> N -> bool).
  Variables (rules : table id -> input -> N -> judged unit -> N -> view J -> program J) (source : input).

  Hypothesis weakening : forall Γ k type j t u, holds [] k type j t u -> holds Γ k type j t u.

  Hypothesis rules_sound : forall sorts hole_type a b Γ (here : judged unit) width v t k j,
    let meaning := copied (always_related (sort_for (source_hole source)) hole_type a b) a b in
    shows g T (slot_count T slots) suits meaning Γ here v t k -> stands_for T suits here t k ->
    yields (rules sorts source hole_type here width v) j -> meaning Γ t k (its_type here) j.

  Theorem check_copies_sound d roots ps :
    yields (check_copies g T slots suits rules output d roots source) ps -> holes (term_at (for_t source)) = 0 ->
    (forall p : judged J, In p [for_c ps; for_d ps; for_t ps] ->
       forall k t u, holds [] k (its_type p) (result p) t u -> always_related k (its_type p) t u) ->
    forall i, related Ground (its_type (for_c ps)) (pumped_of (terms source) i)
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
      refine (its_meaning _ _ _ _ _ _ _ (check_steps_sound g Hg _ _ _ (copied (ready a b) a b) _ _ _ _ _ _ Hdone _ _ _
          Hp)).
      - unfold copied. auto.
      - intros. eapply rules_sound; eassumption. }
    rewrite <- (substitute_Var (pumped_of _ i)), <- (substitute_Var (pumped_of (terms (map_triple _ _)) i)), <- Sc.
    apply (Hroot _ _ _ _ _ Hc); [cbn; auto | right]. induction i as [|i IH] using N.peano_ind.
    - generalize (Hroot Hole Hole _ _ _ Ht ltac:(cbn; auto) (or_introl Hnone)). now rewrite !plug_Hole, St, Tt.
    - generalize (Hroot _ _ _ _ _ Hd ltac:(cbn; auto) (or_intror IH)). now rewrite !N.iter_succ, Sd, Td.
  Qed.
End Copying.

(** A part of a term needs the hole's contents to be ready no more than the term does. *)
Ltac part_is_ready := cbn [holes map] in *; rewrite ?sum_cons in *; intuition lia.
