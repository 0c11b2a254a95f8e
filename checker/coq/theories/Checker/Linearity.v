(** * The paper's linear type system, LT

    The hole is a linear variable. It occurs once in each context, so no sum can share it. *)

From Hopump Require Import Terms Certificate Grammar Derivation Environment Output.

Section Rules.
  Variables (T : typing bool) (hole_type : N) (hole_sort : id).
  Let is_linear := label_of T.

  (** The sum of the premises' environments. *)
  Definition sum_of (ps : list (judged environment)) : program environment :=
    add_up is_linear (map result ps).

  (** Abs: a linear variable is used exactly once, and a λ that holds one is itself linear. *)
  Definition linear_abs (here : site) (ms : list N) (r : N) (body : judged environment) :=
    require (has_type body r) "the result is the body's type" ;;;
    require (pairwise N.eqb (innermost (held (result body))) (filter is_linear ms))
      "a λ takes exactly the bindings of its variable" ;;;
    e <- discharge (result body) ms ;;
    n <- Get (subject here) ;;
    require (is_linear (its_type here) || (few_holes n =? 0) && is_empty (held e))
      "a λ over a linear variable is linear" ;;;
    Return e.

  (** The rules of LT. Each gives the step's environment. *)
  Definition linear_step (here : judged unit) (_ : N) (v : view environment)
      : program environment :=
    let type := its_type here in
    match v with
    | ByVar x _ _ _ => Return (single is_linear x type)
    | ByHole =>
        n <- Get (subject here) ;;
        require (match form_of n with FHole => true | _ => false end) "only the hole is assumed" ;;;
        require ((type =? hole_type) && (its_sort here =? hole_sort) && is_linear type)
            "the hole has the linear type of D" ;;;
        Return no_bindings
    | ByConst None _ children =>
        require (every (fun p => has_type p type) children)
          "each child has the terminal's multiplicity" ;;;
        sum_of children
    | ByAbs _ ms r body => linear_abs here ms r body
    | ByApp ms r f arguments => plain_app here ms r arguments ;;; sum_of (f :: arguments)
    | BySame (RWeak x unused) p =>
        require (has_type p type) "the type is the premise's" ;;;
        weaken is_linear (result p) x unused
    | BySame RDereliction p =>
        require (negb (is_linear (its_type p)) && is_linear type
                 && same_shape (shape_of T (its_type p)) (shape_of T type))
          "dereliction leads from ω to 1" ;;;
        Return (result p)
    | _ => foreign_rule
    end.

  (** An arrow has one argument type, and what holds a linear value is linear. *)
  Definition is_linear_type (type : N) : bool :=
    match shape_of T type with
    | Function [m] r => is_linear r || negb (is_linear type || is_linear m)
    | Function _ _ => false
    | _ => true
    end.

  (** The types that a term of the sort [k] may have. *)
  Definition suits_linear (type : N) (k : sort) (_ : N) : bool :=
    only_trees T type k && is_linear_type type.
End Rules.

(** x : ρ¹ ⊢ C[x] : o¹ and x : ρ¹ ⊢ D[x] : ρ¹. *)
Definition check_linearity (g : loaded) (l : linearity) (contexts : triple id) : program unit :=
  Within "LT" None (
    let d := linear_derivation l in
    let (T, hole_type) := (typing_of false d, type_of_step d (linear_d l)) in
    also check_types (fun m : bool => [N.b2n m]) false d ;;;
    also require (every (fun t => is_linear_type T (fst t)) (numbered (types d)))
      "the types are those of LT" ;;;
    n <- Get (for_d contexts) ;;
    done <- check_steps g T (fun _ => 0) (suits_linear T) (linear_step T hole_type (sort_id n)) d
              [(linear_c l, for_c contexts); (linear_d l, for_d contexts)] ;;
    c <- root_step done (linear_c l) (for_c contexts) ;;
    d <- root_step done (linear_d l) (for_d contexts) ;;
    assumes_nothing (result c) ;;; assumes_nothing (result d) ;;;
    require ((its_sort c =? ground) && (its_sort d =? sort_id n) && has_type d hole_type
             && label_of T hole_type)
      "C is ground, and D has the linear type of the hole").
