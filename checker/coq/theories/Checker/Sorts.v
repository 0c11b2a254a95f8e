(** * The test that three terms are simply typed λ-terms, of at most some order *)

From Hopump Require Import Terms Memo Certificate Environment.

Definition has_sort_id (k : id) (t : id) : program unit :=
  n <- Get t ;; require (sort_id n =? k) "a term is well sorted".

(** What a node's own layer adds: its sort fits those of its parts. Gives its free variables. *)
Definition sort_layer (hole : id) (n : node) (free : list (list binding)) : program (list binding) :=
  match form_of n with
  | FVar x => Return [(x, sort_id n)]
  | FAbs _ body =>
      sorts <- sides_of (sort_id n) ;;
      has_sort_id (snd sorts) body ;;;
      require (every (N.eqb (fst sorts)) (innermost (merge_all free))) "a variable has its binder's sort" ;;;
      Return (outside (merge_all free))
  | FApp s u =>
      f <- Get s ;; sorts <- sides_of (sort_id f) ;;
      has_sort_id (fst sorts) u ;;;
      require (sort_id n =? snd sorts) "a term is well sorted" ;;; Return (merge_all free)
  | FCon _ children =>
      for_each children (has_sort_id ground) ;;;
      require (sort_id n =? ground) "a term is well sorted" ;;; Return (merge_all free)
  | FHole => require (sort_id n =? hole) "the hole has the sort of t" ;;; Return []
  | _ => Reject "an output is a λ-term"
  end.

(** Problem: a term, and 0. The answer is its free variables, each with its sort. *)
Definition free_variables (order : N) (hole : id) (problem : N * N) : task (list binding) (list binding) :=
  n <-- Get (fst problem) ;;
  k <-- Get (sort_id n) ;;
  _ <-- require (rank k <=? order) "no subterm is above the order" ;;
  ask_all (map (fun part => (part, 0)) (parts (form_of n))) (fun free =>
    Perform (sort_layer hole n free) Answer).

Definition check_closed (order : N) (hole k t : id) : program unit :=
  has_sort_id k t ;;;
  free <- solve (free_variables order hole) (t, 0) ;;
  require (is_empty free) "an output is closed".

(** Gives the order of the triple. *)
Definition check_sorts (x : triple id) : program N :=
  c <- Get (for_c x) ;; d <- Get (for_d x) ;; t <- Get (for_t x) ;;
  let (order, hole) := (greatest (map inner_order [c; d; t]), sort_id t) in
  check_closed order hole ground (for_c x) ;;;
  check_closed order hole hole (for_d x) ;;;
  check_closed order hole hole (for_t x) ;;;
  Return order.
