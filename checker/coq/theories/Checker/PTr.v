(** * The paper's system of flags and markers, PTr

    A judgment is Γ ⊢ t : (F, M, ρ) ▷ c ⇒ s. A step states its type, and each rule computes the
    rest. docs/proofs/infinite.md gives the rules. A set of orders is a number, with bit j for the
    order j. *)

From Hopump Require Import Terms Certificate Grammar Derivation Environment Output.

(** What a step computes: its environment Γ, its counter c and its output s. *)
Record judgment := { assumed : environment; counter : N; output : id }.

(** The orders below [n]. *)
Definition orders_below (n : N) : N := N.ones n.

(** Whether each order of [a] is in [b]. *)
Definition subset (a b : N) : bool := N.ldiff a b =? 0.

(** 1 if the order [j] is in the set, and else 0. *)
Definition bit (set j : N) : N := if N.testbit set j then 1 else 0.

(** Comp, over the [remaining] orders from [j] up. A marker of order j turns each flag of that order
    into one of order j + 1. Checks the flags [F], and gives the number that are
    carried to the end. *)
Fixpoint carry (sets : list N) (M F : N) (remaining : nat) (j carried : N) : option N :=
  match remaining with
  | O => Some carried
  | S remaining =>
      let here := carried + sum (map (fun set => bit set j) sets) in
      let marked := N.testbit M j in
      if Bool.eqb (N.testbit F j) (negb marked && (0 <? here))
      then carry sets M F remaining (N.succ j) (if marked then here else 0) else None
  end.

(** Counters stop growing at 2^53 - 1. A smaller counter is still a lower bound. *)
Definition most_counter := 9007199254740991.

(** Comp_n of some pairs of flags and a counter. Gives the counter. *)
Definition comp (n : N) (pairs : list (N * N)) (type : marks) : program N :=
  carried <- found (carry (map fst pairs) (markers type) (flags type) (N.to_nat n) 0 0)
               "the type is the one that Comp gives" ;;
  Return (N.min most_counter (carried + sum (map snd pairs))).

(** The union of sets of orders. *)
Definition union (sets : list N) : N := fold_right N.lor 0 sets.

(** The sets share nothing if their sum has no carry. *)
Definition disjoint (sets : list N) : program unit :=
  require (union sets =? sum sets) "marker sets that are joined share nothing".

(** What a system does with a terminal: its name in the output, and whether it brings a flag. *)
Definition terminal_rule : Type :=
  site -> option N -> string -> list (judged judgment) -> program (string * bool).

Section Rules.
  Variables (n : N) (T : typing marks) (sorts : table id) (source : input) (hole_type : N).
  Variables (on_terminal : terminal_rule) (on_mark : site -> N -> id -> program unit)
    (rewrites : bool).

  Let F (p : site) := flags (label_of T (its_type p)).
  Let M (p : site) := markers (label_of T (its_type p)).
  Let raw (p : site) := shape_of T (its_type p).

  (** A binding of a type with markers is linear. *)
  Definition has_markers (type : N) : bool := negb (markers (label_of T type) =? 0).

  (** The premises' markers make up the step's. Gives the sum of their environments. *)
  Definition joined (here : site) (ps : list (judged judgment)) : program environment :=
    let sets := map (fun p : judged judgment => M p) ps in
    also disjoint sets ;;;
    require (M here =? union sets) "the markers are those of the premises" ;;;
    add_up has_markers (map (fun p : judged judgment => assumed (result p)) ps).

  (** For the rules that keep their premise's type. *)
  Definition same_type (here : site) (p : judged judgment) : program unit :=
    require (has_type p (its_type here)) "the type is the premise's".

  (** PTr-Mark: places new markers on a term. *)
  Definition mark (here : judged unit) (p : judged judgment) : program judgment :=
    let added := N.ldiff (M here) (M p) in
    also require (N.land added (orders_below (its_rank here)) =? 0)
      "a new marker is at least the term's order" ;;;
    also on_mark here added (output (result p)) ;;;
    require (subset (M p) (M here) && same_shape (raw here) (raw p))
      "Mark keeps the markers and the raw type" ;;;
    c <- comp n [(F p, counter (result p))] (label_of T (its_type here)) ;;
    Return (Build_judgment (assumed (result p)) c (output (result p))).

  (** PTr-Abs: the output has one λ for each member of the intersection. *)
  Definition abstraction (here : site) (name : N) (ms : list N) (r : N) (body : judged judgment) :=
    let (j, sets) := (result body, map (fun m => markers (label_of T m)) ms) in
    also disjoint sets ;;;
    require (same_shape (shape_of T r) (raw body)) "the result is the body's raw type" ;;;
    require (F here =? F body) "a λ keeps its body's flags" ;;;
    require (M here =? N.ldiff (M body) (union sets))
      "a λ keeps the markers that its variable lacks" ;;;
    require (ascending N.ltb ms
             && every (fun m => among m (innermost (held (assumed j)))) (filter has_markers ms))
      "a λ takes exactly the bindings of its variable" ;;;
    e <- discharge (assumed j) ms ;;
    s <- output_abs sorts name ms (output j) ;;
    Return (Build_judgment e (counter j) s).

  (** The function takes the argument's type, cut off below the function's order. *)
  Definition is_cut (order : N) (p : judged judgment) (m : N) : bool :=
    (flags (label_of T m) =? N.land (F p) (orders_below order))
    && (markers (label_of T m) =? N.land (M p) (orders_below order))
    && same_shape (shape_of T m) (raw p).

  (** A step has each marker of its environment. The other rules ensure this, but to test it is
      shorter than to prove it. *)
  Definition shows_its_markers (p : judged judgment) : bool :=
    every (fun b => subset (markers (label_of T (snd b))) (M p)) (held (assumed (result p))).

  (** PTr-App: the output has one argument for each member of the intersection. *)
  Definition application (here : site) (ms : list N) (r : N) (f : judged judgment)
      (arguments : list (judged judgment)) :=
    let order := its_rank f in
    require ((order <=? n) && ascending N.ltb ms && every shows_its_markers arguments)
      "an application is well formed" ;;;
    require (pairwise (is_cut order) arguments ms)
      "the function takes the argument's type, cut off at its order" ;;;
    require (same_shape (raw here) (shape_of T r)) "the raw type is the function's result" ;;;
    e <- joined here (f :: arguments) ;;
    c <- comp n ((F f, counter (result f))
                 :: map (fun p : judged judgment =>
                           (N.ldiff (F p) (orders_below order), counter (result p)))
                   arguments)
      (label_of T (its_type here)) ;;
    s <- apply_all (output (result f))
      (map (fun p : judged judgment => output (result p)) arguments) ;;
    Return (Build_judgment e c s).

  (** PTr-Const: a terminal that counts brings a flag of order 0. *)
  Definition terminal_step (here : site) (direction : option N) (a : string)
      (children : list (judged judgment)) :=
    made <- on_terminal here direction a children ;;
    e <- joined here children ;;
    c <- comp n ((if snd made then 1 else 0, 0)
                 :: map (fun p : judged judgment => (F p, counter (result p))) children)
      (label_of T (its_type here)) ;;
    s <- constant (fst made) (map (fun p : judged judgment => output (result p)) children) ;;
    Return (Build_judgment e c s).

  (** The rules of PTr. *)
  Definition marker_step (here : judged unit) (_ : N) (v : view judgment) : program judgment :=
    match v with
    | ByVar x binder between _ =>
        s <- output_var T (fun ms => ms) sorts here binder between ;;
        Return (Build_judgment (single has_markers x (its_type here)) 0 s)
    | ByAbs name ms r body => abstraction here name ms r body
    | ByApp ms r f arguments => application here ms r f arguments
    | ByConst direction a children => terminal_step here direction a children
    | ByChoice p | ByNonterminal p =>
        require rewrites "the rule belongs to the system" ;;; same_type here p ;;; Return (result p)
    | BySame (RWeak x type) p =>
        same_type here p ;;;
        e <- weaken has_markers (assumed (result p)) x type ;;
        Return (Build_judgment e (counter (result p)) (output (result p)))
    | BySame RMark p => mark here p
    | ByHole =>
        s <- output_hole sorts source hole_type here ;; Return (Build_judgment no_bindings 0 s)
    | _ => foreign_rule
    end.

  (** An argument type mentions only orders below the function's. *)
  Definition suits_marks (type : N) (k : sort) (order : N) : bool :=
    only_trees T type k &&
    every
      (fun m => subset (N.lor (flags (label_of T m)) (markers (label_of T m))) (orders_below order))
      (members (shape_of T type)).
End Rules.

(** Each type of the table is well formed at the order [n]. *)
Definition check_marks (n : N) (T : typing marks) (d : derivation marks) : program unit :=
  for_each (types d) (fun '(Build_marks F M, s) =>
    require (subset (N.lor F M) (orders_below n)) "flags and markers are below n" ;;;
    require (N.land F M =? 0) "no order is both a flag and a marker" ;;;
    require match s with
            | Function _ r => N.lor (flags (label_of T r)) (markers (label_of T r)) =? 0
            | _ => true
            end
      "a result is a raw type").

Definition marks_typing := typing_of (Build_marks 0 0).

(** Checks the derivations for C, D and t at the order [n]. Only a grammar's terms are rewritten. *)
Definition check_markers (g : loaded) (n : N) (on_terminal : terminal_rule) on_mark
    (rewrites : bool) (d : derivation marks) (roots : triple N) (source : input)
    : program (triple judgment) :=
  let (T, hole_type) := (marks_typing d, type_of_step d (for_t roots)) in
  also check_types (fun l => [flags l; markers l]) (with_states source) d ;;;
  also check_marks n T d ;;;
  sorts <- output_sorts (fun ms => ms) d ;;
  done <- check_steps g T (slot_count T (fun ms => ms)) (suits_marks T)
    (marker_step n T sorts source hole_type on_terminal on_mark rewrites) d
    (roots_for source roots) ;;
  ps <- check_roots T output source hole_type roots done ;;
  let (whole, js) := (label_of T (its_type (for_c ps)), map_triple result ps) in
  also require ((flags whole =? 0) && (markers whole =? orders_below n))
    "C has the type of a whole tree" ;;;
  also for_each [for_c js; for_d js; for_t js] (fun j => assumes_nothing (assumed j)) ;;;
  also require (0 <? counter (for_t js)) "the counter of t is positive" ;;;
  require (0 <? counter (for_d js)) "the counter grows through D" ;;;
  Return js.
