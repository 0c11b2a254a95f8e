(** * Reading a program line by line

    A lemma about a program has the form [yields m a -> P]. The tactics here take
    its lines in turn. *)

From Hopump Require Export StoreSound.

#[global] Arguments yields : simpl never.

Section Lines.
  Context `{final}.

  (** Takes the first line off a program. *)
  Lemma bind_line {A B} [m : program A] [k : A -> program B] [b] [P : Prop] :
    (forall given, yields m given -> yields (k given) b -> P) -> yields (Bind m k) b -> P.
  Proof. intros Hrest (a & Hm & Hk). eauto. Qed.

  Lemma value_returned {A} (a b : A) : yields (Return a) b -> a = b.
  Proof. easy. Qed.

  Lemma node_got i n : yields (Get i) n -> the_node i = n.
  Proof. easy. Qed.

  Lemma attempt_some {A} [work] [m : program A] [a] :
    yields (Attempt work m) (Some a) -> yields m a.
  Proof. intros Hm. now apply Hm. Qed.

  Lemma require_true holds why u : yields (require holds why) u -> holds = true.
  Proof. now destruct holds. Qed.

  Lemma found_some {A} (o : option A) why a : yields (found o why) a -> o = Some a.
  Proof. destruct o; [now intros <- | easy]. Qed.

  Lemma entry_some {A} (t : table A) i a : yields (entry t i) a -> lookup t i = Some a.
  Proof. apply found_some. Qed.

  Lemma collect_pairs {A B} (f : A -> program B) l :
    forall m, yields (collect f l) m -> Forall2 (fun x => yields (f x)) l m.
  Proof. induction l as [|x l IH]; [now intros ? <- | intros ? (y & Hy & m & Hm & <-); auto]. Qed.

  Lemma for_each_all {A} [f : A -> program unit] [l u] :
    yields (for_each l f) u -> forall [x], In x l -> yields (f x) tt.
  Proof. induction l as [|y l IH]; [easy|]. intros ([] & Hy & Hl) x [<-|Hx]; auto. Qed.

  (** A loop keeps what each of its rounds keeps. *)
  Lemma fold_invariant {S A} (P : S -> Prop) (f : S -> A -> program S) l :
    (forall s x t, In x l -> P s -> yields (f s x) t -> P t) ->
    forall s t, P s -> yields (fold f l s) t -> P t.
  Proof.
    induction l as [|x l IH]; intros Hstep s t Hs; [now intros <-|]. intros (u & Hu & Hrest).
    cbn in Hstep. apply IH with u; eauto.
  Qed.

  (** Each entry of a table has a property, if it follows from that of the earlier entries. *)
  Lemma tabulate_each {A B} (P : N -> B -> Prop) (f : table B -> N -> A -> program B) l t :
    (forall done i x y, In (i, x) l -> all_entries P done -> yields (f done i x) y -> P i y) ->
    yields (tabulate f l) t -> all_entries P t.
  Proof.
    intros Hstep. apply fold_invariant; [|apply all_entries_nothing].
    intros done [i x] ? Hin Hdone (y & Hy & <-). eauto using all_entries_insert.
  Qed.

  Lemma tabulate_all {A B} (P : N -> B -> Prop) (f : table B -> N -> A -> program B) l t :
    (forall done i x y, all_entries P done -> yields (f done i x) y -> P i y) ->
    yields (tabulate f l) t -> all_entries P t.
  Proof. intros Hstep. apply tabulate_each. eauto. Qed.

  (** Induction on the calls of a recursive program. *)
  Lemma recurse_induction {A B} (P : A -> B -> Prop) (body : (A -> program B) -> A -> program B) :
    (forall go,
       (forall a b, yields (go a) b -> P a b) -> forall a b, yields (body go a) b -> P a b) ->
    forall a b, yields (recurse body a) b -> P a b.
  Proof.
    intros Hbody. unfold recurse. generalize 30%nat as depth. intros depth.
    enough (Hnest : forall rest, (forall a b, yields (rest a) b -> P a b) ->
                    forall a b, yields (nest depth body rest a) b -> P a b) by now apply Hnest.
    induction depth as [|depth IH]; intros rest Hrest; [now apply Hbody | now apply IH, IH].
  Qed.
End Lines.

#[global] Opaque recurse.

(** Passes the lines that no proof relies on. *)
Ltac skip_also :=
  cbv beta zeta;
  repeat lazymatch goal with
  | |- yields (vet _ _) _ -> _ => refine (bind_line _); intros _ _
  | |- yields (Within _ _ ?m) ?a -> ?P => change (yields m a -> P)
  end.

(** The next line gives [x], of which [H] tells. *)
Tactic Notation "line" simple_intropattern(x) simple_intropattern(H) :=
  skip_also; refine (bind_line _); intros x H; cbv beta iota.

(** The next line requires [H]. *)
Tactic Notation "required" simple_intropattern(H) :=
  skip_also; refine (bind_line _); intros ? H%require_true.

(** The next line reads a node. *)
Ltac node_read := line ? <-%node_got.

Ltac skip_line := line ? _.

(** The last line returns the result. *)
Ltac returned := skip_also; intros <-%value_returned.

(** Closes the case in which the program rejects. *)
Ltac rejected := skip_also; exact (False_ind _).
