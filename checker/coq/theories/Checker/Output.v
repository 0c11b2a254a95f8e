(** * The output terms of a transformation

    A variable with several types becomes several variables, in the order of its intersection. *)

From Hopump Require Import Terms Certificate Grammar Derivation Sorts.

(** The terms to be transformed, and the term that stands for the hole in the first two. *)
Record input := { sources :> triple id; source_hole : id; with_states : bool }.

(** The number of members after [m]. *)
Fixpoint from_end (m : N) (ms : list N) : option N :=
  match ms with [] => None | n :: ms => if m =? n then Some (count ms) else from_end m ms end.

Section Outputs.
  Context {L : Type} (T : typing L).
  (** The members of an intersection that get an output variable. *)
  Variable slots : list N -> list N.

  (** The number of output variables for a λ of this type. *)
  Definition slot_count (type : N) : N := count (slots (members (shape_of T type))).

  (** The sort of an output of each type. *)
  Definition output_sorts (d : derivation L) : program (table id) :=
    tabulate (fun done _ type =>
      match snd type with
      | Function ms r =>
          last <- entry done r ;;
          fold (fun to m => from <- entry done m ;; arrow from to) (reverse (slots ms)) last
      | _ => Return ground
      end) (numbered (types d)).

  Variable sorts : table id.

  (** The copy of a variable for the step's type. [between] output λs lie inside its binder. *)
  Definition output_var (here : site) (binder between : N) : program id :=
    position <- found (from_end (its_type here) (slots (members (shape_of T binder))))
      "a variable has a copy" ;;
    make (FVar (between + position)) (lookup_or ground sorts (its_type here)).

  (** Puts one λ around the body for each type in [ms]. *)
  Fixpoint output_abs (name : N) (ms : list N) (body : id) : program id :=
    match ms with
    | [] => Return body
    | m :: ms => body <- output_abs name ms body ;; make (FAbs name body) (lookup_or ground sorts m)
    end.

  (** The hole has the type of t. *)
  Definition output_hole (i : input) (hole_type : N) (here : site) : program id :=
    require ((subject here =? source_hole i) && (its_type here =? hole_type))
        "only the hole is assumed, at the type of t" ;;;
    make FHole (lookup_or ground sorts hole_type).
End Outputs.

(** Each root's position and term. *)
Definition roots_for (i : input) (roots : triple N) : list (N * id) :=
  [(for_c roots, for_c i); (for_d roots, for_d i); (for_t roots, for_t i)].

Definition type_of_step {L} (d : derivation L) (i : N) : N :=
  match item (steps d) i with Some s => step_type s | None => 0 end.

(** C is a whole tree, and D and t have the type and sort of the hole. *)
Definition check_roots {L J} (T : typing L) (output : J -> id) (i : input) (hole_type : N)
    (roots : triple N) (done : table (judged J)) : program (triple (judged J)) :=
  c <- root_step done (for_c roots) (for_c i) ;;
  d <- root_step done (for_d roots) (for_d i) ;;
  t <- root_step done (for_t roots) (for_t i) ;;
  hole <- Get (source_hole i) ;;
  require ((its_sort c =? ground) && (state_of (shape_of T (its_type c)) =? 0))
    "C has the type of a whole tree" ;;;
  require (has_type d hole_type && has_type t hole_type) "D has the type of t" ;;;
  require ((its_sort d =? sort_id hole) && (its_sort t =? sort_id hole))
    "D and t have the sort of the hole" ;;;
  has_holes 1 (output (result c)) ;;;
  has_holes 1 (output (result d)) ;;;
  has_holes 0 (output (result t)) ;;;
  Return (Build_triple _ c d t).

Definition map_triple {A B} (f : A -> B) (x : triple A) : triple B :=
  Build_triple B (f (for_c x)) (f (for_d x)) (f (for_t x)).

(** Checks the derivations for C, D and t. The rules get the sorts of outputs, the input, and the
    type of the hole. *)
Definition check_copies {L J} (g : loaded) (T : typing L) (slots : list N -> list N) suits
    (rules : table id -> input -> N -> judged unit -> N -> view J -> program J) (output : J -> id)
    (d : derivation L) (roots : triple N) (source : input) : program (triple (judged J)) :=
  let hole_type := type_of_step d (for_t roots) in
  sorts <- output_sorts slots d ;;
  done <- check_steps g T (slot_count T slots) suits (rules sorts source hole_type) d
    (roots_for source roots) ;;
  check_roots T output source hole_type roots done.
