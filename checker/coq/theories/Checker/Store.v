(** * The store of shared nodes, and how a program runs on it *)

From Hopump Require Import Program.

(** Builds a node, and computes from its parts [b] what it records about its term or sort. *)
Definition node_of (f : form id) (b : form node) (sort : id) (order : N) : node :=
  let ps := parts b in
  {| form_of := f; below := b; sort_id := sort; inner_order := order;
     loose := match b with
              | FVar x => N.succ x
              | FAbs _ body => N.pred (loose body)
              | _ => greatest (map loose ps)
              end;
     parameters := match b with FParameter n => N.succ n | _ => greatest (map parameters ps) end;
     few_holes := match b with
                  | FHole => 1
                  | FArrow _ _ => 0
                  | _ => N.min 2 (sum (map few_holes ps))
                  end;
     as_sort := match b with FArrow k l => Arrow (as_sort k) (as_sort l) | _ => Ground end;
     rank := match b with FArrow k l => N.max (N.succ (rank k)) (rank l) | _ => 0 end |}.

Definition ground_node : node := node_of FGround FGround ground 0.

(** The nodes by their numbers, and their numbers by hash, so that no node is made twice. *)
Record store := { nodes : table node; by_hash : table (list id); next_id : id }.

Definition node_at (s : store) : id -> node := lookup_or ground_node (nodes s).

(** The store at the start, which has only the sort o. *)
Definition first_store : store := {| nodes := no_entries; by_hash := no_entries; next_id := 1 |}.

Definition same_form (f g : form id) : bool :=
  match f, g with
  | FVar x, FVar y | FParameter x, FParameter y => x =? y
  | FAbs x s, FAbs y t | FApp x s, FApp y t | FArrow x s, FArrow y t => (x =? y) && (s =? t)
  | FCon a l, FCon b m => String.eqb a b && pairwise N.eqb l m
  | FChoice l, FChoice m => pairwise N.eqb l m
  | FNonterminal A, FNonterminal B => String.eqb A B
  | FHole, FHole => true
  | _, _ => false
  end.

Definition hash_form (f : form id) (sort : id) : N :=
  hash_of match f with
          | FVar x | FParameter x => [x; sort]
          | FCon a l => codes a ++ l
          | FNonterminal A => codes A
          | FHole => [sort]
          | _ => parts f
          end.

(** A result, with the store and the work that is left, or a rejection and its place. *)
Inductive outcome (A : Type) :=
| Done (a : A) (s : store) (work : N)
| Failed (places : list (string * option N)) (condition : string).
Arguments Done {A}. Arguments Failed {A}.

(** Takes [cost] from the budget of [work], or rejects. *)
Definition pay {A} (cost work : N) (k : N -> outcome A) : outcome A :=
  if cost <=? work then k (work - cost) else Failed [] "it is within the limit on work".

(** A new node costs more than a lookup, since it is kept. *)
Definition node_cost := 30.

(** Finds the node with this form and sort, or adds it. *)
Definition intern (f : form id) (sort : id) (order : N) (s : store) (work : N) : outcome id :=
  let key := hash_form f sort in
  let bucket := lookup_or [] (by_hash s) key in
  let is_it i :=
    let n := node_at s i in (i <? next_id s) && same_form (form_of n) f && (sort_id n =? sort) in
  match find is_it bucket with
  | Some i => pay 1 work (Done i s)
  | None =>
      if every (fun i => i <? next_id s) (parts f) then
        let i := next_id s in
        pay node_cost work (Done i
          {| nodes := insert (nodes s) i (node_of f (map_form (node_at s) f) sort order);
             by_hash := insert (by_hash s) key (i :: bucket);
             next_id := N.succ i |})
      else Failed [] "a node has parts that exist"
  end.

(** Runs a program on a store, with a budget of work. *)
Fixpoint run {A} (m : program A) (s : store) (work : N) {struct m} : outcome A :=
  match m with
  | Return a => Done a s work
  | Reject condition => Failed [] condition
  | Bind m k =>
      match run m s work with
      | Done a s work => run (k a) s work
      | Failed places condition => Failed places condition
      end
  | Get i => if i <? next_id s then Done (node_at s i) s work else Failed [] "a node exists"
  | Intern f sort order => intern f sort order s work
  | Spend cost => pay cost work (Done tt s)
  | Within place number m =>
      match run m s work with
      | Failed places condition => Failed ((place, number) :: places) condition
      | done => done
      end
  | Attempt allowance m =>
      match run m s allowance with
      | Done a s _ => Done (Some a) s work
      | Failed _ _ => Done None s work
      end
  end.
