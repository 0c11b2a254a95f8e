(** * The rules of bound types that go through a question's transitions *)

From Hopump Require Import Program Certificate Grammar Derivation Weights.

(** The contents of all the options, if each has one. *)
Fixpoint all_present {A} (l : list (option A)) : option (list A) :=
  match l with
  | [] => Some []
  | Some x :: l => option_map (cons x) (all_present l)
  | None :: _ => None
  end.

(** The first result that [f] gives. *)
Fixpoint first_present {A B} (f : A -> option B) (l : list A) : option B :=
  match l with
  | [] => None
  | x :: l => match f x with Some y => Some y | None => first_present f l end
  end.

Section Terminal.
  Context {J : Type} (g : loaded) (T : typing bound_label).
  (** A terminal, the premises about each of its children, and the type that is claimed. *)
  Variables (a : string) (children : list (list (judged J))) (type : N).

  Let label (p : judged J) := label_of T (its_type p).

  (** The first of some premises that is at a state. *)
  Definition at_state (ps : list (judged J)) (q : state) : option (judged J) :=
    find (fun p : judged J => state_of (shape_of T (its_type p)) =? q) ps.

  (** In a narrowing automaton, the moves go to the children in order. *)
  Definition typed_children (moves : list (N * state)) : list (option (judged J)) :=
    map (fun p => at_state (fst p) (snd (snd p))) (combine children moves).

  (** The child of this move has a premise at the move's state. *)
  Definition is_typed (move : N * state) : bool :=
    match item children (fst move) with
    | Some ps => is_some (at_state ps (snd move))
    | None => false
    end.

  (** The premises by which a transition gives the weight that is claimed. *)
  Definition met (s : side) (moves : list (N * state)) : option (list (judged J)) :=
    match all_present (typed_children moves) with
    | Some ps =>
        if (count moves =? count children)
        && sum_implies s (own_weight (counts g a) :: map label ps) (label_of T type)
        then Some ps else None
    | None => None
    end.

  (** Some move is typed none, so the transition accepts no tree. *)
  Definition has_no_tree (moves : list (N * state)) : bool :=
    some (fun p => match p with Some p => is_none (label p) | None => false end)
      (typed_children moves).

  (** Gives the premises that a witness's tree goes on with. *)
  Definition check_transition (s : side) : program (list (judged J)) :=
    let all := moves_for g (state_of (shape_of T type)) a in
    also Spend (sum (map count all)) ;;;
    match s, asks_property g with
    | Upper, false =>
        require (every (fun moves => has_no_tree moves || is_some (met Upper moves)) all)
          "every transition is bounded" ;;; Return []
    | Lower, false => found (first_present (met Lower) all) "some transition is met"
    | Upper, true => require (some (every is_typed) all) "some transition is met" ;;; Return []
    | Lower, true => require (every (some is_typed) all) "every transition is refuted" ;;; Return []
    end.
End Terminal.

(** ** Ceilings: bounds on the trees that the automaton itself accepts from a state *)

(** The weight of a transition, if [most] has a number for each state that it moves to. *)
Definition transition_weight (g : loaded) (most : state -> option N)
    (t : state * string * list (N * state)) :=
  option_map (fun l => (if counts g (snd (fst t)) then 1 else 0) + sum l)
    (all_present (map (fun move => most (snd move)) (snd t))).

(** A guess, from the last transition to the first. It has no number for a state that leads back. *)
Definition guess_ceilings (g : loaded) (states : N) : state -> option N :=
  let read t q := if q <? states then lookup_or (Some 0) t q else None in
  read (fold_left (fun t transition =>
    let q := fst (fst transition) in
    insert t q
      match read t q,
            transition_weight g (fun q' => if q <? q' then read t q' else None) transition with
      | Some known, Some total => if past_64_bits (0, total) then None else Some (N.max known total)
      | _, _ => None
      end) (reverse (its_automaton g)) no_entries).

(** Guesses the ceilings, and tests the guess against each transition. *)
Definition ceilings (g : loaded) : program (state -> option N) :=
  let most := guess_ceilings g (its_states g) in
  require (every (fun t => match most (fst (fst t)), transition_weight g most t with
                           | Some ceiling, Some total => total <=? ceiling
                           | Some _, None => false
                           | None, _ => true
                           end) (its_automaton g)) "a ceiling covers each transition" ;;;
  Return most.
