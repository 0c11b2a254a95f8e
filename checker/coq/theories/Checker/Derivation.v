(** * What all the type systems share

    Each step is checked once, after its premises. This file matches the step with its term, sorts
    and scope, and hands a [view] of it to the rules of one system. *)

From Hopump Require Import Terms Memo Certificate Grammar.
From Hopump Require Export Placement.

(** A step that has been checked, and what its system computed for it. *)
Record judged J := { at_site :> site; its_rank : N; result : J }.
Arguments at_site {J}. Arguments its_rank {J}. Arguments result {J}.

(** A step as a system sees it: its rule, with its premises already checked.

    Each system gives a λ a width, from its type. In a transformation that is the number of output
    variables for the λ. In [ByVar], [between] is the total width of the λs between the variable and
    its binder, and [beyond] is that of the binder and the λs around it. *)
Inductive view J :=
| ByVar (index binder between beyond : N)
| ByAbs (name : N) (ms : list N) (r : N) (body : judged J)
| ByApp (ms : list N) (r : N) (function : judged J) (arguments : list (judged J))
| ByConst (direction : option N) (a : string) (children : list (judged J))
| ByTransition (a : string) (children : list (list (judged J)))
| ByStuck (child : judged J)
| ByChoice (side : judged J)
| ByChoices (sides : list (judged J))
| ByNonterminal (body : judged J)
| ByCite (entry : N) (A : string)
  (** Weak, Mark, Dereliction, Sub, Opaque, Tame and Line have one premise about the same term. *)
| BySame (rule : inference) (premise : judged J)
| ByHole
| ByCeiling.
Arguments ByVar {J}. Arguments ByAbs {J}. Arguments ByApp {J}. Arguments ByConst {J}.
Arguments ByTransition {J}. Arguments ByStuck {J}. Arguments ByChoice {J}. Arguments ByChoices {J}.
Arguments ByNonterminal {J}. Arguments ByCite {J}. Arguments BySame {J}. Arguments ByHole {J}.
Arguments ByCeiling {J}.

(** A λ around a step, with the total width of it and the λs around it. *)
Record frame := { binder : site; reach : N }.

(** The total width of all the λs around a step. *)
Definition total_width (frames : list frame) : N :=
  match frames with f :: _ => reach f | [] => 0 end.

(** Rejects a rule that this system does not have. *)
Definition foreign_rule {A} : program A := Reject "the rule belongs to the system".

Definition has_type {J} (p : judged J) (type : N) : bool := its_type p =? type.

(** The types in a plain application: each argument has the type that the function takes. *)
Definition plain_app {J} (s : site) (ms : list N) (r : N) (arguments : list (judged J))
    : program unit :=
  require (pairwise has_type arguments ms) "the argument has the types that the function takes" ;;;
  require (its_type s =? r) "the type is the function's result".

(** A type is ground only at the sort o, in the systems without opaque functions and lines. *)
Definition only_trees {L} (T : typing L) (type : N) (k : sort) : bool :=
  match k with Ground => true | Arrow _ _ => is_function (shape_of T type) end.

Section Checking.
  Context {L J : Type} (g : loaded) (T : typing L).
  Variable width : N -> N.
  (** What a system asks of a type at a sort of a given order. *)
  Variable suits : N -> sort -> N -> bool.
  (** A system's rules get a step, the total width of its scope, and a view of it. *)
  Variable test : judged unit -> N -> view J -> program J.

  (** Tests that a type refines a sort. The problem is the type and the sort. *)
  Definition refine (problem : N * N) : task unit unit :=
    let (type, sort) := problem in
    k <-- Get sort ;;
    _ <-- require (suits type (as_sort k) (rank k)) "a type suits its term's sort" ;;
    match shape_of T type with
    | Function ms r =>
        sides <-- sides_of sort ;;
        ask_all ((r, snd sides) :: map (fun m => (m, fst sides)) ms) (fun _ => Answer tt)
    | _ => Answer tt
    end.

  (** The λs around the premise of each Abs step. *)
  Definition frames_at (inside : table (list frame)) (scope : option N) : program (list frame) :=
    match scope with Some a => entry inside a | None => Return [] end.

  (** Computes that table. [lambdas] has the Abs steps, outermost first. *)
  Definition all_frames (sites : table site) (lambdas : list N) : program (table (list frame)) :=
    tabulate (fun inside a _ =>
      s <- entry sites a ;;
      outer <- frames_at inside (scope s) ;;
      Return ({| binder := s; reach := width (its_type s) + total_width outer |} :: outer))
      (map (fun a => (a, tt)) lambdas).

  (** The premise is about this term and sort, in this scope or in none. *)
  Definition is_about (inside : option N) (sort t : id) (p : judged J) : bool :=
    (subject p =? t) && (its_sort p =? sort)
    && (same_scope (scope p) inside || same_scope (scope p) None).

  (** Rejects a rule that is not for terms of this form. *)
  Definition misfit {A} : program A := Reject "the rule fits the term".

  (** The intersection and the result of a type, which must be an arrow. *)
  Definition function_type (type : N) : program (list N * N) :=
    match shape_of T type with
    | Function ms r => Return (ms, r)
    | _ => Reject "a function has an arrow type"
    end.

  (** Splits the premises of Transition into one list for each child. *)
  Fixpoint regroup (intersections : list (list N)) (ps : list (judged J))
      : list (list (judged J)) :=
    match intersections with
    | [] => []
    | ms :: rest => firstn (length ms) ps :: regroup rest (skipn (length ms) ps)
    end.

  (** The view of a step about a terminal or a choice. *)
  Definition view_ground (s : site) (rule : inference) (f : form id) (ps : list (judged J))
      : program (view J) :=
    let about := is_about (scope s) ground in
    let seen (holds : bool) (v : view J) :=
      require (holds && (its_sort s =? ground)) "the rule fits the term" ;;; Return v in
    match rule, f, ps with
    | RConst, FCon a all, _ => seen (pairwise about all ps) (ByConst None a ps)
    | RDirected i, FCon a all, _ => seen (pairwise about all ps) (ByConst (Some i) a ps)
    | RChoices, FChoice all, _ => seen (pairwise about all ps) (ByChoices ps)
    | RStuck _, FCon _ all, [p] => seen (some (fun t => about t p) all) (ByStuck p)
    | RChoice _, FChoice all, [p] => seen (some (fun t => about t p) all) (ByChoice p)
    | RTransition type, FCon a all, _ =>
        taken <- intersections T all type ;;
        also require (pairwise has_type ps (concat (fst taken)) && (its_type s =? snd taken))
          "a terminal and its children have the parts of its type" ;;;
        let groups := regroup (fst taken) ps in
        seen (pairwise (fun t => every (about t)) all groups) (ByTransition a groups)
    | _, _, _ => misfit
    end.

  (** Matches a step's rule with its term and its premises [ps]. *)
  Definition view_of (s : site) (frames : list frame) (rule : inference) (f : form id)
      (ps : list (judged J)) : program (view J) :=
    match rule with
    | RVar =>
        match f with
        | FVar x =>
            b <- found (item frames x) "a variable is bound" ;;
            require (argument_sort (binder b) =? its_sort s) "a variable has its binder's sort" ;;;
            require (among (its_type s) (members (shape_of T (its_type (binder b)))))
              "a variable has a type that its λ gives it" ;;;
            Return (ByVar x (its_type (binder b)) (total_width frames - reach b) (reach b))
        | _ => misfit
        end
    | RAbs =>
        match f, ps with
        | FAbs name body, [p] =>
            sorts <- sides_of (its_sort s) ;; type <- function_type (its_type s) ;;
            require
              ((argument_sort s =? fst sorts) && is_about (Some (number s)) (snd sorts) body p)
              "the rule fits the term" ;;;
            Return (ByAbs name (fst type) (snd type) p)
        | _, _ => misfit
        end
    | RApp =>
        match f, ps with
        | FApp function argument, p :: ps =>
            sorts <- sides_of (its_sort p) ;; type <- function_type (its_type p) ;;
            require ((its_sort s =? snd sorts) && is_about (scope s) (its_sort p) function p
                     && every (is_about (scope s) (fst sorts) argument) ps)
              "the rule fits the term" ;;;
            Return (ByApp (fst type) (snd type) p ps)
        | _, _ => misfit
        end
    | RNonterminal =>
        match f, ps with
        | FNonterminal A, [p] =>
            body <- body_of g A ;;
            require (is_about None (its_sort s) body p) "the rule fits the term" ;;;
            Return (ByNonterminal p)
        | _, _ => misfit
        end
    | RCite e => match f with FNonterminal A => Return (ByCite e A) | _ => misfit end
    | RHole => Return ByHole
    | RCeiling => Return ByCeiling
    | RWeak _ _ | RMark | RDereliction | RSub | ROpaque | RTame | RLine =>
        match ps with
        | [p] =>
            require (is_about (scope s) (its_sort s) (subject s) p) "the rule fits the term" ;;;
            Return (BySame rule p)
        | _ => misfit
        end
    | _ => view_ground s rule f ps
    end.

  (** Checks one step, given the earlier steps in [done]. *)
  Definition check_step (sites : table site) (refined : grid unit) (inside : table (list frame))
      (done : table (judged J)) (i : N) (step : proof_step) : program (judged J) :=
    Within "step" (Some i) (
      s <- entry sites i ;;
      n <- Get (subject s) ;; k <- Get (its_sort s) ;;
      require ((number s =? i) && (its_sort s =? sort_id n)) "a step has its term's sort" ;;;
      finish refine refined (Ask (its_type s, its_sort s) Answer) ;;;
      frames <- frames_at inside (scope s) ;;
      ps <- collect (entry done) (premises step) ;;
      v <- view_of s frames (rule_of step) (form_of n) ps ;;
      j <- test (Build_judged unit s (rank k) tt) (total_width frames) v ;;
      Return (Build_judged J s (rank k) j)).

  (** Checks every step, given each root's position and subject. *)
  Definition check_steps (d : derivation L) (roots : list (N * id)) : program (table (judged J)) :=
    placed <- place g T d roots ;;
    let sites := table_of (map fst placed) in
    let is_abs p := match rule_of (snd p) with RAbs => true | _ => false end in
    refined <- prepare refine (map (fun p => (its_type (fst p), its_sort (fst p))) placed) ;;
    inside <- all_frames sites (reverse (map (fun p => number (fst p)) (filter is_abs placed))) ;;
    tabulate (check_step sites refined inside) (numbered (steps d)).

  (** The step at a position, which must be about a closed term. *)
  Definition root_step (done : table (judged J)) (i : N) (t : id) : program (judged J) :=
    p <- entry done i ;;
    require ((subject p =? t) && same_scope (scope p) None) "a root has its term" ;;; Return p.
End Checking.
