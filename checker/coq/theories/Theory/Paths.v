(** * Trees with directions: erasing the directions, and following them *)

From Hopump Require Export Symbols Evaluation TreeEmbedding.

Lemma split_with_direction direction a :
  split_direction (with_direction direction a) = (direction, a).
Proof.
  destruct direction as [|p]; [reflexivity|]. cbn.
  induction p as [p IH|p IH|]; cbn; now rewrite ?IH.
Qed.

(** A tree without its directions. *)
Fixpoint erase (p : tree) : tree :=
  let (a, ps) := p in Node (snd (split_direction a)) (map erase ps).

Lemma erase_size p : size (erase p) = size p.
Proof.
  induction p as [a ps IH] using tree_induction. cbn [erase].
  now rewrite !size_node, total_map, (total_ext _ _ IH).
Qed.

Lemma erase_precedes strict p q : precedes strict p q -> precedes strict (erase p) (erase q).
Proof.
  intros [Hembeds Hless]. split; [clear Hless | now rewrite !erase_size].
  induction Hembeds as [a ps qs Hall|] using embeds_induction; cbn;
    [|eauto using under_root, in_map].
  apply same_root, pairs_map_left, pairs_map_right, (pairs_weaken _ Hall). tauto.
Qed.

Lemma along_map {A B C D} (f : A -> B) (g : C -> D) node node' [a l] :
  (forall a l, g (node a l) = node' a (map f l)) -> g (along node a l) = along node' a (map f l).
Proof.
  intros E. unfold along, followed. rewrite item_map.
  destruct (_ =? _); [|destruct (item _ _)]; apply E.
Qed.

(** The word that the directions spell, from the root down. *)
Fixpoint path_of_tree (p : tree) : tree := let (a, ps) := p in along Node a (map path_of_tree ps).

(** A term in which each terminal keeps only the child in its direction. *)
Fixpoint path (t : term) : term :=
  match t with
  | Abs body => Abs (path body)
  | App s u => App (path s) (path u)
  | Con a ts => along Con a (map path ts)
  | Choice sides => Choice (map path sides)
  | _ => t
  end.

Lemma path_rename t : forall f, path (rename f t) = rename f (path t).
Proof.
  induction t using term_induction; intros f; cbn;
    [..|rewrite (along_map (rename f) _ Con Con) by reflexivity| | |]; structural.
Qed.

Lemma path_substitute t :
  forall f g, (forall x, path (f x) = g x) -> path (substitute f t) = substitute g (path t).
Proof.
  induction t as [|body IH| | | | |] using term_induction; intros f g E; cbn;
    [apply E|..|rewrite (along_map (substitute g) _ Con Con) by reflexivity| | |]; structural.
  apply IH. intros x. bound_or_free x; [reflexivity | now rewrite path_rename, E].
Qed.

Lemma path_plug C u : path (plug C u) = plug (path C) (path u).
Proof.
  induction C using term_induction; cbn;
    [..|rewrite (along_map _ (fun t => plug t (path u)) Con Con (fun _ _ => eq_refl))| | |];
    structural.
Qed.

Lemma path_pumped C D t i : path (pumped C D t i) = pumped (path C) (path D) (path t) i.
Proof. unfold pumped. rewrite path_plug. f_equal. apply N.iter_swap_gen, path_plug. Qed.

Lemma path_next : forall t u, next t = Some u -> next (path t) = Some (path u).
Proof.
  refine (next_induction _ _ _); [intros body u | intros; now apply next_app]. cbn.
  f_equal. symmetry.
  apply path_substitute. intros x. now bound_or_free x.
Qed.

(** The path of a term gives the path of its tree. *)
Theorem path_evaluates t p : t ⇓ p -> path t ⇓ path_of_tree p.
Proof.
  induction 1 as [a ts ps (both & -> & -> & IH)%pairs_combined|] using evaluation_induction;
    [|eauto using after_step, path_next].
  cbn. rewrite !map_map. unfold along, followed. rewrite !item_map.
  destruct (_ =? _); [|destruct (item _ _) eqn:E]; repeat constructor. eauto using item_In.
Qed.

(** Descend: trees that embed, and whose paths differ, embed strictly. *)
Lemma strict_by_paths p q :
  embeds p q -> precedes true (path_of_tree p) (path_of_tree q) -> precedes true p q.
Proof.
  intros Hembeds [_ Hless]. split; [exact Hembeds|].
  destruct (embeds_size Hembeds) as [->|]; [lia | auto].
Qed.
