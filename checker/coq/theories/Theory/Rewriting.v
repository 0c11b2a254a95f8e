(** * Facts about rewriting *)

From Coq Require Import Relations.
From Hopump Require Export Substitution.

Section Rules.
  Context {R : list rule}.

  Lemma rewrites_refl t : rewrites R t t.
  Proof. apply rt_refl. Qed.

  Lemma rewrites_trans t u v : rewrites R t u -> rewrites R u v -> rewrites R t v.
  Proof. apply rt_trans. Qed.

  Lemma rewrites_head t u v : head_step R t u -> rewrites R u v -> rewrites R t v.
  Proof. intros H. apply rewrites_trans, rt_step, at_head, H. Qed.

  Lemma rewrites_children a [ts ps] :
    Forall2 (rewrites R) ts ps -> rewrites R (Con a ts) (Con a ps).
  Proof.
    intros H.
    enough (Hrest : forall left, rewrites R (Con a (left ++ ts)) (Con a (left ++ ps)))
      by apply (Hrest []).
    induction H as [|t p ts ps Hfirst _ IH]; intros left; [apply rewrites_refl|].
    apply rewrites_trans with (Con a (left ++ p :: ts)).
    - induction Hfirst;
        [now apply rt_step, in_child | apply rewrites_refl | eapply rewrites_trans; eassumption].
    - specialize (IH (left ++ [p])). now rewrite <- !app_assoc in IH.
  Qed.

  Lemma head_step_applied arguments :
    forall t u, head_step R t u -> head_step R (apply_to t arguments) (apply_to u arguments).
  Proof. induction arguments as [|v l IH]; intros t u H; [exact H | now apply IH, in_function]. Qed.

  Lemma beta_under f body u :
    head_step R (App (substitute f (Abs body)) u) (substitute (prepend u f) body).
  Proof. rewrite <- substitute_beta. apply beta. Qed.

  (** ** Counting steps *)

  (** [t] rewrites to [p] in at most so many steps. *)
  Inductive reaches : nat -> term -> term -> Prop :=
  | stay j t : reaches j t t
  | advance j t u p : step R t u -> reaches j u p -> reaches (S j) t p.

  Lemma reaches_more j t p : reaches j t p -> reaches (S j) t p.
  Proof. induction 1; econstructor; eassumption. Qed.

  Lemma rewrites_reaches t p : rewrites R t p <-> exists j, reaches j t p.
  Proof.
    split.
    - intros H%clos_rt_rt1n.
      induction H as [|t u p Hstep _ [j IH]]; [exists O | exists (S j)]; econstructor; eassumption.
    - intros [j H].
      induction H; [apply rewrites_refl | eapply rewrites_trans; [apply rt_step|]; eassumption].
  Qed.

  (** A terminal stays, and its children are rewritten. *)
  Lemma reaches_terminal j a ts p :
    reaches j (Con a ts) p -> exists ps, p = Con a ps /\ Forall2 (reaches j) ts ps.
  Proof.
    remember (Con a ts) as t eqn:E. intros H. revert ts E.
    induction H as [|j t u p Hstep _ IH]; intros ts ->; [eauto using pairs_same, stay|].
    inversion Hstep as [? ? Hhead|? left v v' right Hv]; subst; [inversion Hhead|].
    destruct (IH _ eq_refl) as (ps & -> & (ls & rest & Hleft & Hrest & ->)%Forall2_app_inv_l).
    inversion Hrest; subst. eexists. split; [reflexivity|].
    apply Forall2_app; [|constructor]; eauto using pairs_weaken, reaches_more, advance.
  Qed.

  Lemma rewrites_terminal a ts p :
    rewrites R (Con a ts) p -> exists ps, p = Con a ps /\ Forall2 (rewrites R) ts ps.
  Proof.
    intros [j (ps & -> & H)%reaches_terminal]%rewrites_reaches. exists ps. split; [reflexivity|].
    apply (pairs_weaken _ H). intros. apply rewrites_reaches. eauto.
  Qed.

  (** ** Steps without an alternative *)

  (** The one step that [t] can take leads to [u]. *)
  Definition forced (t u : term) : Prop := head_step R t u /\ forall v, head_step R t v -> v = u.

  Lemma forced_beta f body u :
    forced (App (substitute f (Abs body)) u) (substitute (prepend u f) body).
  Proof.
    split; [apply beta_under|].
    inversion 1 as [| | |? ? ? Habs]; subst; [apply substitute_beta | inversion Habs].
  Qed.

  Lemma forced_app t t' u : forced t t' -> forced (App t u) (App t' u).
  Proof.
    intros [Hstep Honly]. split; [now apply in_function|].
    inversion 1; subst; [inversion Hstep | f_equal; auto].
  Qed.

  Lemma forced_rule A t : (forall u, In (A, u) R <-> u = t) -> forced (Nonterminal A) t.
  Proof. intros H. split; [now apply unfold_rule, H|]. inversion 1; subst. now apply H. Qed.

  Lemma rewrites_forced [t u p] : forced t u -> rewrites R t p -> p = t \/ rewrites R u p.
  Proof.
    intros [Hhead Honly] [j Hreaches]%rewrites_reaches.
    destruct Hreaches as [|j t v p Hstep Hrest]; [auto|]. right.
    inversion Hstep as [? ? Hsame|]; subst; [rewrite <- (Honly _ Hsame); apply rewrites_reaches;
      eauto | inversion Hhead].
  Qed.
End Rules.

(** ** Acceptance *)

(** What is rejected stays rejected. *)
Lemma accepts_prefix_before R A t p :
  rewrites R t p -> forall q, accepts_prefix A q p -> accepts_prefix A q t.
Proof.
  induction 1 as [t p Hstep| |]; [|auto..].
  induction Hstep as [t p Hhead|a left t p right _ IH]; intros q Haccepts.
  - apply not_yet. intros a children ->. inversion Hhead.
  - inversion Haccepts as [? ? Hno|? ? moves ? Hin Hmoves]; subst;
      [now destruct (Hno _ _ eq_refl)|].
    apply by_moves with moves; [exact Hin|]. intros i q' child Hmove.
    specialize (fun child => Hmoves i q' child Hmove). clear Haccepts. revert Hmoves.
    generalize (N.to_nat i) as n.
    induction left as [|first left IHleft]; intros [|n]; cbn; auto; [|apply IHleft].
    intros Hp [= <-]. auto.
Qed.

(** An automaton, or no narrowing, accepts a tree from a state. *)
Definition admits (A : option automaton) (q : state) (p : tree) : Prop :=
  match A with Some A => accepts A q p | None => True end.
