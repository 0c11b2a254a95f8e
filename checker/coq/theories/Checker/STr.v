(** * The paper's second transformation, STr, which removes the leaves e

    A judgment is Γ ⊢ t : ξ ⇒ u, where Γ is the step's whole scope. The paper's STr-Const2 drops
    bindings from Γ, which Erratum.v shows to be unsound. The label of o+ is [true]. *)

From Hopump Require Import Terms Certificate Grammar Derivation Output Symbols.

Section Rules.
  Variables (T : typing bool) (sorts : table id) (source : input) (hole_type : N).

  (** Whether a step has the type o+, or a type that ends in it. *)
  Definition has_letters (p : site) : bool := label_of T (its_type p).

  (** STr-Const2: a branch keeps only the sides that have letters. *)
  Definition without_empty (here : site) (sides : list (judged id)) : program id :=
    let kept := map result (filter (fun p : judged id => has_letters p) sides) in
    require (Bool.eqb (has_letters here) (negb (is_empty kept)))
      "a branch is empty when both sides are" ;;;
    match kept with
    | [] => constant end_symbol []
    | [only] => Return only
    | _ => constant branch_symbol kept
    end.

  (** The rules of STr. Each gives the output term. *)
  Definition pruning_step (here : judged unit) (_ : N) (v : view id) : program id :=
    match v with
    | ByVar _ binder between _ => output_var T (fun ms => ms) sorts here binder between
    | ByConst None a [] =>
        require (Bool.eqb (has_letters here) (negb (String.eqb a end_symbol)))
          "e is the only empty leaf" ;;;
        constant a []
    | ByConst None _ [s; t] => without_empty here [s; t]
    | ByApp ms r f arguments =>
        plain_app here ms r arguments ;;; apply_all (result f) (map result arguments)
    | ByAbs name ms r body =>
        require (has_type body r) "the result is the body's type" ;;;
        output_abs sorts name ms (result body)
    | ByHole => output_hole sorts source hole_type here
    | _ => foreign_rule
    end.
End Rules.

(** Checks the STr derivations for C, D and t, and gives their outputs. *)
Definition check_pruning (g : loaded) (d : derivation bool) (roots : triple N) (source : input)
    : program (triple id) :=
  Within "STr" None (
    let (T, numbers) := (typing_of false d, fun label : bool => [N.b2n label]) in
    also check_types numbers false d ;;;
    also check_endings numbers T d ;;;
    ps <- check_copies g T (fun ms => ms) (fun type k _ => only_trees T type k) (pruning_step T)
            (fun u => u) d roots source ;;
    require (has_letters T (for_c ps)) "C has the type of a whole tree" ;;;
    Return (map_triple result ps)).
