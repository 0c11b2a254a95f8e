(** * The tables of a certificate, as docs/reference/format.md gives them *)

From Hopump Require Import Base.

Record terminal := { terminal_name : string; arity : N; is_counted : bool }.

Inductive expression :=
| EVar (index sort : N) | EAbs (name sort body : N) | EApp (function argument : N)
| EConst (terminal : N) (children : list N) | EChoice (sides : list N) | ENonterminal (rule : N).

Record equation := { equation_name : string; equation_sort : N; equation_body : N }.

Inductive kind := KWithin | KOutside | KAutomaton | KMember | KProperty | KAlternating.

Definition is_property (k : kind) : bool :=
  match k with KProperty | KAlternating => true | _ => false end.

(** A state, a terminal's position, and moves. *)
Definition transition : Type := N * N * list (N * N).

Record question := {
  question_kind : kind; text : string; state_names : list string; transitions : list transition }.

Record tables := {
  terminals : list terminal;
  variable_names : list string;
  sorts : list (option (N * N));
  expressions : list expression;
  equations : list equation;
  start_rule : N;
  asked : option question }.

Inductive shape := Plain | Function (members : list N) (result : N) | State (q : N).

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

Inductive inference :=
| RVar | RAbs | RApp | RConst | RHole | RWeak (index type : N) | RMark | RChoice (side : N)
| RNonterminal | RDirected (direction : N) | RDereliction | RChoices | RStuck (child : N)
| RCite (entry : N) | RSub | ROpaque | RTame | RLine | RTransition (type : N) | RCeiling.

Record proof_step := { rule_of : inference; step_type : N; premises : list N }.

Record derivation L := { types : list (L * shape); steps : list proof_step }.
Arguments types {L}. Arguments steps {L}.

Record marks := { flags : N; markers : N }.

Inductive bound_label :=
| WNone | WNumber (n : N) | WOpaque (i : N) | WFin | WAffine (c d : N) | WLine (c d : N).

(** Three things, for the contexts C and D and for the term t. *)
Record triple A := { for_c : A; for_d : A; for_t : A }.
Arguments for_c {A}. Arguments for_d {A}. Arguments for_t {A}.

(** The label of a linear type is [true], and that of a type with multiplicity ω is [false]. *)
Record linearity := { linear_derivation : derivation bool; linear_c : N; linear_d : N }.

Record pump_proof := {
  pumped_rule : N;
  pump_derivation : derivation marks;
  pump_roots : triple N;
  pump_linearity : linearity }.

Record table_entry := { entry_rule : N; group : N; entry_body : N }.

Record bound_proof := {
  bound_derivation : derivation bound_label; entries : list table_entry; root : N }.

Record progression := { first_index : N; stride : N }.

Inductive embedding_step :=
| Refl | Extend (premise : N) | Heads (premises : list (option N)) | Dive (child premise : N)
| Split (parameter argument used unused : N).

Record embedding := { is_outside : bool; embedded_at : progression; embedding_steps : list embedding_step }.

Record transformation L := {
  lead : N; period : N; offset : N; transformer : derivation L; transformed_roots : triple N }.
Arguments lead {L}. Arguments period {L}. Arguments offset {L}.
Arguments transformer {L}. Arguments transformed_roots {L}.

Record descent := {
  directed : transformation marks;
  directed_linearity : linearity;
  weak_chain : embedding;
  strict_at : progression }.

(** The label of the type o+ is [true], and that of the type for empty leaves is [false]. *)
Record link := {
  descend : option descent; to_leaves : transformation unit; without_ends : transformation bool }.

Record chain_proof := { links : list link; spine : embedding }.

Inductive proof :=
| PInfinite (p : pump_proof) (chain : option chain_proof)
| PFinite (b : bound_proof) | PHolds (b : bound_proof) | PViolated (b : bound_proof).

Record certificate := { statement : tables; its_proof : proof; its_witness : option bound_proof }.
