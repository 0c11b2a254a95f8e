(** * The tables of a certificate, as docs/reference/format.md gives them *)

From Hopump Require Import Base.

(** A terminal, and whether it adds to the weight of a tree. *)
Record terminal := { terminal_name : string; arity : N; is_counted : bool }.

(** One layer of a term. Its parts, sorts and names are positions in the tables. *)
Inductive expression :=
| EVar (index sort : N) | EAbs (name sort body : N) | EApp (function argument : N)
| EConst (terminal : N) (children : list N) | EChoice (sides : list N) | ENonterminal (rule : N).

(** The rule of one nonterminal, with its parameters as λs in the body. *)
Record equation := { equation_name : string; equation_sort : N; equation_body : N }.

(** The kinds of question that a user can ask. *)
Inductive kind := KWithin | KOutside | KAutomaton | KMember | KProperty | KAlternating.

(** Whether the question is about a scheme's one tree, and not about a language. *)
Definition is_property (k : kind) : bool :=
  match k with
  | KProperty | KAlternating => true
  | KWithin | KOutside | KAutomaton | KMember => false
  end.

(** A state, a terminal's position, and moves. *)
Definition transition : Type := N * N * list (N * N).

(** A question's text, and the automaton that it stands for. *)
Record question := {
  question_kind : kind; text : string; state_names : list string; transitions : list transition }.

(** The grammar and the question. A sort is o, or an arrow between two earlier sorts. *)
Record tables := {
  terminals : list terminal;
  variable_names : list string;
  sorts : list (option (N * N));
  expressions : list expression;
  equations : list equation;
  start_rule : N;
  asked : option question }.

(** A type without its label: o, an intersection with a result, or o at a state. *)
Inductive shape := Plain | Function (members : list N) (result : N) | State (q : N).

(** The intersection that a function type takes. *)
Definition members (s : shape) : list N := match s with Function ms _ => ms | _ => [] end.

(** A ground type without a state is treated as one at state 0. *)
Definition state_of (s : shape) : state := match s with State q => q | _ => 0 end.

Definition is_function (s : shape) : bool := match s with Function _ _ => true | _ => false end.

Definition same_shape (s t : shape) : bool :=
  match s, t with
  | Plain, Plain => true
  | Function ms r, Function ns u => (r =? u) && pairwise N.eqb ms ns
  | State p, State q => p =? q
  | _, _ => false
  end.

(** The rules of all the type systems. Each system has only some of them. *)
Inductive inference :=
| RVar | RAbs | RApp | RConst | RHole | RWeak (index type : N) | RMark | RChoice (side : N)
| RNonterminal | RDirected (direction : N) | RDereliction | RChoices | RStuck (child : N)
| RCite (entry : N) | RSub | ROpaque | RTame | RLine | RTransition (type : N) | RCeiling.

(** One step of a derivation. Its premises are the positions of earlier steps. *)
Record proof_step := { rule_of : inference; step_type : N; premises : list N }.

(** A table of types, whose labels [L] depend on the system, and a table of steps. *)
Record derivation L := { types : list (L * shape); steps : list proof_step }.
Arguments types {L}. Arguments steps {L}.

(** The label of a PTr type: two sets of orders, as bits. *)
Record marks := { flags : N; markers : N }.

(** The weight in a bound type: none, a number, βi, fin, c·α + d, or the line ∀α. α → c·α + d. *)
Inductive bound_label :=
| WNone | WNumber (n : N) | WOpaque (i : N) | WFin | WAffine (c d : N) | WLine (c d : N).

(** Three things, for the contexts C and D and for the term t. *)
Record triple A := { for_c : A; for_d : A; for_t : A }.
Arguments for_c {A}. Arguments for_d {A}. Arguments for_t {A}.

(** The LT steps for C and D. The label of a linear type is [true], and that of a type with
    multiplicity ω is [false]. *)
Record linearity := { linear_derivation : derivation bool; linear_c : N; linear_d : N }.

(** A pump: the nonterminal that recurs, PTr steps for C, D and t, and LT steps for C and D. *)
Record pump_proof := {
  pumped_rule : N;
  pump_derivation : derivation marks;
  pump_roots : triple N;
  pump_linearity : linearity }.

(** An entry of a table of bound types: a nonterminal, its group, and the step for its body. *)
Record table_entry := { entry_rule : N; group : N; entry_body : N }.

(** A table of bound types. The root is the step for the start symbol. *)
Record bound_proof := {
  bound_derivation : derivation bound_label; entries : list table_entry; root : N }.

(** The indices j, j + k, j + 2k, ... *)
Record progression := { first_index : N; stride : N }.

(** The rules for s ≼ t. [Extend] is the rule Abs of docs/proofs/chain.md. *)
Inductive embedding_step :=
| Refl | Extend (premise : N) | Heads (premises : list (option N)) | Dive (child premise : N)
| Split (parameter argument used unused : N).

(** A derivation of Weak(j, k), which compares terms either inside the context C or with it. *)
Record embedding := {
  is_outside : bool; embedded_at : progression; embedding_steps : list embedding_step }.

(** One run of PDT, FTr or STr, on C[D^lead[ ]], D^period[ ] and D^offset[t]. *)
Record transformation L := {
  lead : N; period : N; offset : N; transformer : derivation L; transformed_roots : triple N }.
Arguments lead {L}. Arguments period {L}. Arguments offset {L}.
Arguments transformer {L}. Arguments transformed_roots {L}.

(** The step Descend: directions for a triple, a weak chain of it, and where it is strict. *)
Record descent := {
  directed : transformation marks;
  directed_linearity : linearity;
  weak_chain : embedding;
  strict_at : progression }.

(** One link of a chain: Descend if it is needed, and then FTr and STr. In STr the label of the type
    o+ is [true], and that of the type for empty leaves is [false]. *)
Record link := {
  descend : option descent; to_leaves : transformation unit; without_ends : transformation bool }.

(** The links lower the order one by one, and the step Spine ends the chain. *)
Record chain_proof := { links : list link; spine : embedding }.

(** The proof of each kind of claim. *)
Inductive proof :=
| PInfinite (p : pump_proof) (chain : option chain_proof)
| PFinite (b : bound_proof) | PHolds (b : bound_proof) | PViolated (b : bound_proof).

(** All that a file holds. A witness goes only with [PFinite]. *)
Record certificate := { statement : tables; its_proof : proof; its_witness : option bound_proof }.
