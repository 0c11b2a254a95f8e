(** * Words, and the trees whose leaves spell them *)

From Hopump Require Export Symbols TreeEmbedding.

(** The tree of the letters [w] above the leaf [e]. *)
Definition word (e : string) (w : list string) : tree :=
  fold_right (fun a p => Node a [p]) (Node e []) w.

(** The letters of a word, without its end. *)
Fixpoint letters (p : tree) : list string :=
  match p with Node a [q] => a :: letters q | _ => [] end.

Lemma letters_word e w : letters (word e w) = w.
Proof. induction w; cbn in *; [reflexivity | now f_equal]. Qed.

Lemma word_size e w : size (word e w) = count w + 1.
Proof.
  induction w as [|a w IH]; [reflexivity|]. cbn [word fold_right]. fold (word e w).
  rewrite size_node, count_cons.
  cbn [total]. lia.
Qed.

(** The leaves other than e, from left to right. *)
Fixpoint leaves (p : tree) : list string :=
  match p with
  | Node a [] => if String.eqb a end_symbol then [] else [a]
  | Node _ ps => flat_map leaves ps
  end.

(** A tree of br and letters alone, with these leaves. *)
Inductive spells : tree -> list string -> Prop :=
| spells_letter a : spells (Node a []) [a]
| spells_both p q v w : spells p v -> spells q w -> spells (Node branch_symbol [p; q]) (v ++ w).

Lemma spelled_size p w : spells p w -> size p + 1 = 2 * count w.
Proof.
  induction 1; [reflexivity|]. rewrite size_node, !count_length, app_length in *. cbn [total]. lia.
Qed.

(** [v] is a scattered subword of [w]. *)
Definition subword (v w : list string) : Prop := forall p q, embeds p q ->
  embeds (fold_right (fun a p => Node a [p]) p v) (fold_right (fun a p => Node a [p]) q w).

Lemma subword_nil w : subword [] w.
Proof. intros p q H. induction w; [exact H|]. eapply under_root; [now left | assumption]. Qed.

Lemma subword_app v w v' w' : subword v w -> subword v' w' -> subword (v ++ v') (w ++ w').
Proof. intros H H' p q Hpq. rewrite !fold_right_app. auto. Qed.

(** An embedding keeps the order of the leaves. *)
Lemma embeds_subword [q w] : spells q w -> forall [p v], spells p v -> embeds p q -> subword v w.
Proof.
  induction 1 as [a|q q' w w' _ IH _ IH']; intros p v Hp; inversion 1 as [? ps ? Hps|? ? r ? Hr];
    subst.
  - inversion Hps; subst. inversion Hp. intros ? ? ?. cbn. auto using same_root.
  - destruct Hr.
  - inversion Hps as [|? ? ? ? ? Hrest]; inversion Hrest as [|? ? ? ? ? Hnil]; inversion Hnil;
      subst.
    inversion Hp. eauto using subword_app.
  - destruct Hr as [<-|[<-|[]]]; [rewrite <- (app_nil_r v) | change v with ([] ++ v)];
      eauto using subword_app, subword_nil.
Qed.

(** Word: a strict embedding of such trees keeps the order of the leaves, and drops one. *)
Theorem words_precede e p q v w :
  spells p v -> spells q w -> precedes true p q -> precedes true (word e v) (word e w).
Proof.
  intros Hp Hq [Hembeds Hless]. split; [exact (embeds_subword Hq Hp Hembeds _ _ (embeds_refl _))|].
  apply spelled_size in Hp, Hq. rewrite !word_size. lia.
Qed.
