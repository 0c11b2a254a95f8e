(** * The theorem

    [verify] takes the bytes of a file, and either rejects them or gives a grammar and a claim.
    Spec.v says what it means for a claim to be true of a grammar. *)

From Hopump Require Export Spec Verify.
From Hopump Require VerifySound.

Theorem accepted_claims_are_true :
  forall (file : list Byte.byte) (G : grammar) (c : claim),
    verify file = Accepted G c -> true_of G c.
Proof. exact VerifySound.verify_sound. Qed.
