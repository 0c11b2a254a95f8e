(** * The definitions of Spec.v, tried on small cases

    Nothing here uses the checker. *)

From Coq Require Import Relations.
From Hopump Require Import Rewriting TreeEmbedding.

(** ** A language: S -> R e, and R x -> x | R (a (a x)) *)

Definition e := Con "e" [].
Definition a t := Con "a" [t].

Definition loop := Abs (Choice [Var 0; App (Nonterminal "R") (a (a (Var 0)))]).

Definition even_words : grammar :=
  {| rules := [("S", App (Nonterminal "R") e); ("R", loop)]; start := "S"; counted := ["a"] |}.

Definition word (n : nat) : tree := Nat.iter n (fun p => Node "a" [p]) (Node "e" []).

(** Takes one step at the head. *)
Ltac by_step the_step := eapply rewrites_head; [the_step; cbn; auto|]; cbn.

Example two_letters_are_generated : generates even_words (word 2).
Proof.
  unfold generates. by_step ltac:(apply unfold_rule).
  by_step ltac:(apply in_function, (unfold_rule _ _ loop)). by_step ltac:(apply beta).
  by_step ltac:(apply choose; right; left; reflexivity).
  by_step ltac:(apply in_function, (unfold_rule _ _ loop)). by_step ltac:(apply beta).
  by_step ltac:(apply choose; left; reflexivity). apply rewrites_refl.
Qed.

Example only_counted_nodes_weigh : weight (counted even_words) (word 2) = 2.
Proof. reflexivity. Qed.

(** A tree does not rewrite. *)
Lemma word_is_normal R n : forall t, ~ step R (term_of_tree (word n)) t.
Proof.
  induction n as [|n IH]; intros t Hstep; inversion Hstep as [? ? Hhead|? [|? [|]] ? ? ? Hchild];
    subst; try (now inversion Hhead).
  exact (IH _ Hchild).
Qed.

(** The terms that S rewrites to. *)
Inductive reduct : term -> Prop :=
| at_start : reduct (Nonterminal "S")
| at_call n : reduct (App (Nonterminal "R") (term_of_tree (word (n * 2))))
| at_loop n : reduct (App loop (term_of_tree (word (n * 2))))
| at_choice n :
    reduct
      (Choice [term_of_tree (word (n * 2)); App (Nonterminal "R") (term_of_tree (word (S n * 2)))])
| at_end n : reduct (term_of_tree (word (n * 2))).

Lemma reducts t u : rewrites (rules even_words) t u -> reduct t -> reduct u.
Proof.
  induction 1 as [t u Hstep| |]; [|auto..]. intros Ht.
  destruct Ht as [|n|n|n|n]; [..|now apply word_is_normal in Hstep];
    inversion Hstep as [? ? Hhead|]; subst; inversion Hhead as [|? ? Hside|? ? Hrule|? ? ? Hinner];
    subst.
  - destruct Hrule as [[= <-]|[[=]|[]]]. apply (at_call 0).
  - inversion Hinner as [| |? ? Hrule|]; subst. destruct Hrule as [[=]|[[= <-]|[]]]. apply at_loop.
  - apply (at_choice n).
  - inversion Hinner.
  - destruct Hside as [<-|[<-|[]]]; [apply at_end | apply (at_call (S n))].
Qed.

Example one_letter_is_not_generated : ~ generates even_words (word 1).
Proof.
  intros Hreduct%reducts; [|constructor]. inversion Hreduct as [| | | |[|n] E]; discriminate.
Qed.

(** ** Narrowing: the words of even length *)

Definition even : automaton := [(0, "e", []); (0, "a", [1]); (1, "a", [0])].

Example two_letters_are_accepted : accepts even 0 (word 2).
Proof.
  apply by_transition with [1]; [cbn; auto | constructor; [|constructor]].
  apply by_transition with [0]; [cbn; auto | constructor; [|constructor]].
  apply by_transition with []; cbn; auto.
Qed.

Example the_empty_word_is_not_odd : ~ accepts even 1 (word 0).
Proof. inversion 1 as [? ? ? ? Hin]. now destruct Hin as [[=]|[[=]|[[=]|[]]]]. Qed.

(** ** Properties: a file is read only while it is open *)

Definition protocol : alternating :=
  [(0, "open", [(0, 1)]); (1, "read", [(0, 1)]); (1, "close", [(0, 0)])].

Definition scheme (body : term) : grammar :=
  {| rules := [("S", body)]; start := "S"; counted := [] |}.

(** S -> read S is violated at its root. *)
Example reading_first_is_violated :
  true_of (scheme (Con "read" [Nonterminal "S"])) (Violated protocol).
Proof.
  eexists. split; [apply rt_step, at_head, unfold_rule; now left|].
  inversion 1 as [? ? Hno|? ? ? ? Hin];
    [now destruct (Hno _ _ eq_refl) | now destruct Hin as [[=]|[[=]|[[=]|[]]]]].
Qed.

(** S -> S has no terminal to reject. *)
Example silence_holds : true_of (scheme (Nonterminal "S")) (Holds protocol).
Proof.
  intros t Ht%clos_rt_rtn1. enough (t = Nonterminal "S") as -> by now apply not_yet.
  induction Ht as [|t u Hstep _ ->]; [reflexivity|]. inversion Hstep as [? ? Hhead|].
  inversion Hhead as [| |? ? Hrule|].
  now destruct Hrule as [[= <-]|[]].
Qed.

Example no_property_is_both G A : true_of G (Holds A) -> ~ true_of G (Violated A).
Proof. intros Hholds (t & Ht%Hholds & Hnot). contradiction. Qed.

(** ** Pumps *)

(** (λx. e) [ ] has one hole, but drops it. *)
Example dropping_is_not_linear D t : ~ linear_triple (App (Abs e) Hole) D t.
Proof.
  intros (_ & _ & Hlinear). discriminate (Hlinear 0 e). apply rt_step, at_head, (beta _ e).
Qed.

Example a_pump_has_no_bound L weigh C D t n :
  pumps L weigh C D t n -> ~ bounded_by L weigh SomeBound.
Proof.
  intros (_ & Hgrows & Htrees) [most Hmost].
  destruct (Htrees (N.succ most)) as (p & _ & Hp%Hmost & ?). nia.
Qed.

(** ** Chains *)

Definition leaf (name : string) := Node name [].
Definition br (p q : tree) := Node "br" [p; q].

(** The paper's example. *)
Example a_node_may_be_inserted :
  strictly_embeds (br (leaf "a") (leaf "b")) (br (br (leaf "a") (leaf "c")) (leaf "b")).
Proof.
  apply precedes_strictly. split; [|reflexivity]. apply same_root.
  constructor; [|repeat constructor].
  eapply under_root; [now left | apply embeds_refl].
Qed.

Example children_keep_their_order : ~ embeds (br (leaf "a") (leaf "b")) (br (leaf "b") (leaf "a")).
Proof. now intros [|]%embeds_size. Qed.

Example no_tree_strictly_embeds_in_itself p : ~ strictly_embeds p p.
Proof. now intros []. Qed.

Example every_node_has_size : size (word 2) = 3.
Proof. reflexivity. Qed.

Example towers : tower 0 3 = 3 /\ tower 2 3 = 256.
Proof. now split. Qed.
