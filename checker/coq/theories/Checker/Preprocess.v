(** * From a directed triple to a word triple, and from that to the form that FTr takes *)

From Hopump Require Import Terms Memo Certificate Symbols Compute.

(** Keeps only the directed path of a term. The problem is the term, and 0. *)
Definition following (problem : N * N) : task id id :=
  n <-- Get (fst problem) ;;
  ask_parts (form_of n) 0 0
    (fun f => remake n match f with FCon a l => along FCon a l | _ => f end).

(** The word triple that follows the directions of a directed triple. *)
Definition paths : triple id -> program (triple id) := each_of (fun t => solve following (t, 0)).

(** Finds a terminal without children in a term. The problem is the term, and 0. *)
Definition finding_end (problem : N * N) : task (list string) (list string) :=
  n <-- Get (fst problem) ;;
  ask_all (map (fun part => (part, 0)) (parts (form_of n))) (fun ends =>
    Answer match form_of n with FCon a [] => [a] | _ => firstn 1 (concat ends) end).

(** The terminal that ends the words of a triple. *)
Definition end_of (x : triple id) : program string :=
  finish finding_end no_entries
    (ask_all [(for_c x, 0); (for_d x, 0); (for_t x, 0)]
       (fun ends => Answer (hd end_symbol (concat ends)))).

(** A ground parameter that comes before a higher one becomes a constant function. So each sort
    o → σ of order above 1 becomes (o → o) → σ. *)
Definition is_changed (k : sort) (order : N) : bool :=
  match k with Arrow Ground _ => 1 <? order | _ => false end.

(** Whether preprocessing changes the first argument of this function. *)
Definition changes_argument (function : id) : program bool :=
  n <- Get function ;; k <- Get (sort_id n) ;; Return (is_changed (as_sort k) (rank k)).

Section Preprocessing.
  (** The word alphabet's end, and the nodes of o → o, of e and of λx y. x. *)
  Variables (the_end : string) (unary e first_of_two : id).

  (** The sort [k] after preprocessing. *)
  Definition new_sort (k : id) : task id id :=
    n <-- Get k ;;
    match form_of n with
    | FArrow from to =>
        Ask (from, 1) (fun from => Ask (to, 1) (fun to =>
          Perform (arrow (if is_changed (as_sort n) (rank n) then unary else from) to) Answer))
    | _ => Answer k
    end.

  (** [x' e / x] body, where x has index 0. *)
  Definition applied_to_end (body : id) : program id :=
    solve (substituting (fun depth x =>
      if x =? 0 then x' <- make (FVar depth) unary ;; u <- apply_all x' [e] ;; Return (Some u)
      else Return None))
      (body, 0).

  (** [f] is the layer of [t], with its parts done. [own] is the new sort of
      its variable or hole. *)
  Definition new_layer (t : id) (old f : form id) (own : id) : program id :=
    match old, f with
    | _, FAbs name body =>
        changed <- changes_argument t ;;
        if changed then body <- applied_to_end body ;; make (FAbs name body) unary else make f own
    | FApp function _, FApp s u =>
        changed <- changes_argument function ;;
        if changed then u <- apply_all first_of_two [u] ;; apply_all s [u] else make f own
    | _, FCon a children =>
        require match children with [] => String.eqb a the_end | [_] => true | _ => false end
          "the triple is over a word alphabet" ;;;
        make f own
    | _, _ => make f own
    end.

  (** Preprocesses a term or a sort. The problem is a term and 0, or a sort and 1. *)
  Definition preprocessing (problem : N * N) : task id id :=
    let (t, is_sort) := problem in
    if is_sort =? 1 then new_sort t else
    n <-- Get t ;; own <-- own_sort n ;;
    ask_parts (form_of n) 0 0
      (fun f => Ask (own, 1) (fun own => Perform (new_layer t (form_of n) f own) Answer)).
End Preprocessing.

(** The name of a variable that no grammar has named. *)
Definition unnamed := 4294967295.

(** Requires unary letters and one end, whatever its name. *)
Definition preprocess (x : triple id) : program (triple id) :=
  the_end <- end_of x ;;
  unary <- arrow ground ground ;;
  e <- constant end_symbol [] ;;
  first <- make (FVar 1) ground ;;
  inner <- make (FAbs unnamed first) ground ;;
  first_of_two <- make (FAbs unnamed inner) ground ;;
  each_of (fun t => solve (preprocessing the_end unary e first_of_two) (t, 0)) x.
