(** * Making shared terms, and what they stand for *)

From Hopump Require Export Program.

(** The term of one layer. [value] gives the closed term for each parameter. A sort is no term. *)
Definition layer (value : N -> term) (f : form term) : term :=
  match f with
  | FVar x => Var x
  | FAbs _ body => Abs body
  | FApp s u => App s u
  | FCon a children => Con a children
  | FChoice sides => Choice sides
  | FNonterminal A => Nonterminal A
  | FHole => Hole
  | FParameter n => value n
  | FGround | FArrow _ _ => Choice []
  end.

(** The term of a node, without sharing. The checker computes this for the grammar's rules only. *)
Fixpoint unshared (value : N -> term) (n : node) : term :=
  layer value (map_form (unshared value) (below n)).

(** A dummy value for each parameter, for terms that have none. *)
Definition no_parameters (_ : N) : term := Choice [].

(** The limit on the order of a sort. *)
Definition most_order := 60.

(** The node of the sort from → to. *)
Definition arrow (from to : id) : program id :=
  k <- Get from ;;
  also require (rank k <? most_order) "it is within the limit on order" ;;;
  Intern (FArrow from to) ground 0.

(** The two sides of an arrow sort. *)
Definition sides_of (sort : id) : program (id * id) :=
  k <- Get sort ;;
  match form_of k with
  | FArrow from to => Return (from, to)
  | _ => Reject "a function has an arrow sort"
  end.

(** The sort of a term, from the sorts of its parts. *)
Definition sort_of_form (f : form id) (own : id) (its_parts : list node) : program id :=
  match f, its_parts with
  | FAbs _ _, [body] => arrow own (sort_id body)
  | FApp _ _, [s; u] =>
      '(from, to) <- sides_of (sort_id s) ;;
      require (from =? sort_id u) "an application is well sorted" ;;; Return to
  | (FCon _ _ | FChoice _), _ =>
      require (every (fun n => sort_id n =? ground) its_parts) "children and sides are ground" ;;;
      Return ground
  | _, _ => Return own
  end.

(** The node of a well-sorted term. [own] is the sort of a leaf, or of a λ's variable. *)
Definition make (f : form id) (own : id) : program id :=
  its_parts <- collect Get (parts f) ;;
  sort <- sort_of_form f own its_parts ;;
  k <- Get sort ;;
  Intern f sort (greatest (rank k :: map inner_order its_parts)).

(** The node of a terminal with its children. *)
Definition constant (a : string) (children : list id) : program id := make (FCon a children) ground.

(** The node of a function with its arguments. *)
Definition apply_all (function : id) (arguments : list id) : program id :=
  fold (fun s u => make (FApp s u) ground) arguments function.
