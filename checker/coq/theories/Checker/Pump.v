(** * Pumps, which show that weights are unbounded *)

From Hopump Require Import Terms Certificate Grammar Derivation Output PTr Linearity Sorts.

(** A terminal brings a flag if it counts. Under a question its states are those of a transition. *)
Definition grammar_terminal (g : loaded) (T : typing marks) : terminal_rule :=
  fun here direction a children =>
    let state (p : site) := state_of (shape_of T (its_type p)) in
    also require (negb (is_some direction)) "the rule belongs to the system" ;;;
    require (has_transition g (state here) a (map (fun p : judged judgment => state p) children))
      "the children have the states of a transition" ;;;
    Return (a, counts g a).

(** Derivations of S from A : τ, of A : τ from A : τ, and of A : τ outright, with linear outputs. *)
Definition check_pump (g : loaded) (p : pump_proof) : program (triple id * pump) :=
  Within "pump" None (
    rule <- entry (by_position g) (pumped_rule p) ;;
    let (A, d) := (snd (fst rule), pump_derivation p) in
    js <- check_markers g (N.max 1 (grammar_order g)) (grammar_terminal g (marks_typing d))
            (fun _ _ _ => Return tt) true d (pump_roots p)
            (Build_input (Build_triple _ (start_node g) A A) A (is_some (its_kind g))) ;;
    let outputs := map_triple output js in
    check_linearity g (pump_linearity p) outputs ;;;
    _ <- check_sorts outputs ;;
    Return (outputs,
            {| c1 := counter (for_t js); c2 := counter (for_d js); c3 := counter (for_c js) |})).
