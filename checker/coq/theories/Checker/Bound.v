(** * Bound types: upper and lower bounds, and properties

    docs/proofs/finite.md and docs/proofs/states.md give the rules. *)

From Hopump Require Import Terms Memo Certificate Grammar Derivation Weights Subtype Transitions.

(** What a step's derivation rests on. Each number is a level: 0 for nothing, and i + 1 for the
    group, the β or the de Bruijn index i. *)
Record uses := {
  (** The level of the latest group that it cites. *)
  cited : N;
  (** The same, for the citations that a fixed-point induction cannot serve. *)
  cited_whole : N;
  (** The level of the latest β in the type of a variable whose λ is not plain. *)
  latest : N;
  (** The level of the outermost such variable that is used at a type with fin. *)
  unbounded : N;
  (** The level of the outermost variable that is used at a type with α. *)
  varying : N;
  (** For a witness's terminal, the steps for its children. *)
  route : list N }.

(** What a step rests on is the maximum over its premises. *)
Definition joint (ps : list (judged uses)) (route : list N) : uses :=
  let most f := greatest (map (fun p : judged uses => f (result p)) ps) in
  Build_uses (most cited) (most cited_whole) (most latest) (most unbounded) (most varying) route.

(** A line of the table: a nonterminal has a type at its sort. *)
Record assumption := {
  assumed_name : string; assumed_body : id; assumed_sort : id; assumed_type : N;
  assumed_group : N; assumed_step : N }.

(** What the rules of one derivation refer to. It is [stated] if its ground types have states. *)
Record setting := {
  its_side : side;
  stated : bool;
  its_typing : typing bound_label;
  its_mentions : table mentions;
  known_pairs : grid bool;
  assumptions : table assumption;
  ceiling_of : state -> option N }.

Section Rules.
  Variables (g : loaded) (e : setting).
  Let s := its_side e.
  Let T := its_typing e.
  Let M := its_mentions e.
  Let label (p : site) := label_of T (its_type p).
  Let upper := is_upper_side s.

  (** A λ has width 0 if its type has no β and no α. It is plain if the λs around it are too. *)
  Definition opaque_width (type : N) : N :=
    match shape_of T type with
    | Function ms r => if every (is_fixed M) (r :: ms) then 0 else 1
    | _ => 1
    end.

  (** Requires that a comparison of types comes out true. *)
  Definition decide (t : task bool bool) (condition : string) : program unit :=
    holds <- finish (subtype s T M) (known_pairs e) t ;; require holds condition.

  (** Var. [beyond] is 0 exactly if the variable's λ is plain. *)
  Definition variable (here : site) (x beyond : N) : program uses :=
    m <- entry M (its_type here) ;;
    let level_if (holds : bool) := if holds then N.succ x else 0 in
    Return (if beyond =? 0
            then Build_uses 0 0 0 0 (level_if (has_alpha m)) []
            else
              Build_uses 0 0 (opaque_level m) (level_if (has_fin m)) (level_if (has_alpha m)) []).

  (** One side of a choice has the choice's state, and a weight that implies the choice's. *)
  Definition side_fits (here : site) (p : judged uses) : bool :=
    (state_of (shape_of T (its_type p)) =? state_of (shape_of T (its_type here)))
    && implies s (label p) (label here).

  (** Cite: the nonterminal [A] has the type of the table's entry [i]. *)
  Definition cite (here : site) (i : N) (A : string) : program uses :=
    a <- entry (assumptions e) i ;;
    require (String.eqb (assumed_name a) A && (assumed_sort a =? its_sort here))
      "the entry is for this nonterminal" ;;;
    require (assumed_type a =? its_type here) "the type is the entry's" ;;;
    let level := N.succ (assumed_group a) in
    Return
      (Build_uses level (if ends_in_fin (mentioned M (its_type here)) then level else 0) 0 0 0 []).

  (** Tame, with its three conditions. *)
  Definition tame (here : site) (p : judged uses) : program uses :=
    let u := result p in
    match label here with
    | WOpaque i =>
        also require (is_fixed M (its_type p)) "the premise has no opaque number" ;;;
        require ((unbounded u =? 0) && (varying u =? 0)) "the variables have a greatest value" ;;;
        require (latest u <=? i) "β is chosen after those of the variables" ;;;
        k <- Get (its_sort here) ;;
        decide (reads_as T M i (as_sort k) (its_type p) (its_type here))
          "the premise is tame on early arguments" ;;;
        Return (Build_uses (cited u) (N.max (cited u) (cited_whole u)) (latest u) 0 0 [])
    | _ => Reject "the type ends in an opaque number"
    end.

  (** Line: from t : α → c·α + d follows t : ∀α. α → c·α + d. *)
  Definition line (here : site) (p : judged uses) : program uses :=
    match label here, shape_of T (its_type here), shape_of T (its_type p) with
    | WLine c d, Plain, Function ms r =>
        require
          (every (fun m => is_plain_tree T m
                           && match label_of T m with WAffine 1 0 => true | _ => false end) ms)
          "the premise takes α" ;;;
        require (is_plain_tree T r
                 && match affine (label_of T r) with
                    | Some it => same_pair it (c, d)
                    | None => false
                    end)
          "the premise gives what the line does" ;;;
        require (varying (result p) =? 0) "the variables do not depend on α" ;;;
        Return (result p)
    | _, _, _ => Reject "the type is a line"
    end.

  (** Rejects a rule that this system does not have. *)
  Definition only_if (allowed : bool) : program unit :=
    require allowed "the rule belongs to the system".

  (** The rules of all four systems: Bound, Witness, Holds and Violated. *)
  Definition bound_rule (here : site) (width : N) (v : view uses) : program uses :=
    match v with
    | ByVar x _ _ beyond => variable here x beyond
    | ByAbs _ _ r body =>
        require (has_type body r) "the result is the body's type" ;;;
        let u := result body in
        Return (Build_uses (cited u) (cited_whole u) (latest u) (N.pred (unbounded u))
                  (N.pred (varying u)) [])
    | ByApp ms r function arguments =>
        plain_app here ms r arguments ;;; Return (joint (function :: arguments) [])
    | ByChoices sides =>
        only_if upper ;;;
        require (every (side_fits here) sides) "a choice is bounded on every side" ;;;
        Return (joint sides [])
    | ByChoice p =>
        only_if (negb upper && negb (asks_property g)) ;;;
        require (side_fits here p) "a choice is bounded on its side" ;;; Return (result p)
    | ByConst None a children =>
        only_if (negb (stated e)) ;;;
        require (sum_implies s
                   (own_weight (counts g a) :: map (fun p : judged uses => label p) children)
                   (label here))
          "a terminal weighs the sum of its parts" ;;;
        Return (joint children (map (fun p : judged uses => number p) children))
    | ByStuck p =>
        only_if (upper && negb (stated e)) ;;;
        require (is_none (label p)) "the child has no tree" ;;; Return (result p)
    | ByTransition a children =>
        only_if (stated e) ;;;
        next <- check_transition g T a children (its_type here) s ;;
        Return (joint (concat children) (map (fun p : judged uses => number p) next))
    | ByCeiling =>
        only_if (upper && stated e && negb (asks_property g) && (its_sort here =? ground)) ;;;
        most <-
          found (ceiling_of e (state_of (shape_of T (its_type here)))) "the state has a ceiling" ;;
        require (label_below (WNumber most) (label here))
          "the automaton accepts no heavier tree" ;;;
        Return (joint [] [])
    | ByCite i A => cite here i A
    | BySame RSub p =>
        decide (Ask (its_type p, its_type here) Answer) "subsumption goes upwards" ;;;
        Return (result p)
    | BySame ROpaque p =>
        also require (width =? 0) "the variables in scope are fixed before β is chosen" ;;;
        only_if upper ;;; tame here p
    | BySame RTame p => only_if upper ;;; tame here p
    | BySame RLine p => line here p
    | _ => foreign_rule
    end.

  (** One step. If all λs around it are plain, no β of a variable restricts a later Tame step. *)
  Definition bound_step (here : judged unit) (width : N) (v : view uses) : program uses :=
    u <- bound_rule here width v ;;
    Return (if width =? 0
            then Build_uses (cited u) (cited_whole u) 0 (unbounded u) (varying u) (route u)
            else u).

  (** Groups are proved in ascending order, each upper one by a fixed-point induction. *)
  Definition check_assumption (done : table (judged uses)) (a : assumption) : program unit :=
    p <- root_step done (assumed_step a) (assumed_body a) ;;
    body <- body_of g (assumed_name a) ;;
    require
      ((body =? assumed_body a) && (its_sort p =? assumed_sort a) && has_type p (assumed_type a))
      "an entry is about its nonterminal's body" ;;;
    let (u, own) := (result p, assumed_group a) in
    require (cited u <=? (if upper && negb (is_fin (label p)) then N.succ own else own))
      "an entry cites no later group, and its own only in an upper bound that does not end in fin"
    ;;;
    require (cited_whole u <=? own) "an opaque number is chosen outside the cycle".
End Rules.

(** Each system has only some of the weights. *)
Definition check_labels (s : side) (stated property : bool) (d : derivation bound_label)
    : program unit :=
  let labels := map fst (types d) in
  require (every (fun w => match w, s with
                           | WNone, Upper | WNumber 0, Lower => true
                           | WNumber _, _ | WFin, Upper => negb property
                           | (WAffine _ _ | WLine _ _), _ | WOpaque _, Upper => negb stated
                           | _, _ => false
                           end) labels) "the weight belongs to the system" ;;;
  require (negb (some is_opaque labels && some (fun w => is_affine w || is_line w) labels))
    "a derivation with α has no β".

(** Looks up the nonterminal and the type of one entry of the table. *)
Definition load_assumption (g : loaded) (all : table proof_step) (e : table_entry)
    : program assumption :=
  '(A, head, body) <- entry (by_position g) (entry_rule e) ;;
  n <- Get head ;; step <- entry all (entry_body e) ;;
  Return (Build_assumption A body (sort_id n) (step_type step) (group e) (entry_body e)).

(** An entry that ends in fin has a group to itself. *)
Definition check_fin_alone (T : typing bound_label) (all : list assumption) : program unit :=
  let groups := buckets assumed_group all in
  require (every (fun a => negb (is_fin (label_of T (assumed_type a)))
                           || is_empty (tl (lookup_or [] groups (assumed_group a)))) all)
    "an entry that ends in fin is alone in its group".

(** The pairs of types that the Sub steps compare. *)
Definition subsumptions (all : table proof_step) (d : derivation bound_label) : list (N * N) :=
  flat_map (fun step => match rule_of step, lookup all (hd 0 (premises step)) with
                        | RSub, Some p => [(step_type p, step_type step)]
                        | _, _ => []
                        end) (steps d).

(** A table that has been checked, and the label of the start symbol. *)
Record bounded := {
  its_setting : setting; its_steps : table (judged uses); start_label : bound_label }.

(** Checks a table of bound types, and the derivation for the start symbol. *)
Definition check_bound (g : loaded) (s : side) (b : bound_proof) : program bounded :=
  let d := bound_derivation b in
  let (T, all) := (typing_of WNone d, table_of (steps d)) in
  (* An upper bound on the whole language is one on each part of it. *)
  let has_state := some (fun t => match snd t with State _ => true | _ => false end) (types d) in
  let stated := is_some (its_kind g) && (has_state || asks_property g || negb (is_upper_side s)) in
  let has_tame :=
    some (fun step => match rule_of step with RTame => true | _ => false end) (steps d) in
  also check_types label_numbers stated d ;;;
  also check_endings label_numbers T d ;;;
  also check_labels s stated (asks_property g) d ;;;
  assumed <- collect (load_assumption g all) (entries b) ;;
  also check_fin_alone T assumed ;;;
  M <- all_mentions T d ;;
  pairs <- prepare (subtype s T M) (subsumptions all d) ;;
  most <- ceilings g ;;
  let e := Build_setting s stated T M pairs (table_of assumed) most in
  done <- check_steps g T (opaque_width e) (suits_bound T has_tame) (bound_step g e) d
            ((root b, start_node g) :: map (fun a => (assumed_step a, assumed_body a)) assumed) ;;
  for_each assumed (fun a => Within (assumed_name a) None (check_assumption g e done a)) ;;;
  p <- root_step done (root b) (start_node g) ;;
  require ((its_sort p =? ground) && (state_of (shape_of T (its_type p)) =? 0))
    "the start symbol has the initial state" ;;;
  Return (Build_bounded e done (label_of T (its_type p))).
