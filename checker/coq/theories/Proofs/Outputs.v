(** * The terms that the checker builds for a transformation's outputs *)

From Hopump Require Export Steps Copies Sorted Output.

Lemma from_end_sound m ms : forall position, from_end m ms = Some position -> item (rev ms) position = Some m.
Proof.
  induction ms as [|first ms IH]; intros position; [easy|]. cbn [from_end rev]. rewrite item_nth.
  destruct (N.eqb_spec m first) as [->|_].
  - intros [= <-]. now rewrite count_length, Nat2N.id, nth_error_app2, rev_length, Nat.sub_diag
      by now rewrite rev_length.
  - intros E%IH. rewrite item_nth in E. rewrite nth_error_app1; [exact E | apply nth_error_Some; congruence].
Qed.

Section Outputs.
  Context `{final}.

  Lemma output_var_sound {L} (T : typing L) slots sorts (here : site) Γ x binder k out :
    item Γ x = Some (binder, k) ->
      yields (output_var T slots sorts here binder (inside (slot_count T slots) Γ x)) out ->
    exists y, term_at out = Var y /\ copy (shape_of T) slots Γ x k (its_type here) y.
  Proof.
    intros Hbinder. unfold output_var. line position Hposition%found_some%from_end_sound. intros ->%make_sound.
    eexists. split; [reflexivity | now exists binder, position].
  Qed.

  Lemma output_abs_sound sorts name body ms : forall out, yields (output_abs sorts name ms body) out ->
    term_at out = under ms (term_at body).
  Proof. induction ms as [|m ms IH]; intros out; [now returned|]. line inner E%IH. intros ->%make_sound. cbn.
    now rewrite E. Qed.

  Lemma output_hole_sound sorts i hole_type (here : site) out :
    yields (output_hole sorts i hole_type here) out -> subject here = source_hole i /\ its_type here = hole_type /\
      term_at out = Hole.
  Proof. required E. intros ->%make_sound. now read_tests. Qed.

  Lemma constant_sound a children out : yields (constant a children) out -> term_at out = Con a (map term_at children).
  Proof. exact (make_sound _ _ _). Qed.

  (** The three roots of a transformation. *)
  Record rooted {L J} (T : typing L) (output : J -> id) (i : input) (hole_type : N) (done : table (judged J))
      (ps : triple (judged J)) : Prop := {
    root_c : exists n, yields (root_step done n (for_c i)) (for_c ps);
    root_d : exists n, yields (root_step done n (for_d i)) (for_d ps);
    root_t : exists n, yields (root_step done n (for_t i)) (for_t ps);
    c_is_whole : sort_at (its_sort (for_c ps)) = Ground /\ state_of (shape_of T (its_type (for_c ps))) = 0;
    d_fits_hole : sort_at (its_sort (for_d ps)) = sort_for (source_hole i) /\ its_type (for_d ps) = hole_type;
    t_fits_hole : sort_at (its_sort (for_t ps)) = sort_for (source_hole i) /\ its_type (for_t ps) = hole_type;
    root_holes : map_triple (fun p : judged J => holes (term_at (output (result p)))) ps = Build_triple N 1 1 0 }.

  Lemma check_roots_sound {L J} (T : typing L) (output : J -> id) i hole_type roots done ps :
    yields (check_roots T output i hole_type roots done) ps -> rooted T output i hole_type done ps.
  Proof.
    unfold check_roots, has_type. line c Hc. line d Hd. line t Ht. node_read. required Hwhole. required Htypes.
    required Hsorts.
    line ? Ec. line ? Ed. line ? Et. returned. read_tests. apply has_holes_sound in Ec, Ed, Et; try easy.
    split; unfold sort_for, map_triple; cbn [for_c for_d for_t]; eauto; try (split; congruence); [|congruence].
    now rewrite Hwhole, sort_at_ground.
  Qed.

  Lemma add_up_held linear l e : yields (add_up linear l) e -> held e = flat_map held l.
  Proof. unfold add_up. now returned. Qed.

  Lemma weaken_held linear e x type e' : yields (weaken linear e x type) e' -> held e' = held e.
  Proof. unfold weaken. now returned. Qed.

  Lemma discharge_held e ms e' : yields (discharge e ms) e' -> held e' = outside (held e).
  Proof. unfold discharge. now returned. Qed.
End Outputs.

Lemma flat_map_map {A B C} (f : B -> list C) (g : A -> B) l : flat_map f (map g l) = flat_map (fun x => f (g x)) l.
Proof. induction l; cbn; congruence. Qed.
