(** * What bound types mention, and how they are ordered *)

From Hopump Require Import Program Memo Certificate Placement Weights.

(** What the conditions of the rules ask about a type. *)
Record mentions := {
  ends_in_fin : bool;
  has_fin : bool;
  has_alpha : bool;       (** The α of a line is its own, and does not count. *)
  opaque_level : N;       (** One more than the latest β, or 0. *)
  only_tame : bool;       (** Each value of the type is tame. *)
  all_tame : bool }.      (** Each tame value has the type. *)

(** What is safe to say of any type. *)
Definition unknown_type : mentions := Build_mentions true true true 1 false false.

(** The mentions of a type without an arrow. *)
Definition ground_mentions (w : bound_label) (q : state) : mentions :=
  {| ends_in_fin := is_fin w; has_fin := is_fin w; has_alpha := is_affine w;
     opaque_level := match w with WOpaque i => N.succ i | _ => 0 end;
     only_tame := q =? 0; all_tame := is_fin w && (q =? 0) |}.

(** The mentions of an arrow, from those of its members and of its result. *)
Definition arrow_mentions (inner : list mentions) (last : mentions) : mentions :=
  {| ends_in_fin := ends_in_fin last;
     has_fin := has_fin last || some has_fin inner;
     has_alpha := has_alpha last || some has_alpha inner;
     opaque_level := N.max (opaque_level last) (greatest (map opaque_level inner));
     only_tame := only_tame last && every all_tame inner;
     all_tame := all_tame last && some only_tame inner |}.

(** The types that a term of the sort [k] may have. A β is the type of a function only in a
    derivation that has a Tame step, and a line only at the sort o → o. *)
Definition suits_bound (T : typing bound_label) (has_tame : bool) (type : N) (k : sort) (_ : N)
    : bool :=
  is_function (shape_of T type) ||
  match label_of T type, k with
  | WLine _ _, Arrow Ground Ground => true
  | WLine _ _, _ => false
  | _, Ground => true
  | WOpaque _, _ => has_tame
  | _, _ => false
  end.

Section Types.
  Variables (s : side) (T : typing bound_label).

  (** The mentions of one type, given those of the earlier types. *)
  Definition mentions_of (done : table mentions) (type : N) : program mentions :=
    match shape_of T type with
    | Function ms r =>
        last <- entry done r ;;
        inner <- collect (entry done) ms ;;
        Return (arrow_mentions inner last)
    | other => Return (ground_mentions (label_of T type) (state_of other))
    end.

  (** The mentions of each type of a derivation. *)
  Definition all_mentions (d : derivation bound_label) : program (table mentions) :=
    tabulate (fun done type _ => mentions_of done type) (numbered (types d)).

  Variable M : table mentions.

  Definition mentioned : N -> mentions := lookup_or unknown_type M.

  (** Whether a type has no arrow and no state. *)
  Definition is_plain_tree (type : N) : bool := same_shape (shape_of T type) Plain.

  (** Goes on with [yes] if one of the types [gives] lies below [need], and else with [no]. *)
  Fixpoint some_below {A} (gives : list N) (need : N) (yes no : unit -> task bool A)
      : task bool A :=
    match gives with
    | [] => no tt
    | given :: gives =>
        Ask (given, need)
          (fun holds : bool => if holds then yes tt else some_below gives need yes no)
    end.

  (** Goes on with [rest] if each need follows from something that is given. *)
  Fixpoint needs_met (needs gives : list N) (rest : unit -> task bool bool) : task bool bool :=
    match needs with
    | [] => rest tt
    | need :: needs =>
        if among need gives then needs_met needs gives rest
        else some_below gives need (fun _ => needs_met needs gives rest) (fun _ => Answer false)
    end.

  (** Decides whether one type lies below another. The problem is the two types. *)
  Definition subtype (problem : N * N) : task bool bool :=
    let (low, high) := problem in
    let (known, claimed) := (label_of T low, label_of T high) in
    if negb (implies s known claimed || is_line known || is_line claimed) then Answer false else
    match shape_of T low, shape_of T high with
    | Function needs r, Function gives r' => needs_met needs gives (fun _ => Ask (r, r') Answer)
    | Function needs r, _ =>
        (* A function that asks nothing of its argument is a flat line. *)
        Answer match claimed with
               | WLine _ d => is_upper_side s && is_empty needs && is_plain_tree r
                              && label_below (label_of T r) (WNumber d)
               | _ => false
               end
    | _, Function gives r =>
        Answer match known with
               | WLine c d =>
                   is_plain_tree r
                   && some (fun m => is_plain_tree m
                                     && implies s (line_at c d (label_of T m)) (label_of T r))
                        gives
               | WOpaque _ => is_upper_side s && all_tame (mentioned high)
               | _ => false
               end
    | p, q => Answer ((state_of p =? state_of q) && implies s known claimed)
    end.

  (** The type mentions no β and no α. *)
  Definition is_fixed (type : N) : bool :=
    (opaque_level (mentioned type) =? 0) && negb (has_alpha (mentioned type)).

  (** The type has a greatest element, which the βs before βi determine. *)
  Definition is_early (i : N) (type : N) : bool :=
    let m := mentioned type in negb (has_fin m) && negb (has_alpha m) && (opaque_level m <=? i).

  (** [read] is I1 → ... → Ik → βi for early I1, ..., Ik, and [known] lies below
      I1 → ... → Ik → tame. *)
  Fixpoint reads_as (i : N) (k : sort) (known read : N) : task bool bool :=
    match shape_of T read, shape_of T known, k with
    | Function gives r', Function needs r, Arrow _ l =>
        if every (is_early i) gives then needs_met needs gives (fun _ => reads_as i l r r')
        else Answer false
    | Plain, _, _ =>
        Answer (match label_of T read with WOpaque j => i =? j | _ => false end
                && only_tame (mentioned known))
    | _, _, _ => Answer false
    end.
End Types.
