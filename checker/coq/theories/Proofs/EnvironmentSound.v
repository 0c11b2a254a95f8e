(** * What the operations on environments do to the linear bindings *)

From Hopump Require Export ProgramSound Environment.

Section Environments.
  Context `{final}.

  Lemma add_up_held linear l e : yields (add_up linear l) e -> held e = flat_map held l.
  Proof. unfold add_up. now returned. Qed.

  Lemma weaken_held linear e x type e' : yields (weaken linear e x type) e' -> held e' = held e.
  Proof. unfold weaken. now returned. Qed.

  Lemma discharge_held e ms e' : yields (discharge e ms) e' -> held e' = outside (held e).
  Proof. unfold discharge. now returned. Qed.
End Environments.
