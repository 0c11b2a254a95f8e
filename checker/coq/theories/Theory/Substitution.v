(** * The laws of substitution and of plugging *)

From Hopump Require Export Lists.

(** Induction on terms, with a hypothesis for each child and each side. *)
Lemma term_induction (P : term -> Prop) :
  (forall x, P (Var x)) -> (forall body, P body -> P (Abs body)) ->
  (forall s u, P s -> P u -> P (App s u)) ->
  (forall a children, (forall t, In t children -> P t) -> P (Con a children)) ->
  (forall sides, (forall t, In t sides -> P t) -> P (Choice sides)) ->
  (forall A, P (Nonterminal A)) -> P Hole -> forall t, P t.
Proof.
  intros Hvar Habs Happ Hcon Hchoice Hname Hhole. fix IH 1. intros [x|body|s u|a l|l|A|].
  - apply Hvar.
  - apply Habs, IH.
  - apply Happ; apply IH.
  - apply Hcon, Forall_forall. induction l; constructor; [apply IH | assumption].
  - apply Hchoice, Forall_forall. induction l; constructor; [apply IH | assumption].
  - apply Hname.
  - apply Hhole.
Qed.

Lemma tree_induction (P : tree -> Prop) :
  (forall a children, (forall p, In p children -> P p) -> P (Node a children)) -> forall p, P p.
Proof.
  intros Hnode. fix IH 1. intros [a l]. apply Hnode, Forall_forall.
  induction l; constructor; [apply IH | assumption].
Qed.

(** A renaming and a substitution, as they act under a λ. *)
Notation lift_renaming f := (prepend 0 (fun x => N.succ (f x))).
Notation lift f := (prepend (Var 0) (fun x => rename N.succ (f x))).

(** Splits a variable under a λ into the bound one and the others. *)
Ltac bound_or_free x :=
  let y := fresh x in destruct (zero_or_succ x) as [->|[y ->]]; rewrite ?prepend_succ, ?item_succ.

(** The cases of an induction on terms in which nothing is bound. *)
Ltac structural := cbn; f_equal; rewrite ?map_map; auto using map_ext_in.

Lemma rename_rename [t] :
  forall [f g] h, (forall x, g (f x) = h x) -> rename g (rename f t) = rename h t.
Proof.
  induction t as [|body IH| | | | |] using term_induction; intros f g h E; structural.
  apply IH. intros x. bound_or_free x; [reflexivity | congruence].
Qed.

Lemma substitute_rename [t] :
  forall [f g] h, (forall x, g (f x) = h x) -> substitute g (rename f t) = substitute h t.
Proof.
  induction t as [x|body IH| | | | |] using term_induction; intros f g h E;
    [apply E | structural..].
  apply IH. intros x. bound_or_free x; [reflexivity | congruence].
Qed.

Lemma rename_substitute [t] :
  forall [f g] h, (forall x, rename g (f x) = h x) -> rename g (substitute f t) = substitute h t.
Proof.
  induction t as [x|body IH| | | | |] using term_induction; intros f g h E;
    [apply E | structural..].
  apply IH. intros x. bound_or_free x; [reflexivity|]. rewrite <- E.
  rewrite !(rename_rename (fun y => N.succ (g y))); auto. intros y. now rewrite prepend_succ.
Qed.

Lemma substitute_substitute [t] :
  forall [f g] h,
    (forall x, substitute g (f x) = h x) -> substitute g (substitute f t) = substitute h t.
Proof.
  induction t as [x|body IH| | | | |] using term_induction; intros f g h E;
    [apply E | structural..].
  apply IH. intros x. bound_or_free x; [reflexivity|]. rewrite <- E.
  rewrite (rename_substitute (fun y => rename N.succ (g y))) by reflexivity.
  apply substitute_rename. intros y. now rewrite prepend_succ.
Qed.

Lemma map_identity {A} (f : A -> A) l : (forall x, In x l -> f x = x) -> map f l = l.
Proof. intros H. rewrite <- (map_id l) at 2. now apply map_ext_in. Qed.

Lemma substitute_variables t : forall f, (forall x, f x = Var x) -> substitute f t = t.
Proof.
  induction t as [x|body IH| | | | |] using term_induction; intros f E;
    [apply E | structural; auto using map_identity..].
  apply IH. intros x. bound_or_free x; [reflexivity | now rewrite E].
Qed.

Lemma substitute_Var t : substitute Var t = t.
Proof. now apply substitute_variables. Qed.

Lemma substitute_ext [t f g] : (forall x, f x = g x) -> substitute f t = substitute g t.
Proof. intros E. rewrite <- (substitute_Var t) at 1. now apply substitute_substitute. Qed.

Lemma rename_as_substitution t f : rename f t = substitute (fun x => Var (f x)) t.
Proof. rewrite <- (substitute_Var t) at 1. now apply rename_substitute. Qed.

(** What a β-step makes of a λ under a substitution. *)
Lemma substitute_beta f u body :
  substitute (prepend u Var) (substitute (lift f) body) = substitute (prepend u f) body.
Proof.
  apply substitute_substitute. intros x. bound_or_free x; [reflexivity|].
  rewrite (substitute_rename Var); [apply substitute_Var | apply prepend_succ].
Qed.

(** ** Plugging *)

Lemma plug_Hole t : plug t Hole = t.
Proof. induction t using term_induction; structural; auto using map_identity. Qed.

Lemma plug_plug C D u : plug (plug C D) u = plug C (plug D u).
Proof. induction C using term_induction; structural. Qed.

Lemma plug_without_holes t u : holes t = 0 -> plug t u = t.
Proof.
  assert (Hparts : forall l s, sum (map holes l) = 0 -> In s l -> holes s = 0).
  { intros l s E Hs%(le_total holes). rewrite sum_map in E. lia. }
  induction t as [| |s t IHs IHt| | | |] using term_induction; cbn; intros E; try easy; f_equal;
    eauto using map_identity; [apply IHs | apply IHt]; lia.
Qed.

Lemma holes_rename t : forall f, holes (rename f t) = holes t.
Proof. induction t using term_induction; intros f; cbn; auto; structural. Qed.

(** A function with its arguments, and a body under [n] λs. *)
Definition apply_to (s : term) (arguments : list term) : term := fold_left App arguments s.

Fixpoint under {A} (binders : list A) (body : term) : term :=
  match binders with [] => body | _ :: binders => Abs (under binders body) end.

Lemma substitute_apply_to f l :
  forall s, substitute f (apply_to s l) = apply_to (substitute f s) (map (substitute f) l).
Proof. induction l as [|u l IH]; intros s; [reflexivity | apply (IH (App s u))]. Qed.

Lemma plug_apply_to h l :
  forall s, plug (apply_to s l) h = apply_to (plug s h) (map (fun t => plug t h) l).
Proof. induction l as [|u l IH]; intros s; [reflexivity | apply (IH (App s u))]. Qed.

Lemma holes_apply_to l : forall s, holes (apply_to s l) = holes s + total holes l.
Proof.
  induction l as [|u l IH]; intros s; cbn; [lia|]. fold (apply_to (App s u) l). rewrite IH.
  cbn. lia.
Qed.

Lemma plug_under {A} (binders : list A) body h :
  plug (under binders body) h = under binders (plug body h).
Proof. induction binders; cbn; congruence. Qed.

Lemma holes_under {A} (binders : list A) body : holes (under binders body) = holes body.
Proof. now induction binders. Qed.

(** ** Closed terms *)

(** No substitution changes the term. *)
Definition closed (t : term) : Prop := forall f, substitute f t = t.

Lemma closed_rename t f : closed t -> rename f t = t.
Proof. intros Hclosed. now rewrite rename_as_substitution. Qed.

Lemma plug_rename u t : closed u -> forall f, plug (rename f t) u = rename f (plug t u).
Proof.
  intros Hu. induction t using term_induction; intros f; structural. symmetry.
  now apply closed_rename.
Qed.

Lemma plug_substitute [u t] :
  closed u ->
  forall [f] g, (forall x, plug (f x) u = g x) -> plug (substitute f t) u = substitute g (plug t u).
Proof.
  intros Hu.
  induction t as [|body IH| | | | |] using term_induction; intros f g E; [apply E | structural..].
  apply IH. intros x. bound_or_free x; [reflexivity | now rewrite plug_rename, E].
Qed.

(** ** Rounds of a context *)

Lemma plug_rounds D t u m : plug (N.iter m (plug D) t) u = N.iter m (plug D) (plug t u).
Proof. apply N.iter_swap_gen with (f := fun t => plug t u). intros. apply plug_plug. Qed.

Lemma rounds_of_rounds D t n m :
  N.iter m (plug (N.iter n (plug D) Hole)) t = N.iter (n * m) (plug D) t.
Proof.
  induction m as [|m IH] using N.peano_ind; [now rewrite N.mul_0_r|].
  now rewrite N.iter_succ, plug_rounds, IH, N.mul_succ_r, N.add_comm, N.iter_add.
Qed.
