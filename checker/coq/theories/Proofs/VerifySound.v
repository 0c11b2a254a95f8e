(** * Each claim that the checker makes is true *)

From Hopump Require Import BoundSoundUpper WitnessSound PumpSound ChainSound Verify.

Section Claims.
  Context `{final} (g : loaded) (Hg : faithful g).
  Let G := its_grammar g.

  (** A checked upper bound is true of the language. *)
  Lemma bound_true [proof b] :
    asks_property g = false -> yields (check_bound g Upper proof) b ->
    bounded_by (language G (narrowing g)) (tree_weight g) (bound_of (start_label b)).
  Proof.
    intros Hweights (assumed & has_tame & root & Htable & ->)%check_bound_table.
    destruct (start_within g Hg Htable) as (βs & K & Hfine). unfold acceptable in Hfine.
    rewrite Hweights in Hfine.
    assert (Hlimit :
        forall p,
          language G (narrowing g) p -> exists most, _ = Some most /\ tree_weight g p <= most)
      by (intros p [Hgenerated Hadmits];
            exact (Hfine _ Hgenerated p eq_refl (fun _ => Hadmits) _ eq_refl)).
    destruct (label_at _ root); cbn in *; try eexists; intros p (most & [= <-] & Hle)%Hlimit;
      exact Hle.
  Qed.

  (** One case for each kind of proof. *)
  Lemma check_proof_sound proof w c : yields (check_proof g proof w) c -> true_of G c.
  Proof.
    unfold check_proof. required Hquestion%eqb_prop.
    destruct proof as [pump chain|bound|bound|bound], w as [w|]; try rejected.
    - line checked [[n Hsorted] Hpumps]%(check_pump_sound g Hg). line numbers Hnumbers. returned.
      revert Hnumbers.
      destruct chain as [chain|]; [line ? Hchain|]; returned; cbn [true_of]; [|eauto].
      do 3 eexists. split; [exact Hpumps|]. apply (check_chain_sound g Hg Hsorted Hchain).
      intros i. destruct Hpumps as (_ & _ & Htrees), (Htrees i) as (p & ? & ? & _). eauto.
    - line b Hb%(bound_true Hquestion).
      line shown Hshown%(check_witness_sound g Hg Hquestion). now returned.
    - line b Hb%(bound_true Hquestion). now returned.
    - line b (assumed & has_tame & root & Htable & _)%check_bound_table. returned.
      destruct (start_within g Hg Htable) as (βs & K & Hfine). unfold acceptable in Hfine.
      now rewrite Hquestion in Hfine.
    - line b (assumed & has_tame & root & Hstart%(start_attains g Hg) & _)%check_bound_table.
      returned.
      unfold sought in Hstart. rewrite Hquestion in Hstart. apply Hstart, rewrites_refl.
  Qed.
End Claims.

(** The theorem of Main.v. *)
Theorem verify_sound file G c : verify file = Accepted G c -> true_of G c.
Proof.
  unfold verify. destruct (Decode.decode _ _) as [certificate|]; [|easy].
  destruct (run _ _ _) as [[G' c'] last left|] eqn:Hrun; [|easy]. intros [= -> ->].
  destruct (run_sound Hrun first_store_well_formed) as (Hlast & _ & Hyields).
  generalize (Hyields (Build_final last Hlast) (extends_refl _)). unfold check.
  line g Hg%load_faithful. line claim Hclaim%(check_proof_sound g Hg). now intros [= <- <-].
Qed.
