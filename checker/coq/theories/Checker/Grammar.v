(** * Loading a certificate's grammar *)

From Hopump Require Import Terms Certificate Tokens Question.

(** A grammar, and what the rules look up in it. *)
Record loaded := {
  its_grammar : grammar;
  (** The transitions of the question, or none if there is no question. *)
  its_automaton : alternating;
  its_states : N;
  its_kind : option kind;
  (** For each position: the nonterminal's name, its node, and the node of its body. *)
  by_position : table (string * id * id);
  bodies_named : string -> list (string * (id * term));
  counts : string -> bool;
  moves_for : state -> string -> list (list (N * state));
  start_node : id;
  grammar_order : N }.

(** The body of the one rule for a nonterminal. *)
Definition body_of (g : loaded) (A : string) : program id :=
  match bodies_named g A with
  | [(_, (body, _))] => Return body
  | _ => Reject "each nonterminal has one equation"
  end.

(** Whether the certificate is about a property, and not about a language. *)
Definition asks_property (g : loaded) : bool :=
  match its_kind g with Some k => is_property k | None => false end.

(** A narrowing automaton has one move for each child, in order. *)
Definition narrowing (g : loaded) : option automaton :=
  if its_kind g then Some (map (fun t => (fst t, map snd (snd t))) (its_automaton g)) else None.

(** Without a question, any states will do. *)
Definition has_transition (g : loaded) (q : state) (a : string) (states : list state) : bool :=
  negb (is_some (its_kind g))
  || some (fun moves => pairwise N.eqb (map snd moves) states) (moves_for g q a).

(** Finds the moves of each transition for a state and a terminal. *)
Definition transition_index (A : alternating) : state -> string -> list (list (N * state)) :=
  let key (q : state) a := hash_of (q :: codes a) in
  let t := buckets (fun m => key (fst (fst m)) (snd (fst m))) A in
  fun q a => map snd (filter (fun m => (fst (fst m) =? q) && String.eqb (snd (fst m)) a)
                        (lookup_or [] t (key q a))).

(** The limits on a terminal's children, and on a grammar's nodes without sharing. *)
Definition most_arity := 10000.
Definition most_nodes := 4000000.

(** The names are well spelt and distinct, and the arities are within the limit. *)
Definition check_names (g : tables) : program unit :=
  let (letters, nonterminals) :=
    (map terminal_name (terminals g), map equation_name (equations g)) in
  require (every is_terminal_name letters && every (is_name is_lower) (variable_names g)
           && every (is_name is_upper) nonterminals)
    "names are spelt as in a .hog file" ;;;
  require (ascending precedes (map codes letters)) "terminals ascend by name" ;;;
  require (distinct (fun A => hash_of (codes A)) String.eqb nonterminals)
    "each nonterminal has one equation" ;;;
  require (every (fun a => arity a <=? most_arity) (terminals g)) "it is within the limit on arity".

(** Each sort's node. *)
Definition load_sorts (g : tables) : program (table id) :=
  tabulate (fun done _ sort =>
    match sort with
    | None => Return ground
    | Some (from, to) => from <- entry done from ;; to <- entry done to ;; arrow from to
    end) (numbered (sorts g)).

(** Each term's node, and its size without sharing, cut off past the limit. *)
Definition load_terms (g : tables) (letters : table terminal) (sort_ids nonterminals : table id) :=
  let names := count (variable_names g) in
  tabulate (fun done _ e =>
    let compound (f : form N) own :=
      inner <- collect (entry done) (parts f) ;;
      t <- make (map_form (fun i => fst (lookup_or (0, 0) done i)) f) own ;;
      Return (t, 1 + N.min most_nodes (sum (map snd inner))) in
    match e with
    | EVar x sort => Bind (entry sort_ids sort) (compound (FVar x))
    | EAbs name sort body =>
        require (name <? names) "a variable's name exists" ;;;
        Bind (entry sort_ids sort) (compound (FAbs name body))
    | EApp s u => compound (FApp s u) ground
    | EConst a children =>
        a <- entry letters a ;;
        require (arity a =? count children) "a terminal has as many children as its arity" ;;;
        compound (FCon (terminal_name a) children) ground
    | EChoice sides =>
        require (2 <=? count sides) "a choice has sides" ;;; compound (FChoice sides) ground
    | ENonterminal A => t <- entry nonterminals A ;; Return (t, 1)
    end) (numbered (expressions g)).

(** Each variable has a binder of its sort. [binders] has the sort of each of the [depth] λs
    above. *)
Definition check_scopes (body : id) : program unit :=
  recurse (fun go '(t, binders, depth) =>
    n <- Get t ;;
    match form_of n with
    | FVar x =>
        require ((x <? depth) && (lookup_or ground binders (depth - 1 - x) =? sort_id n))
          "a variable has a binder of its sort"
    | FAbs _ body =>
        '(from, _) <- sides_of (sort_id n) ;; go (body, insert binders depth from, depth + 1)
    | f => for_each (parts f) (fun part => go (part, binders, depth))
    end) (body, no_entries, 0).

(** The name, node and body of each nonterminal, if the tables are those of a well-sorted
    grammar. *)
Definition load_equations (g : tables) (letters : table terminal)
    : program (list (string * id * id)) :=
  check_names g ;;;
  sort_ids <- load_sorts g ;;
  heads <-
    collect (fun e =>
      Bind (entry sort_ids (equation_sort e)) (make (FNonterminal (equation_name e))))
      (equations g) ;;
  terms <- load_terms g letters sort_ids (table_of heads) ;;
  bodies <- collect (fun e => entry terms (equation_body e)) (equations g) ;;
  require (sum (map snd bodies) <=? most_nodes)
    "it is within the limit on the nodes of a grammar" ;;;
  collect (fun '(e, head, (body, _)) =>
    A <- Get head ;; t <- Get body ;;
    require (sort_id A =? sort_id t) "a rule has its nonterminal's sort" ;;;
    check_scopes body ;;;
    Return (equation_name e, head, body)) (combine (combine (equations g) heads) bodies).

(** The question's transitions, with names for their terminals. *)
Definition load_automaton (g : tables) (letters : table terminal) : program alternating :=
  match asked g with
  | None => Return []
  | Some q =>
      check_question g q ;;;
      collect (fun '(q, a, moves) => a <- entry letters a ;; Return (q, terminal_name a, moves))
        (transitions q)
  end.

(** Checks the tables of a grammar and its question, and builds what the rules look up. *)
Definition load (g : tables) : program loaded :=
  let letters := table_of (terminals g) in
  all <- load_equations g letters ;;
  A <- load_automaton g letters ;;
  bodies <- collect (fun e =>
    n <- Get (snd e) ;; Return (fst (fst e), (snd e, unshared no_parameters n))) all ;;
  orders <- collect (fun e => n <- Get (snd e) ;; Return (inner_order n)) all ;;
  first <- found (item all (start_rule g)) "the start symbol exists" ;;
  let counted := map terminal_name (filter is_counted (terminals g)) in
  let counted_named := index_by (fun a => a) counted in
  start <- make (FNonterminal (fst (fst first))) ground ;;
  also require (start =? snd (fst first)) "the start symbol is ground" ;;;
  Return {| its_grammar := {| rules := map (fun e => (fst e, snd (snd e))) bodies;
                              start := fst (fst first); counted := counted |};
            its_automaton := A;
            its_states := match asked g with Some q => count (state_names q) | None => 0 end;
            its_kind := option_map question_kind (asked g);
            by_position := table_of all;
            bodies_named := index_by fst bodies;
            counts := fun a => negb (is_empty (counted_named a));
            moves_for := transition_index A;
            start_node := start;
            grammar_order := greatest orders |}.
