(** * The test that terms are closed and simply typed *)

From Hopump Require Import Terms Memo Certificate Environment.

(** The free variables and the parameters of a term, each with its sort. *)
Record unknowns := { variables : list binding; declared : list binding }.

(** The unknowns of several terms together. *)
Definition all_unknowns (l : list unknowns) : unknowns :=
  Build_unknowns (merge_all (map variables l)) (merge_all (map declared l)).

(** Requires that the node [t] claims the sort [k]. *)
Definition has_sort_id (k : id) (t : id) : program unit :=
  n <- Get t ;; require (sort_id n =? k) "a term is well sorted".

Section Sorting.
  (** The greatest order of a subterm, if it has one, and the sort of the hole, if one may occur. *)
  Variables (most : option N) (hole : option id).

  (** What a node's own layer adds to [inner], the unknowns of its parts. *)
  Definition sort_layer (n : node) (inner : unknowns) : program unknowns :=
    match form_of n with
    | FVar x => Return (Build_unknowns [(x, sort_id n)] [])
    | FParameter x => Return (Build_unknowns [] [(x, sort_id n)])
    | FAbs _ body =>
        sorts <- sides_of (sort_id n) ;;
        has_sort_id (snd sorts) body ;;;
        require (every (N.eqb (fst sorts)) (innermost (variables inner)))
          "a variable has its binder's sort" ;;;
        Return (Build_unknowns (outside (variables inner)) (declared inner))
    | FApp s u =>
        f <- Get s ;; sorts <- sides_of (sort_id f) ;;
        has_sort_id (fst sorts) u ;;;
        require (sort_id n =? snd sorts) "a term is well sorted" ;;; Return inner
    | FCon _ children =>
        for_each children (has_sort_id ground) ;;;
        require (sort_id n =? ground) "a term is well sorted" ;;; Return inner
    | FHole =>
        h <- found hole "a term has no hole" ;;
        require (sort_id n =? h) "the hole has the sort of t" ;;;
        Return inner
    | _ => Reject "an output is a λ-term"
    end.

  (** Tests the sorts in a term, and gives its unknowns. The problem is the term, and 0. *)
  Definition find_unknowns (problem : N * N) : task unknowns unknowns :=
    n <-- Get (fst problem) ;;
    k <-- Get (sort_id n) ;;
    _ <-- require match most with Some most => rank k <=? most | None => true end
      "no subterm is above the order" ;;
    ask_all (map (fun part => (part, 0)) (parts (form_of n))) (fun inner =>
      Perform (sort_layer n (all_unknowns inner)) Answer).

  (** Gives the parameters of [t], which must be closed and have the sort [k]. *)
  Definition check_closed (memo : grid unknowns) (k t : id) : program (list binding) :=
    has_sort_id k t ;;;
    all <- finish find_unknowns memo (Ask (t, 0) Answer) ;;
    require (is_empty (variables all)) "an output is closed" ;;; Return (declared all).
End Sorting.

(** Requires that a term has [n] holes, where [n] is 0 or 1. *)
Definition has_holes (n : N) (t : id) : program unit :=
  it <- Get t ;; require (few_holes it =? n) "C and D have one hole each, and t has none".

(** The greatest order of a subterm of C, D or t. *)
Definition order_of (x : triple id) : program N :=
  all <- collect Get [for_c x; for_d x; for_t x] ;; Return (greatest (map inner_order all)).

(** Tests that C, D and t are closed and have sorts that fit. Gives the order of the triple. *)
Definition check_sorts (x : triple id) : program N :=
  order <- order_of x ;; t <- Get (for_t x) ;;
  let hole := sort_id t in
  memo <-
    prepare (find_unknowns (Some order) (Some hole)) [(for_c x, 0); (for_d x, 0); (for_t x, 0)] ;;
  let check k t :=
    ps <- check_closed (Some order) (Some hole) memo k t ;;
    require (is_empty ps) "an output has no parameter" in
  check ground (for_c x) ;;; check hole (for_d x) ;;; check hole (for_t x) ;;;
  has_holes 1 (for_c x) ;;; has_holes 1 (for_d x) ;;; has_holes 0 (for_t x) ;;;
  Return order.
