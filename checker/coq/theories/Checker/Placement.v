(** * The types of a derivation, and the term and scope of each step

    What this file computes is a hint. Derivation.v checks it where a proof needs it. *)

From Hopump Require Import Terms Certificate Grammar.

(** A table of types. A type is its position. *)
Record typing L := { label_of : N -> L; shape_of : N -> shape }.
Arguments label_of {L}. Arguments shape_of {L}.

(** The types of a derivation. A position past the table's end has the [default] label. *)
Definition typing_of {L} (default : L) (d : derivation L) : typing L :=
  let t := table_of (types d) in
  {| label_of := fun i => fst (lookup_or (default, Plain) t i);
     shape_of := fun i => snd (lookup_or (default, Plain) t i) |}.

(** Spells out a shape, to compare and to hash it. *)
Definition shape_numbers (s : shape) : list N :=
  match s with Plain => [0] | Function ms r => 1 :: r :: ms | State q => [2; q] end.

(** [numbers] spells out a label. With [stated] each ground type has a state, and else none has. *)
Definition check_types {L} (numbers : L -> list N) (stated : bool) (d : derivation L)
    : program unit :=
  for_each (numbered (types d)) (fun '(i, (_, s)) =>
    Within "type" (Some i)
      match s with
      | Function ms r =>
          require (every (fun m => m <? i) (r :: ms)) "a type refers to earlier types" ;;;
          require (ascending N.ltb ms) "an intersection ascends"
      | Plain => require (negb stated) "a question gives each ground type a state"
      | State _ => require stated "only a question gives a type a state"
      end) ;;;
  require (distinct hash_of (pairwise N.eqb)
             (map (fun t => numbers (fst t) ++ shape_numbers (snd t)) (types d)))
    "no type is listed twice".

(** For the systems in which an arrow has the label of the ground type that it ends in. *)
Definition check_endings {L} (numbers : L -> list N) (T : typing L) (d : derivation L)
    : program unit :=
  require (every (fun t => match snd t with
                           | Function _ r =>
                               pairwise N.eqb (numbers (fst t)) (numbers (label_of T r))
                           | _ => true
                           end) (types d)) "an arrow has the label of its result".

(** What a step is about. Its scope is the Abs step that binds index 0, if its term is open. *)
Record site := {
  number : N;
  subject : id;
  scope : option N;
  its_type : N;
  its_sort : id;
  (** For a function, the sort of its argument. *)
  argument_sort : id }.

Definition same_scope (s t : option N) : bool :=
  match s, t with Some a, Some b => a =? b | None, None => true | _, _ => false end.

Section Placing.
  Context {L : Type} (g : loaded) (T : typing L).

  (** The intersections that a terminal's type has for its children, and the type that is left. *)
  Fixpoint intersections (children : list id) (type : N) : program (list (list N) * N) :=
    match children, shape_of T type with
    | [], (Plain | State _) => Return ([], type)
    | _ :: children, Function ms r =>
        Spend 1 ;;; '(l, last) <- intersections children r ;; Return (ms :: l, last)
    | _, _ => Reject "the terminal's type takes each child"
    end.

  (** The terms that the premises of a step about [t] must be about. *)
  Definition premise_subjects (s : proof_step) (t : id) (f : form id) : program (list id) :=
    match rule_of s, f with
    | RVar, FVar _ | RCite _, FNonterminal _ | (RHole | RCeiling), _ => Return []
    | RTransition type, FCon _ children =>
        '(l, _) <- intersections children type ;;
        Spend (sum (map count l)) ;;;
        Return (flat_map (fun p => map (fun _ => fst p) (snd p)) (combine children l))
    | RAbs, FAbs _ body => Return [body]
    | RApp, FApp function argument => Return (function :: map (fun _ => argument) (tl (premises s)))
    | (RConst | RDirected _), FCon _ all | RChoices, FChoice all => Return all
    | RStuck i, FCon _ all | RChoice i, FChoice all =>
        one <- found (item all i) "the child picked exists" ;;
      Return [one]
    | RNonterminal, FNonterminal A => body <- body_of g A ;; Return [body]
    | (RWeak _ _ | RMark | RDereliction | RSub | ROpaque | RTame | RLine), _ => Return [t]
    | _, _ => Reject "the rule fits the term"
    end.

  (** Gives a step its term and scope. If it has them already, they must be the same. *)
  Definition assign (limit : N) (inside : option N) (goals : table (id * option N))
      (goal : N * id) :=
    let (i, t) := goal in
    require (i <? limit) "a reference is to an earlier step" ;;;
    n <- Get t ;;
    let inside := if loose n =? 0 then None else inside in
    match lookup goals i with
    | None => Return (insert goals i (t, inside))
    | Some (u, other) =>
        require ((t =? u) && same_scope inside other) "a shared step has one term and one scope" ;;;
        Return goals
    end.

  (** Gives each root its closed subject, and passes goals from each step to its premises. *)
  Definition place (d : derivation L) (roots : list (N * id))
      : program (list (site * proof_step)) :=
    let type_count := count (types d) in
    goals <- fold (assign (count (steps d)) None) roots no_entries ;;
    '(_, sites) <- fold (fun '(goals, sites) '(i, s) => Within "step" (Some i) (
      '(t, inside) <- found (lookup goals i) "every step is used" ;;
      let other := match rule_of s with RWeak _ type | RTransition type => type | _ => 0 end in
      require (N.max (step_type s) other <? type_count) "a step's type exists" ;;;
      n <- Get t ;; k <- Get (sort_id n) ;;
      subjects <- premise_subjects s t (form_of n) ;;
      require (count subjects =? count (premises s)) "the rule has this many premises" ;;;
      goals <- fold (assign i match rule_of s with RAbs => Some i | _ => inside end)
                 (combine (premises s) subjects) goals ;;
      Return (goals,
              (Build_site i t inside (step_type s) (sort_id n) (hd ground (parts (form_of k))), s)
              :: sites)))
      (reverse (numbered (steps d))) (goals, []) ;;
    Return sites.
End Placing.
