(** * The tree of a witness

    A search follows the derivation, and notes the sides and states that it takes. Nothing is proved
    about it. A machine then rewrites the start symbol by that plan, and that is proved. *)

From Hopump Require Import Terms Memo Certificate Grammar Derivation Weights Subtype Bound.

(** For one node: the sides to take on the way to its terminal, its state, and its children. *)
Inductive plan := Plan (sides : list N) (q : state) (children : list plan).

(** The work that the search may take, and the nodes that a tree may have. *)
Definition witness_work := 500000.
Definition witness_nodes := 10000.

Section Search.
  Variables (b : bounded) (all : table proof_step).
  Let e := its_setting b.
  Let T := its_typing e.

  (** The steps that derive an argument, and the arguments of the λs around them. *)
  Inductive argument := Argument (derived_by : list N) (around : list argument).

  (** The first of some steps whose type lies below [type]. *)
  Fixpoint first_fit (type : N) (candidates : list N) : program (option N) :=
    match candidates with
    | [] => Return None
    | i :: rest =>
        step <- entry all i ;;
        Spend 4 ;;;
        fits <- Attempt witness_work (decide e (Ask (step_type step, type) Answer) "") ;;
        if is_some fits then Return (Some i) else first_fit type rest
    end.

  (** Follows the derivation from its root, and gives the plan of its tree. *)
  Definition search (root : N) : program plan :=
    recurse (fun go '(i, around, waiting, sides) =>
      Spend 1 ;;;
      step <- entry all i ;; p <- entry (its_steps b) i ;;
      let first := hd 0 (premises step) in
      match rule_of step with
      | RCite n => a <- entry (assumptions e) n ;; go (assumed_step a, [], waiting, sides)
      | RApp => go (first, around, Argument (tl (premises step)) around :: waiting, sides)
      | RAbs => a <- found (hd_error waiting) "" ;; go (first, a :: around, tl waiting, sides)
      | RChoice n => go (first, around, waiting, n :: sides)
      | RVar =>
          n <- Get (subject p) ;;
          Spend (loose n / 4) ;;;
          '(Argument given around) <- found (item around (loose n - 1)) "" ;;
          fit <- first_fit (its_type p) given ;;
          (* The argument of a line has a number where its variable has α. *)
          let is_alpha :=
            (its_sort p =? ground) && has_alpha (mentioned (its_mentions e) (its_type p)) in
          next <- found
            (if is_some fit then fit else if is_alpha then hd_error (reverse given) else None) "" ;;
          go (next, around, waiting, sides)
      | RConst | RTransition _ =>
          children <- collect (fun child => go (child, around, [], [])) (route (result p)) ;;
          Return (Plan (reverse sides) (state_of (shape_of T (its_type p))) children)
      | _ => go (first, around, waiting, sides)
      end) (root, [], [], []).
End Search.

(** A term, with a closure for each of its free variables. *)
Inductive closure := Closure (t : term) (environment : list closure).

Definition plan_state (p : plan) : state := let (_, q, _) := p in q.

(** Krivine's machine, on a closure and a stack of arguments. *)
Definition replay (g : loaded) : closure * list closure * plan -> program tree :=
  recurse (fun go '(Closure t environment, stack, p) =>
    also Spend 1 ;;;
    match t, stack, p with
    | Var x, _, _ => c <- found (item environment x) "" ;; go (c, stack, p)
    | App s u, _, _ => go (Closure s environment, Closure u environment :: stack, p)
    | Abs body, c :: stack, _ => go (Closure body (c :: environment), stack, p)
    | Nonterminal A, _, _ =>
        r <- found (hd_error (bodies_named g A)) "" ;; go (Closure (snd (snd r)) [], stack, p)
    | Choice sides, _, Plan (i :: rest) q plans =>
        side <- found (item sides i) "" ;; go (Closure side environment, stack, Plan rest q plans)
    | Con a children, [], Plan _ q plans =>
        require ((count children =? count plans) && has_transition g q a (map plan_state plans))
          "" ;;;
        trees <- collect (fun child => go (Closure (fst child) environment, [], snd child))
          (combine children plans) ;;
        Return (Node a trees)
    | _, _, _ => Reject ""
    end).

(** The number of nodes whose terminal [counts]. *)
Fixpoint weigh (counts : string -> bool) (p : tree) : N :=
  let (a, children) := p in (if counts a then 1 else 0) + sum (map (weigh counts) children).

(** The witness's tree. It rejects if the tree is over the limits. *)
Definition find_tree (g : loaded) (proof : bound_proof) (b : bounded) : program tree :=
  p <- search b (table_of (steps (bound_derivation proof))) (root proof) ;;
  require (plan_state p =? 0) "" ;;;
  t <- Attempt witness_work (replay g (Closure (Nonterminal (start (its_grammar g))) [], [], p)) ;;
  t <- found t "" ;;
  also require (weigh (fun _ => true) t <=? witness_nodes) "" ;;;
  Return t.

(** Where the tree is heavier than the derivation says, the claim has the tree's own weight. *)
Definition check_witness (g : loaded) (proof : bound_proof) : program witness :=
  b <- check_bound g Lower proof ;;
  stated <- found (affine (start_label b)) "a witness has a weight" ;;
  t <- Attempt witness_work (find_tree g proof b) ;;
  Return match t with
         | Some t => let own := weigh (counts g) t in
                     if snd stated <=? own then Build_witness own (Some t)
                     else Build_witness (snd stated) None
         | None => Build_witness (snd stated) None
         end.
