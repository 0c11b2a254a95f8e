(** * Chains: the steps Spine, Word and Descend, their arithmetic, and the size of the trees *)

From Hopump Require Import Terms Certificate Grammar Derivation Output PTr Linearity Sorts.
From Hopump Require Import Symbols Compute Embed Preprocess FTr STr.

(** Runs a transformation, and tests that the triple it gives is simply typed. *)
Definition sorted_output (m : program (triple id)) : program (triple id) :=
  x <- m ;; _ <- check_sorts x ;; Return x.

(** C[D^lead[ ]], D^period[ ] and D^offset[t]. *)
Definition input_for {L} (step : transformation L) (x : triple id) : program input :=
  require (0 <? period step) "a transformation's period is positive" ;;;
  n <- Get (for_t x) ;;
  hole <- make FHole (sort_id n) ;;
  ahead <- power (for_d x) (lead step) hole ;;
  c <- fill (for_c x) ahead ;;
  d <- power (for_d x) (period step) hole ;;
  t <- power (for_d x) (offset step) (for_t x) ;;
  has_holes 0 t ;;;
  Return (Build_input (Build_triple _ c d t) hole false).

(** The new triple at i stands for the old one at this index. *)
Definition source_index {L} (step : transformation L) (i : N) : N :=
  lead step + period step * i + offset step.

(** The indices of the old triple that a progression of the new one stands for. *)
Definition source_progression {L} (step : transformation L) (p : progression)
    : program progression :=
  let (j, k) := (source_index step (first_index p), period step * stride p) in
  also require (N.max j k <? 4294967296) "it is within the limit on a chain's start and period" ;;;
  Return (Build_progression j k).

(** ** Word *)

(** Lowers the order of a word triple, by preprocessing, FTr and STr. *)
Definition lowered (g : loaded) (l : link) (x : triple id) : program (triple id) :=
  words <- sorted_output (preprocess x) ;;
  source <- input_for (to_leaves l) words ;;
  trees <- sorted_output
    (check_leaves g (transformer (to_leaves l)) (transformed_roots (to_leaves l)) source) ;;
  source <- input_for (without_ends l) trees ;;
  sorted_output
    (check_pruning g (transformer (without_ends l)) (transformed_roots (without_ends l)) source).

(** Takes a progression of the lowered triple back through STr and FTr. *)
Definition word_progression (l : link) (p : progression) : program progression :=
  p <- source_progression (without_ends l) p ;; source_progression (to_leaves l) p.

(** ** Descend *)

(** Only the child in the direction may hold marker 0. The output keeps the direction. *)
Definition directed_terminal (T : typing marks) : terminal_rule :=
  fun _ direction a children =>
    direction <- found direction "the rule belongs to the system" ;;
    also require (direction <=? count children) "a direction is 0 or a child" ;;;
    also require (every (fun '(i, p) =>
                           implb (N.odd (markers (label_of T (its_type (at_site p)))))
                             (direction =? i + 1))
                    (numbered children))
      "the direction leads to marker 0" ;;;
    Return (with_direction direction a, true).

(** In PDT, Mark may place marker 0 only on a terminal whose direction is 0. *)
Definition directed_mark (here : site) (added : N) (output : id) : program unit :=
  when (N.odd added) (fun _ =>
    s <- Get (subject here) ;; u <- Get output ;;
    require match form_of s, form_of u with
            | FCon _ _, FCon a _ => fst (split_direction a) =? 0
            | _, _ => false
            end
      "marker 0 goes where the path ends").

(** PDT: the variant of PTr that gives each terminal a direction. *)
Definition with_directions (g : loaded) (step : transformation marks) (x : triple id)
    : program (triple id) :=
  Within "PDT" None (
    n <- order_of x ;; source <- input_for step x ;;
    js <- check_markers g (N.max 1 n) (directed_terminal (marks_typing (transformer step)))
      directed_mark false (transformer step) (transformed_roots step) source ;;
    Return (map_triple output js)).

(** A chain holds from any later start on its progression, and for any multiple of its period. *)
Definition carries_over (from to : progression) : bool :=
  let (later, times) :=
    ((first_index to - first_index from) / stride from, stride to / stride from) in
  (first_index to =? first_index from + later * stride from) && (stride to =? times * stride from)
  && (0 <? times).

(** ** The whole chain *)

(** What the links have shown of a triple. Each of its trees on the progression [strict_on] embeds
    strictly in the next. They have at most [extra] more nodes than the trees of the triple
    [measured] on [measured_on]. *)
Record established := {
  strict_on : progression; measured : triple id; measured_on : progression; extra : N }.

(** The case in which the triple's own terms bound the sizes of its trees. *)
Definition measured_itself (x : triple id) (p : progression) : established :=
  Build_established p x p 0.

(** Checks Word or Descend for each link, and Spine for the triple that is left. *)
Fixpoint check_links (g : loaded) (spine : embedding) (position : N) (all : list link)
    (x : triple id) : program established :=
  match all with
  | [] =>
      Within "Spine" None (
        strict <- check_weak x spine ;;
        require strict "the chain is strict" ;;; Return (measured_itself x (embedded_at spine)))
  | l :: rest =>
      let here {A} := @Within A "link" (Some position) in
      let by_word x :=
        y <- here (lowered g l x) ;;
        below <- check_links g spine (N.succ position) rest y ;;
        p <- here (word_progression l (strict_on below)) ;;
        Return (Build_established p y (strict_on below) 1) in
      match descend l with
      | None => by_word x
      | Some step =>
          y <- here (sorted_output (with_directions g (directed step) x)) ;;
          also here (check_linearity g (directed_linearity step) y) ;;;
          _ <- here (check_weak y (weak_chain step)) ;;
          z <- here (sorted_output (paths y)) ;;
          of_paths <- by_word z ;;
          here (
            require (carries_over (embedded_at (weak_chain step)) (strict_at step))
              "the weak chain covers the progression" ;;;
            require (carries_over (strict_on of_paths) (strict_at step))
              "the strict chain of paths covers the progression" ;;;
            p <- source_progression (directed step) (strict_at step) ;;
            Return (measured_itself x p))
      end
  end.

(** Checks a chain for the pump's triple, and computes its numbers j, k, h, c and d. *)
Definition check_chain (g : loaded) (c : chain_proof) (x : triple id) : program chain :=
  Within "chain" None (
    also require (count (links c) <=? most_order)
      "it is within the limit on the links of a chain" ;;;
    e <- check_links g (spine c) 0 (links c) x ;;
    h <- check_sorts (measured e) ;;
    sizes <- each_of measure (measured e) ;;
    Return {| first_round := first_index (strict_on e); rounds := stride (strict_on e); height := h;
              slope := for_d sizes * stride (measured_on e);
              intercept :=
                for_c sizes + for_d sizes * first_index (measured_on e) + for_t sizes + extra e |}).
