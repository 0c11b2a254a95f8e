(** * Derivations of s ≼ t, by the rules of docs/proofs/chain.md *)

From Hopump Require Import Terms Memo Certificate Environment Sorts Compute.

(** The goal lower ≼ upper. [used] and [unused] are what Split has assumed: each item is a parameter
    and the position of one of its arguments. *)
Record goal := {
  lower : id; upper : id; common_sort : id; used : list binding; unused : list binding }.

Definition same_goal (a b : goal) : bool :=
  pairwise N.eqb [lower a; upper a; common_sort a] [lower b; upper b; common_sort b]
  && pairwise same_pair (used a) (used b) && pairwise same_pair (unused a) (unused b).

(** The goal s ≼ t at the sort [k], under the assumptions of [g]. *)
Definition subgoal (g : goal) (k s t : id) : goal := Build_goal s t k (used g) (unused g).

(** How a step's strictness follows from that of its premises. *)
Inductive strictness := Always | Never | IfAny | IfAll.

(** Whether a step is strict, given which of its premises are. *)
Definition is_strict {A} (how : strictness) (strict : A -> bool) (premises : list A) : bool :=
  match how with
  | Always => true
  | Never => false
  | IfAny => some strict premises
  | IfAll => every strict premises
  end.

(** What a rule makes of a goal. A parameter is its number and its sort. *)
Record reduction := {
  subgoals : list (N * goal);
  how : strictness;
  head_parameters : list binding;
  new_parameters : list binding }.

Definition same_head (a b : head_symbol) : bool :=
  match a, b with
  | Terminal a, Terminal b => String.eqb a b
  | Unknown x k, Unknown y l => same_pair (x, k) (y, l)
  | _, _ => false
  end.

(** The parameter that a head is, if it is one. *)
Definition parameters_of (h : head_symbol) : list binding :=
  match h with Terminal _ => [] | Unknown x k => [(x, k)] end.

(** The sorts of the arguments that take a function of the sort [k] to the sort o. *)
Fixpoint sorts_taken (k : id) (arguments : list id) : program (list id) :=
  match arguments with
  | [] => require (k =? ground) "heads are compared at the ground sort" ;;; Return []
  | _ :: arguments =>
      sides <- sides_of k ;; ks <- sorts_taken (snd sides) arguments ;; Return (fst sides :: ks)
  end.

(** The sorts of a head's arguments. *)
Definition argument_sorts (h : head_symbol) (arguments : list id) : program (list id) :=
  match h with
  | Terminal _ => Return (map (fun _ => ground) arguments)
  | Unknown _ k => sorts_taken k arguments
  end.

(** The arguments of a first-order parameter that are among some assumptions. *)
Definition assumed_of (h : head_symbol) (assumptions : list binding) : program (N -> bool) :=
  match h with
  | Terminal _ => Return (fun _ => false)
  | Unknown x k =>
      n <- Get k ;; Return (fun i => (rank n =? 1) && some (same_pair (x, i)) assumptions)
  end.

(** The subgoals of Heads: one for each pair of arguments that is not skipped. *)
Fixpoint pair_up (g : goal) (may_skip : N -> bool) (i : N) (premises : list (option N))
    (ks ss ts : list id) : program (list (N * goal)) :=
  match premises, ks, ss, ts with
  | [], [], [], [] => Return []
  | premise :: premises, k :: ks, s :: ss, t :: ts =>
      rest <- pair_up g may_skip (N.succ i) premises ks ss ts ;;
      match premise with
      | Some p => Return ((p, subgoal g k s t) :: rest)
      | None => require (may_skip i) "only what is dropped is skipped" ;;; Return rest
      end
  | _, _, _, _ => Reject "each argument has a premise or is skipped"
  end.

Section Rules.
  Variables (heads : grid (head_symbol * list id)) (g : goal).

  (** The head of a ground term, and its arguments. *)
  Definition head_of (t : id) : program (head_symbol * list id) :=
    require (common_sort g =? ground) "heads are compared at the ground sort" ;;;
    finish head_form heads (Ask (t, 0) Answer).

  (** Abs: applies both terms to a new parameter. An earlier parameter may have had the same number,
      so the assumptions about that number are dropped. *)
  Definition by_extending (premise : N) : program reduction :=
    sorts <- sides_of (common_sort g) ;; of_lower <- Get (lower g) ;; of_upper <- Get (upper g) ;;
    let number := N.max (parameters of_lower) (parameters of_upper) in
    let older := filter (fun assumption : binding => fst assumption <? number) in
    x <- make (FParameter number) (fst sorts) ;;
    s <- apply_all (lower g) [x] ;; t <- apply_all (upper g) [x] ;;
    Return (Build_reduction
              [(premise, Build_goal s t (snd sorts) (older (used g)) (older (unused g)))] IfAll []
              [(number, fst sorts)]).

  (** Heads: both terms have the same head, and their arguments embed pair by pair. *)
  Definition by_heads (premises : list (option N)) : program reduction :=
    s <- head_of (lower g) ;; t <- head_of (upper g) ;;
    require (same_head (fst s) (fst t)) "the heads are equal" ;;;
    ks <- argument_sorts (fst s) (snd s) ;;
    may_skip <- assumed_of (fst s) (unused g) ;;
    goals <- pair_up g may_skip 0 premises ks (snd s) (snd t) ;;
    Return (Build_reduction goals (if fst s then IfAny else Never) (parameters_of (fst s)) []).

  (** Dive: the lower term embeds in one argument of the upper term's head. *)
  Definition by_diving (child premise : N) : program reduction :=
    t <- head_of (upper g) ;;
    u <- found (item (snd t) child) "the child picked exists" ;;
    _ <- argument_sorts (fst t) (snd t) ;;
    is_used <- assumed_of (fst t) (used g) ;;
    require (if fst t then true else is_used child) "a dive goes into what is kept" ;;;
    Return (Build_reduction [(premise, subgoal g ground (lower g) u)]
              (if fst t then Always else Never) (parameters_of (fst t)) []).

  (** Split: one case where a parameter uses an argument, and one where it does not. *)
  Definition by_splitting (about : binding) (if_used if_unused : N) : reduction :=
    let others := filter (fun assumption => negb (same_pair about assumption)) in
    let assuming := Build_goal (lower g) (upper g) (common_sort g) in
    Build_reduction [(if_used, assuming (merge [about] (used g)) (others (unused g)));
                     (if_unused, assuming (others (used g)) (merge [about] (unused g)))]
      IfAll [] [].

  (** Applies one step's rule to the goal. *)
  Definition reduce_goal (step : embedding_step) : program reduction :=
    match step with
    | Refl =>
        require (lower g =? upper g) "the two terms are the same" ;;;
        Return (Build_reduction [] Never [] [])
    | Extend premise => by_extending premise
    | Heads premises => by_heads premises
    | Dive child premise => by_diving child premise
    | Split x i if_used if_unused => Return (by_splitting (x, i) if_used if_unused)
    end.
End Rules.

(** ** From the root down: the goal of each step *)

(** The terms that a step reduces to their heads. *)
Definition needed_heads (g : goal) (step : embedding_step) : list id :=
  if negb (common_sort g =? ground) then [] else
  match step with Heads _ => [lower g; upper g] | Dive _ _ => [upper g] | _ => [] end.

(** The state of the pass from the root down. *)
Record search := {
  goals : table goal;
  known_heads : grid (head_symbol * list id);
  visited : list (N * (goal * reduction)) }.

(** Applies one step to its goal, and gives each premise a goal. *)
Definition visit (s : search) (step : N * embedding_step) : program search :=
  Within "step" (Some (fst step)) (
    g <- found (lookup (goals s) (fst step)) "every step is used" ;;
    heads <-
      prepare_more head_form (map (fun t => (t, 0)) (needed_heads g (snd step))) (known_heads s) ;;
    r <- reduce_goal heads g (snd step) ;;
    also Spend (count (subgoals r) * (1 + count (used g) + count (unused g))) ;;;
    Return (Build_search
              (fold_left (fun all p => insert all (fst p) (snd p)) (subgoals r) (goals s)) heads
              ((fst step, (g, r)) :: visited s))).

(** ** From the leaves up: its parameters, and whether it is strict *)

(** A step that has been checked. *)
Record proved := { its_goal : goal; its_parameters : list binding; strictly : bool }.

(** Whether each item of [l] is in [m]. Both lists ascend. *)
Definition included (l m : list binding) : bool := pairwise same_pair (merge l m) m.

(** Checks the sorts and the parameters of one step, once its premises are [done]. *)
Definition conclude (sorts : grid unknowns) (done : table proved) (i : N) (step : goal * reduction)
    : program proved :=
  let (g, r) := step in
  Within "step" (Some i) (
    of_lower <- check_closed None None sorts (common_sort g) (lower g) ;;
    of_upper <- check_closed None None sorts (common_sort g) (upper g) ;;
    let own := merge of_lower of_upper in
    require (included (head_parameters r) own
             && every (fun new => every (fun old => fst old <? fst new) own) (new_parameters r))
      "a parameter is new exactly in Abs" ;;;
    for_each (subgoals r) (fun premise =>
      p <- entry done (fst premise) ;;
      require (same_goal (its_goal p) (snd premise)) "a shared step has one goal" ;;;
      require (included (its_parameters p) (own ++ new_parameters r))
        "a parameter is new exactly in Abs") ;;;
    let strict premise :=
      match lookup done (fst premise) with Some p => strictly p | None => false end in
    Return (Build_proved g own (is_strict (how r) strict (subgoals r)))).

(** Checks s ≼ t, for terms with at most these parameters. Says whether the derivation is strict. *)
Definition check_embedding (steps : list embedding_step) (parameters : list binding) (k s t : id)
    : program bool :=
  let (root, g) := (N.pred (count steps), Build_goal s t k [] []) in
  all <-
    fold visit (reverse (numbered steps)) (Build_search (insert no_entries root g) no_entries []) ;;
  sorts <- prepare (find_unknowns None None)
             (flat_map (fun '(_, (g, _)) => [(lower g, 0); (upper g, 0)]) (visited all)) ;;
  done <- tabulate (conclude sorts) (visited all) ;;
  p <- found (lookup done root) "an embedding has a root" ;;
  require (same_goal (its_goal p) g && included (its_parameters p) parameters)
    "an embedding has a root" ;;;
  Return (strictly p).

(** Checks Weak(j, k) for a triple, and says whether the derivation is a strict outside one. Inside
    it compares D^j[t] with D^(j+k)[t], and outside C[D^j[x]] with C[D^(j+k)[x]] for a parameter
    x. *)
Definition check_weak (x : triple id) (e : embedding) : program bool :=
  let (j, k) := embedded_at e in
  require (0 <? k) "a progression moves" ;;;
  n <- Get (for_t x) ;;
  if is_outside e then
    first <- make (FParameter 0) (sort_id n) ;;
    s <- power (for_d x) j first ;; t <- power (for_d x) k s ;;
    s <- fill (for_c x) s ;; t <- fill (for_c x) t ;;
    check_embedding (embedding_steps e) [(0, sort_id n)] ground s t
  else
    s <- power (for_d x) j (for_t x) ;; t <- power (for_d x) k s ;;
    _ <- check_embedding (embedding_steps e) [] (sort_id n) s t ;; Return false.
