(** * The paper's first transformation, FTr, which turns a word into the leaves of a tree

    A judgment is Γ ⊢ t : δ ⇒ u. An unbalanced type describes a term that holds the
    end of the word. *)

From Hopump Require Import Terms Certificate Grammar Derivation Environment Output Symbols.

(** What a step computes: its environment Γ and its output u. *)
Record leaf_judgment := { needs : environment; leaf_output : id }.

(** The variable that supplies the end of the word, if the term does not have its own. *)
Definition end_variable (j : leaf_judgment) : option N :=
  option_map fst (hd_error (held (needs j))).

(** The type o is unbalanced. An arrow is if its result is and no member is. *)
Definition balance (unbalanced : N -> bool) (s : shape) : bool :=
  match s with Function ms r => unbalanced r && negb (some unbalanced ms) | _ => true end.

Section Rules.
  Variables (T : typing unit) (unbalanced : N -> bool).

  (** A ground argument becomes leaves after those of the function, and so gets no variable. *)
  Definition takes_tree (ms : list N) : bool :=
    some (fun m => negb (is_function (shape_of T m))) (firstn 1 ms).

  (** The members of an intersection that get a variable in the output. *)
  Definition leaf_slots (ms : list N) : list N := if takes_tree ms then [] else ms.

  (** The types of FTr. A function with an unbalanced member has an unbalanced result. *)
  Definition suits_words (type : N) (k : sort) (_ : N) : bool :=
    only_trees T type k && Bool.eqb (unbalanced type) (balance unbalanced (shape_of T type)) &&
    match shape_of T type with
    | Function ms r => implb (some unbalanced ms) (unbalanced r)
    | _ => true
    end.

  Variables (sorts : table id) (source : input) (hole_type : N).

  (** Γ1 ∪ ... ∪ Γk. The other rules ensure the test, but to make it is shorter
      than to prove that. *)
  Definition united (ps : list (judged leaf_judgment)) (u : id) : program leaf_judgment :=
    e <- add_up unbalanced (map (fun p : judged _ => needs (result p)) ps) ;;
    let j := Build_leaf_judgment e u in
    require (every (fun p : judged _ =>
                      implb (unbalanced (its_type p))
                        (same_scope (end_variable (result p)) (end_variable j))) ps)
      "a word has one end" ;;;
    Return j.

  (** FTr-App1 and FTr-App2. A ground argument becomes the right side of a branch. *)
  Definition leaves_app (f : judged leaf_judgment) (ms : list N)
      (arguments : list (judged leaf_judgment)) :=
    let (v, us) :=
      (leaf_output (result f), map (fun p : judged _ => leaf_output (result p)) arguments) in
    u <- (if takes_tree ms
          then require ((its_rank f <=? 1) && (count us =? 1)) "a function on o has order 1" ;;;
               constant branch_symbol (v :: us)
          else apply_all v us) ;;
    united (f :: arguments) u.

  (** The rules for a λ. An unbalanced variable must be the one that supplies the end. *)
  Definition leaves_abs (name : N) (ms : list N) (r : N) (body : judged leaf_judgment) :=
    require (has_type body r) "the result is the body's type" ;;;
    e <- discharge (needs (result body)) ms ;;
    u <- output_abs sorts name (leaf_slots ms) (leaf_output (result body)) ;;
    let j := Build_leaf_judgment e u in
    require (same_scope (end_variable (result body))
               (if some unbalanced ms then Some 0 else option_map N.succ (end_variable j)))
                 "a word has one end" ;;;
    Return j.

  (** The rules of FTr. *)
  Definition leaves_step (here : judged unit) (_ : N) (v : view leaf_judgment)
      : program leaf_judgment :=
    match v with
    | ByVar x binder between _ =>
        u <- (if is_function (shape_of T (its_type here))
              then output_var T leaf_slots sorts here binder between
              else constant end_symbol []) ;;
        Return (Build_leaf_judgment (single unbalanced x (its_type here)) u)
    | ByConst None _ [] => u <- constant end_symbol [] ;; Return (Build_leaf_judgment no_bindings u)
    | ByConst None a [rest] =>
        require (negb (String.eqb a end_symbol)) "e is no letter" ;;;
        letter <- constant a [] ;;
        u <- constant branch_symbol [letter; leaf_output (result rest)] ;; united [rest] u
    | ByApp ms r f arguments => plain_app here ms r arguments ;;; leaves_app f ms arguments
    | ByAbs name ms r body => leaves_abs name ms r body
    | ByHole =>
        u <- output_hole sorts source hole_type here ;; Return (Build_leaf_judgment no_bindings u)
    | _ => foreign_rule
    end.
End Rules.

(** Says for each type whether it is unbalanced. *)
Definition balances (d : derivation unit) : program (N -> bool) :=
  all <- tabulate (fun done _ type =>
           let unbalanced := lookup_or true done in
           require match snd type with
                   | Function ms r => count (filter unbalanced ms) <=? N.b2n (unbalanced r)
                   | _ => true
                   end "a word has one end" ;;;
           Return (balance unbalanced (snd type))) (numbered (types d)) ;;
  Return (lookup_or true all).

(** Checks the FTr derivations for C, D and t, and gives their outputs. *)
Definition check_leaves (g : loaded) (d : derivation unit) (roots : triple N) (source : input)
    : program (triple id) :=
  Within "FTr" None (
    let T := typing_of tt d in
    also check_types (fun _ => []) false d ;;;
    unbalanced <- balances d ;;
    ps <- check_copies g T (leaf_slots T) (suits_words T unbalanced) (leaves_step T unbalanced)
      leaf_output d roots source ;;
    require (every (fun p : judged _ => negb (is_some (end_variable (result p))))
               [for_c ps; for_d ps; for_t ps])
      "a root assumes nothing" ;;;
    Return (map_triple (fun p : judged _ => leaf_output (result p)) ps)).
