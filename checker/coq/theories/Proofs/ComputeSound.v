(** * What the computations of Compute.v do to the terms that nodes stand for *)

From Hopump Require Export TermsSound SizeBound Compute.

(** What parameters may stand for while the checker computes. *)
Definition inert (value : N -> term) : Prop := forall x, closed (value x) /\ holes (value x) = 0.

Lemma no_parameters_inert : inert no_parameters.
Proof. now split. Qed.

(** A substitution as it acts under [depth] λs. *)
Definition lifts (depth : N) (f : N -> term) (x : N) : term :=
  if x <? depth then Var x else rename (N.add depth) (f (x - depth)).

Lemma lifts_zero f x : lifts 0 f x = f x.
Proof.
  unfold lifts. destruct (N.ltb_spec x 0); [lia|].
  now rewrite N.sub_0_r, rename_as_substitution, substitute_variables.
Qed.

Lemma lifts_succ depth f x : lifts (N.succ depth) f x = lift (lifts depth f) x.
Proof.
  unfold lifts at 1.
  bound_or_free x; [now destruct (N.ltb_spec 0 (N.succ depth)); [|lia]|]. unfold lifts.
  destruct (N.ltb_spec (N.succ x0) (N.succ depth)), (N.ltb_spec x0 depth); try lia; [reflexivity|].
  rewrite N.sub_succ. symmetry. apply rename_rename. lia.
Qed.

Section Parts.
  Context `{final} (solves : N * N -> id -> Prop).

  (** A layer, and the same layer with the answer for each part. *)
  Inductive reformed (inside outside : N) : form id -> form id -> Prop :=
  | reformed_abs name body body' :
      solves (body, inside) body' -> reformed inside outside (FAbs name body) (FAbs name body')
  | reformed_app s u s' u' :
      solves (s, outside) s' -> solves (u, outside) u' ->
      reformed inside outside (FApp s u) (FApp s' u')
  | reformed_con a l l' :
      Forall2 (fun t => solves (t, outside)) l l' -> reformed inside outside (FCon a l) (FCon a l')
  | reformed_var x : reformed inside outside (FVar x) (FVar x)
  | reformed_hole : reformed inside outside FHole FHole
  | reformed_parameter x : reformed inside outside (FParameter x) (FParameter x).

  Lemma ensures_parts f inside outside k Q :
    (forall f', reformed inside outside f f' -> ensures solves (k f') Q) ->
    ensures solves (ask_parts f inside outside k) Q.
  Proof.
    intros Hk. destruct f; cbn; try easy; auto using reformed. intros _ _. apply ensures_ask_all.
    intros l Hl%pairs_unmap_left. now apply Hk, reformed_con.
  Qed.

  Lemma ensures_remake n f (Q : id -> Prop) :
    (forall t, form_at t = f -> Q t) -> ensures solves (remake n f) Q.
  Proof. intros HQ own _ t E%make_form. now apply HQ. Qed.
End Parts.

Lemma pairs_equal {A B C} (f : A -> C) (g : B -> C) l m :
  Forall2 (fun x y => g y = f x) l m -> map g m = map f l.
Proof. induction 1; cbn; congruence. Qed.

Lemma each_of_sound `{final} {A B} (f : A -> program B) x y :
  yields (each_of f x) y ->
  yields (f (for_c x)) (for_c y) /\ yields (f (for_d x)) (for_d y) /\
  yields (f (for_t x)) (for_t y).
Proof. unfold each_of. line c Hc. line d Hd. line t Ht. now returned. Qed.

Section Computing.
  Context `{final} (value : N -> term) (Hvalue : inert value).
  Local Notation term := (term_with value).

  (** [fill] plugs a context. *)
  Lemma fill_sound [C u t] : yields (fill C u) t -> term t = plug (term C) (term u).
  Proof.
    apply (solve_sound (fun problem t => term t = plug (term (fst problem)) (term u))). clear C t.
    intros [C unused] ? <-%node_got.
    cbn [fst]. destruct (N.eqb_spec (few_holes (the_node C)) 0) as [E|_].
    - symmetry. apply plug_without_holes. rewrite (few_holes_sound value) in E by apply Hvalue. lia.
    - apply ensures_parts. intros f. rewrite (term_with_form _ C eq_refl). unfold form_at.
      destruct 1 as [| |? ? ? E%pairs_equal| | |]; try reflexivity; apply ensures_remake;
        intros t ->%(term_with_form value); cbn in *; rewrite ?map_map, ?E; try reflexivity;
        try congruence.
      symmetry. apply plug_without_holes, Hvalue.
  Qed.

  (** [power] plugs it [n] times. *)
  Lemma power_sound [D n u t] :
    yields (power D n u) t -> term t = N.iter n (plug (term D)) (term u).
  Proof.
    apply (recurse_induction (fun a t => term t = N.iter (fst a) (plug (term D)) (term (snd a)))).
    clear n u t.
    intros again IH [n u] t. destruct (N.eqb_spec n 0) as [->|Hn]; [now returned|].
    line v E%fill_sound. intros ->%IH. cbn [fst snd].
    now rewrite E, N.iter_swap, <- N.iter_succ, N.succ_pred.
  Qed.

  (** A node's term has no free variable from [loose] up. *)
  Lemma loose_sound t :
    forall f, (forall x, x < loose (the_node t) -> f x = Var x) -> substitute f (term t) = term t.
  Proof.
    induction t as [t IH] using node_induction. intros f.
    assert (Hparts :
        (forall x, x < greatest (map loose (map the_node (parts (form_at t)))) -> f x = Var x) ->
        forall u, In u (map term (parts (form_at t))) -> substitute f u = u).
    { intros Hf ? (u & <- & Hu)%in_map_iff. apply (IH _ Hu). intros x Hx. apply Hf.
      pose proof (le_greatest loose (in_map the_node _ _ Hu)). lia. }
    rewrite (term_with_form _ t eq_refl), (the_node_built t).
    destruct (form_at t); cbn [node_of loose map_form layer substitute parts] in *; intros Hf;
      try specialize (Hparts Hf); try reflexivity;
      [apply Hf; lia | f_equal; auto using map_identity.. | apply Hvalue].
    - apply IH; [now left|]. intros x. bound_or_free x; [reflexivity|]. intros Hx.
      rewrite Hf; [reflexivity | lia].
    - apply Hparts. now left.
    - apply Hparts. right. now left.
  Qed.

  Lemma substituting_sound f replace t u :
    (forall depth x r,
       yields (replace depth x) r ->
       match r with Some u => term u = rename (N.add depth) (f x) | None => f x = Var x end) ->
    yields (solve (substituting replace) (t, 0)) u -> term u = substitute f (term t).
  Proof.
    intros Hreplace. rewrite <- (substitute_ext (lifts_zero f)).
    apply (solve_sound
             (fun problem u => term u = substitute (lifts (snd problem) f) (term (fst problem)))).
    clear t u.
    intros [t depth] ? <-%node_got. cbn [fst snd]. destruct (N.leb_spec (loose (the_node t)) depth).
    { symmetry. apply loose_sound. intros x Hx. unfold lifts.
      destruct (N.ltb_spec x depth); [reflexivity | lia]. }
    apply ensures_parts. intros new. pose proof (term_with_form value t eq_refl) as Et.
    unfold form_at in Et.
    destruct 1 as [| |? ? ? E%pairs_equal|x| |];
      try (apply ensures_remake; intros ? ->%(term_with_form value); rewrite Et; cbn in *;
             rewrite ?map_map, ?E; try reflexivity; try congruence).
    - now rewrite <- (substitute_ext (lifts_succ depth f)); f_equal.
    - cbn in Et. rewrite Et. cbn [substitute]. unfold lifts.
      destruct (N.ltb_spec x depth); [exact Et|].
      intros [u|] E%Hreplace; [exact E|]. cbn. rewrite Et, E. cbn. f_equal. lia.
    - symmetry. apply Hvalue.
  Qed.

  (** The substitution that has these arguments for the first indices. *)
  Definition given (arguments : list id) : N -> Spec.term :=
    fold_right (fun u => prepend (term u)) Var arguments.

  Lemma instantiate_sound body arguments t :
    yields (instantiate body arguments) t -> term t = substitute (given arguments) (term body).
  Proof.
    apply substituting_sound. intros depth x r. line u Hu%found_some. node_read.
    required Hclosed%N.eqb_eq. returned.
    replace (given arguments x) with (term u).
    - symmetry. apply closed_rename. intros f. apply loose_sound. lia.
    - revert x Hu. induction arguments as [|first rest IH]; [easy|]. intros x.
      cbn [given fold_right].
      bound_or_free x; [now intros [= ->] | apply IH].
  Qed.

  (** The term of a head with its arguments. *)
  Definition headed (form : head_symbol * list id) : Spec.term :=
    match fst form with
    | Terminal a => Con a (map term (snd form))
    | Unknown x _ => apply_to (value x) (map term (snd form))
    end.

  (** A term reduces to the head form that [reduce] gives. *)
  Lemma reduce_sound t form : yields (reduce (t, [], [])) form -> reduces (term t) (headed form).
  Proof.
    rewrite <- (substitute_Var (term t)).
    apply (recurse_induction (fun '(t, taken, pending) form =>
      reduces (apply_to (substitute (given taken) (term t)) (map term pending)) (headed form)) _)
      with (a := (t, [], [])).
    clear t form. intros again IH [[t taken] pending] form. node_read. fold (form_at t).
    assert (Hlater :
        yields (u <- instantiate t taken ;; again (u, [], pending)) form ->
        reduces (apply_to (substitute (given taken) (term t)) (map term pending)) (headed form)).
    { line u <-%instantiate_sound. intros Hu%IH. now rewrite substitute_Var in Hu. }
    destruct (form_at t) eqn:E, pending as [|u pending], taken; try exact Hlater; try rejected;
      clear Hlater; rewrite (term_with_form _ _ E); cbn [layer map_form].
    1, 2: intros Hbody%IH; exact (reduces_trans (reduces_applied (reduces_beta _ _ _)) Hbody).
    1, 2: intros Hs%IH; cbn [given fold_right] in *; now rewrite substitute_Var in *.
    all: returned; rewrite substitute_Var; apply reduces_refl.
  Qed.
End Computing.

(** [measure] gives the paper's size. *)
Lemma measure_sound `{final} t size : yields (measure t) size -> size = extent (term_at t).
Proof.
  apply (solve_sound (fun problem size => size = extent (term_at (fst problem)))). clear t size.
  intros [t unused] ? <-%node_got.
  apply ensures_ask_all. intros sizes E%pairs_unmap_left%(pairs_equal _ (fun size => size)).
  rewrite map_id in E.
  cbn [fst] in *. rewrite E, (term_at_form t _ eq_refl). unfold form_at.
  destruct (form_of _); cbn; intros; rewrite ?map_map, ?sum_cons; try reflexivity;
    change (sum []) with 0; lia.
Qed.
