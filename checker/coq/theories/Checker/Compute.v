(** * Computing on shared terms: plugging, substitution, head reduction and sizes *)

From Hopump Require Import Terms Memo Certificate.

(** Asks for a new version of each part of a λ-term's layer. The second number of a problem is
    [inside] for the body of a λ, and [outside] for other parts. *)
Definition ask_parts (f : form id) (inside outside : N) (k : form id -> task id id) : task id id :=
  match f with
  | FAbs name body => Ask (body, inside) (fun body => k (FAbs name body))
  | FApp s u => Ask (s, outside) (fun s => Ask (u, outside) (fun u => k (FApp s u)))
  | FCon a l =>
      _ <-- Spend (count l) ;; ask_all (map (fun t => (t, outside)) l) (fun l => k (FCon a l))
  | FVar _ | FHole | FParameter _ => k f
  | _ => Perform (Reject "a chain is about λ-terms") Answer
  end.

(** The sort of a leaf, or of a λ's variable. *)
Definition own_sort (n : node) : program id :=
  match form_of n with
  | FAbs _ _ => sides <- sides_of (sort_id n) ;; Return (fst sides)
  | _ => Return (sort_id n)
  end.

(** A node like [n], with the layer [f]. *)
Definition remake (n : node) (f : form id) : task id id :=
  own <-- own_sort n ;; Perform (make f own) Answer.

(** Runs [f] on C, D and t in turn. *)
Definition each_of {A B} (f : A -> program B) (x : triple A) : program (triple B) :=
  c <- f (for_c x) ;; d <- f (for_d x) ;; t <- f (for_t x) ;; Return (Build_triple B c d t).

(** Puts [filler] in the holes of a context. The problem is the context, and 0. *)
Definition plugging (filler : id) (problem : N * N) : task id id :=
  n <-- Get (fst problem) ;;
  if few_holes n =? 0 then Answer (fst problem) else
  ask_parts (form_of n) 0 0 (fun f => match f with FHole => Answer filler | _ => remake n f end).

(** context[filler]. *)
Definition fill (context filler : id) : program id := solve (plugging filler) (context, 0).

(** context^n[filler]. *)
Definition power (context : id) (n : N) (filler : id) : program id :=
  recurse (fun again '(n, filler) =>
    if n =? 0 then Return filler else
    filler <- fill context filler ;; again (N.pred n, filler)) (n, filler).

(** Substitutes for free variables. The problem is a term, and the number of λs above it. [replace]
    gets that number, and the index of a free variable as it is outside them. Where it gives [None],
    the variable stays. *)
Definition substituting (replace : N -> N -> program (option id)) (problem : N * N) : task id id :=
  let (t, depth) := problem in
  n <-- Get t ;;
  if loose n <=? depth then Answer t else
  ask_parts (form_of n) (N.succ depth) depth (fun f =>
    match f with
    | FVar x =>
        if x <? depth then Answer t else
        u <-- replace depth (x - depth) ;; Answer match u with Some u => u | None => t end
    | _ => remake n f
    end).

(** Puts closed [arguments] for all free variables of [body], the first one for index 0. *)
Definition instantiate (body : id) (arguments : list id) : program id :=
  solve (substituting (fun _ x =>
    u <- found (item arguments x) "a variable is bound" ;;
    n <- Get u ;; require (loose n =? 0) "an argument is closed" ;;; Return (Some u))) (body, 0).

(** The head of a ground term that takes no more steps: a terminal or a parameter. *)
Inductive head_symbol := Terminal (a : string) | Unknown (number : N) (sort : id).

(** Reduces a term, with the arguments that its λs have taken and those that it has yet to take. *)
Definition reduce : id * list id * list id -> program (head_symbol * list id) :=
  recurse (fun again '(t, taken, pending) =>
    also Spend 1 ;;;
    n <- Get t ;;
    match form_of n, pending, taken with
    | FAbs _ body, u :: pending, _ => again (body, u :: taken, pending)
    | _, _, _ :: _ => t <- instantiate t taken ;; again (t, [], pending)
    | FApp s u, _, [] => again (s, [], u :: pending)
    | FCon a children, [], [] => Return (Terminal a, children)
    | FParameter x, _, [] => Return (Unknown x (sort_id n), pending)
    | _, _, _ => Reject "only closed ground λ-terms have a head"
    end).

(** The head of a closed ground term, and the head's arguments. The problem is the term, and 0. *)
Definition head_form (problem : N * N) : task (head_symbol * list id) (head_symbol * list id) :=
  Perform (reduce (fst problem, [], [])) Answer.

(** The size of a term without sharing, in which a hole counts as 0. The problem is
    the term, and 0. *)
Definition measuring (problem : N * N) : task N N :=
  n <-- Get (fst problem) ;;
  ask_all (map (fun part => (part, 0)) (parts (form_of n))) (fun sizes =>
    match form_of n with
    | FHole => Answer 0
    | FArrow _ _ => Answer 1
    | _ => let size := 1 + sum sizes in _ <-- Spend (N.size size / 32) ;; Answer size
    end).

(** The size of a term without sharing. *)
Definition measure (t : id) : program N := solve measuring (t, 0).
