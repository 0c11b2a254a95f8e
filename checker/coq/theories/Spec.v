(** * What a certificate means

    This file and the theorem in Main.v are all that a reader must agree with. The definitions
    follow Section 2 of "Pumping Lemma for Higher-order Languages" by Kazuyuki Asada and Naoki
    Kobayashi. Examples.v tries them on small cases. Numbers are binary: [N] is 0, 1, 2, ... *)

From Coq Require Import String List NArith Relations.
Import ListNotations.
Local Open Scope N_scope.

(** ** Terms and trees *)

(** A variable is a de Bruijn index: 0 is bound by the nearest λ. A terminal is fully applied. A
    context is a term with a [Hole]. *)
Inductive term :=
| Var (index : N)
| Abs (body : term)
| App (function argument : term)
| Con (terminal : string) (children : list term)
| Choice (sides : list term)
| Nonterminal (name : string)
| Hole.

Inductive tree := Node (terminal : string) (children : list tree).

(** A tree is a term of terminals alone. *)
Fixpoint term_of_tree (p : tree) : term :=
  let (a, children) := p in Con a (map term_of_tree children).

Definition sum (numbers : list N) : N := fold_right N.add 0 numbers.

(** ** Substitution *)

(** The sequence [first, rest 0, rest 1, ...]. *)
Definition prepend {A} (first : A) (rest : N -> A) (x : N) : A :=
  if x =? 0 then first else rest (N.pred x).

(** Renames each free variable [x] to [f x]. *)
Fixpoint rename (f : N -> N) (t : term) : term :=
  match t with
  | Var x => Var (f x)
  | Abs body => Abs (rename (prepend 0 (fun x => N.succ (f x))) body)
  | App s u => App (rename f s) (rename f u)
  | Con a children => Con a (map (rename f) children)
  | Choice sides => Choice (map (rename f) sides)
  | Nonterminal _ | Hole => t
  end.

(** Puts [f x] for each free variable [x], without capture. *)
Fixpoint substitute (f : N -> term) (t : term) : term :=
  match t with
  | Var x => f x
  | Abs body => Abs (substitute (prepend (Var 0) (fun x => rename N.succ (f x))) body)
  | App s u => App (substitute f s) (substitute f u)
  | Con a children => Con a (map (substitute f) children)
  | Choice sides => Choice (map (substitute f) sides)
  | Nonterminal _ | Hole => t
  end.

(** C[u]. It is only used with closed [u]. *)
Fixpoint plug (C u : term) : term :=
  match C with
  | Hole => u
  | Abs body => Abs (plug body u)
  | App s t => App (plug s u) (plug t u)
  | Con a children => Con a (map (fun t => plug t u) children)
  | Choice sides => Choice (map (fun t => plug t u) sides)
  | Var _ | Nonterminal _ => C
  end.

(** ** Grammars and rewriting *)

(** The rule A x1 ... xk -> t is the pair of A and λx1 ... λxk. t. *)
Definition rule : Type := string * term.

Record grammar := { rules : list rule; start : string; counted : list string }.

(** One call-by-name step at the head of a term. The paper's step for a rule is [unfold_rule] and
    then one [beta] for each parameter. *)
Inductive head_step (R : list rule) : term -> term -> Prop :=
| beta body u : head_step R (App (Abs body) u) (substitute (prepend u Var) body)
| choose sides t : In t sides -> head_step R (Choice sides) t
| unfold_rule A t : In (A, t) R -> head_step R (Nonterminal A) t
| in_function s s' u : head_step R s s' -> head_step R (App s u) (App s' u).

(** One step at the head, or in any child of a terminal. *)
Inductive step (R : list rule) : term -> term -> Prop :=
| at_head t t' : head_step R t t' -> step R t t'
| in_child a left t t' right :
    step R t t' -> step R (Con a (left ++ t :: right)) (Con a (left ++ t' :: right)).

(** Any number of steps. *)
Definition rewrites (R : list rule) : term -> term -> Prop := clos_refl_trans term (step R).

(** The language: the trees that the start symbol rewrites to. *)
Definition generates (G : grammar) (p : tree) : Prop :=
  rewrites (rules G) (Nonterminal (start G)) (term_of_tree p).

(** The weight of a tree is its number of counted nodes. *)
Fixpoint weight (counted : list string) (p : tree) : N :=
  let (a, children) := p in
  (if existsb (String.eqb a) counted then 1 else 0) + sum (map (weight counted) children).

(** ** Automata *)

Definition state := N.

(** A top-down tree automaton: [(q, a, [q1; ...; qk])] is the transition q a -> q1 ... qk. *)
Definition automaton := list (state * string * list state).

Inductive accepts (A : automaton) : state -> tree -> Prop :=
| by_transition q a states children :
    In (q, a, states) A -> Forall2 (accepts A) states children -> accepts A q (Node a children).

(** A claim is about the whole language, or about the part that an automaton
    accepts from state 0. *)
Definition language (G : grammar) (narrowing : option automaton) (p : tree) : Prop :=
  generates G p /\ match narrowing with Some A => accepts A 0 p | None => True end.

(** An alternating automaton. A transition has any number of moves, each a child, counted from 0,
    and a state for it. A formula is one transition for each disjunct. *)
Definition alternating := list (state * string * list (N * state)).

(** Acceptance of the terminals at the top of a term. What is not yet a terminal is accepted. *)
Inductive accepts_prefix (A : alternating) : state -> term -> Prop :=
| not_yet q t : (forall a children, t <> Con a children) -> accepts_prefix A q t
| by_moves q a moves children :
    In (q, a, moves) A ->
    (forall i q' child, In (i, q') moves -> nth_error children (N.to_nat i) = Some child ->
                        accepts_prefix A q' child) ->
    accepts_prefix A q (Con a children).

(** ** Pumps *)

Inductive sort := Ground | Arrow (from to : sort).

(** The simply typed λ-terms, which have no choice and no nonterminal. The list has the sorts of the
    free variables, and the hole has the sort [h]. *)
Inductive has_sort (h : sort) : list sort -> term -> sort -> Prop :=
| sort_var K x k : nth_error K (N.to_nat x) = Some k -> has_sort h K (Var x) k
| sort_abs K body k l : has_sort h (k :: K) body l -> has_sort h K (Abs body) (Arrow k l)
| sort_app K s u k l : has_sort h K s (Arrow k l) -> has_sort h K u k -> has_sort h K (App s u) l
| sort_con K a children :
    Forall (fun t => has_sort h K t Ground) children -> has_sort h K (Con a children) Ground
| sort_hole K : has_sort h K Hole h.

(** The number of holes in a term. *)
Fixpoint holes (t : term) : N :=
  match t with
  | Hole => 1
  | Abs body => holes body
  | App s u => holes s + holes u
  | Con _ parts | Choice parts => sum (map holes parts)
  | Var _ | Nonterminal _ => 0
  end.

(** tree(s) = p, for a λ-term [s]. *)
Definition has_tree (s : term) (p : tree) : Prop := rewrites [] s (term_of_tree p).

(** C[D^i[t]]. *)
Definition pumped (C D t : term) (i : N) : term := plug C (N.iter i (plug D) t).

(** C and D are closed contexts and t is a closed term, with sorts that fit. The pair of contexts is
    linear: the hole of C[D^i[ ]] occurs once in each reduct, and so in the normal form. *)
Definition linear_triple (C D t : term) : Prop :=
  (exists h, has_sort h [] C Ground /\ has_sort h [] D h /\ has_sort h [] t h) /\
  holes t = 0 /\
  forall i s, rewrites [] (pumped C D Hole i) s -> holes s = 1.

(** ** Chains *)

(** Homeomorphic embedding, p ≼ q. *)
Inductive embeds : tree -> tree -> Prop :=
| same_root a ps qs : Forall2 embeds ps qs -> embeds (Node a ps) (Node a qs)
| under_root p a q qs : In q qs -> embeds p q -> embeds p (Node a qs).

(** Its strict part, p ≺ q. *)
Definition strictly_embeds (p q : tree) : Prop := embeds p q /\ ~ embeds q p.

(** The number of nodes, counted or not. *)
Fixpoint size (p : tree) : N := let (_, children) := p in 1 + sum (map size children).

(** exp_0(x) = x, and exp_(h+1)(x) = 2^exp_h(x). *)
Definition tower (h x : N) : N := N.iter h (N.pow 2) x.

(** ** Claims *)

Inductive bound := NoTree | AtMost (most : N) | SomeBound.

(** A weight that some tree reaches, and that tree if it is small. *)
Record witness := { least : N; shown : option tree }.

Record pump := { c1 : N; c2 : N; c3 : N }.

(** A chain's numbers j, k, h, c and d. *)
Record chain := { first_round : N; rounds : N; height : N; slope : N; intercept : N }.

Inductive claim :=
| Finite (narrowing : option automaton) (b : bound) (w : option witness)
| Infinite (narrowing : option automaton) (counters : pump) (numbers : option chain)
| Holds (A : alternating)
| Violated (A : alternating).

Section Meaning.
  (** A language, and the weight of a tree. *)
  Variables (L : tree -> Prop) (weigh : tree -> N).

  Definition bounded_by (b : bound) : Prop :=
    match b with
    | NoTree => forall p, ~ L p
    | AtMost most => forall p, L p -> weigh p <= most
    | SomeBound => exists most, forall p, L p -> weigh p <= most
    end.

  Definition witnessed_by (w : witness) : Prop :=
    match shown w with
    | Some p => L p /\ least w <= weigh p
    | None => exists p, L p /\ least w <= weigh p
    end.

  (** Each tree(C[D^i[t]]) is in the language, and their weights grow without bound. *)
  Definition pumps (C D t : term) (n : pump) : Prop :=
    linear_triple C D t /\ 0 < c2 n /\
    forall i, exists p, has_tree (pumped C D t i) p /\ L p /\ c1 n + c2 n * i + c3 n <= weigh p.

  (** The paper's main theorem. The trees π_i = tree(C[D^(j+ik)[t]]) are in the language, and have
      π_0 ≺ π_1 ≺ π_2 ≺ ... and size(π_i) ≤ exp_h(c·i + d). *)
  Definition chains (C D t : term) (n : chain) : Prop :=
    let (j, k, h, c, d) := n in
    exists π : N -> tree, forall i,
      has_tree (pumped C D t (j + i * k)) (π i) /\ L (π i) /\
      strictly_embeds (π i) (π (i + 1)) /\ size (π i) <= tower h (c * i + d).
End Meaning.

(** A property holds if the automaton accepts each finite prefix of the scheme's
    tree from state 0. *)
Definition true_of (G : grammar) (c : claim) : Prop :=
  let weigh := weight (counted G) in
  let reduct := rewrites (rules G) (Nonterminal (start G)) in
  match c with
  | Finite A b None => bounded_by (language G A) weigh b
  | Finite A b (Some w) => bounded_by (language G A) weigh b /\ witnessed_by (language G A) weigh w
  | Infinite A counters None => exists C D t, pumps (language G A) weigh C D t counters
  | Infinite A counters (Some numbers) =>
      exists C D t, pumps (language G A) weigh C D t counters /\ chains (language G A) C D t numbers
  | Holds A => forall t, reduct t -> accepts_prefix A 0 t
  | Violated A => exists t, reduct t /\ ~ accepts_prefix A 0 t
  end.
