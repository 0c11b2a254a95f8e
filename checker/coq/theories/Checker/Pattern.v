(** * The automaton of a pattern: Thompson's construction, and then sets of its nodes *)

From Hopump Require Import Program Certificate Tokens.

(** Each part begins at an even node and ends at the next. The whole pattern leads from 0 to 1. *)
Record graph := {
  free : table (list N);         (** where a node leads without reading *)
  reads : table (option N);      (** the letter, or any letter, that leads to the next node *)
  next_node : N }.

(** Adds an edge that reads nothing. *)
Definition link_nodes (from to : N) (g : graph) : graph :=
  let known := lookup_or [] (free g) from in
  {| free := if among to (firstn 2 known) then free g else insert (free g) from (to :: known);
     reads := reads g; next_node := next_node g |}.

(** Adds the two nodes of a new part after [from]. A group has no [letter]. *)
Definition add_part (from : N) (letter : option (option N)) (g : graph) : graph :=
  link_nodes from (next_node g)
    {| free := free g;
       reads :=
         match letter with Some it => insert (reads g) (next_node g) it | None => reads g end;
       next_node := next_node g + 2 |}.

(** [group] is the innermost open group, and [last] the last part since its start
    or its last bar. *)
Fixpoint parse (find : string -> option (N * N)) (input : list string) (g : graph)
    (group : N) (outer : list N) (last : option N) : option graph :=
  let tip := match last with Some part => part + 1 | None => group end in
  let closed _ := link_nodes tip (group + 1) g in
  match input with
  | [] => if is_some last && is_empty outer then Some (closed tt) else None
  | token :: input =>
      let letter it :=
        parse find input (add_part tip (Some it) g) group outer (Some (next_node g)) in
      if begins starts_terminal token
      then match find token with Some (a, 1) => letter (Some a) | _ => None end
      else if one_of token ["."] then letter None
      else if one_of token ["("]
      then parse find input (add_part tip None g) (next_node g) (group :: outer) None
      else if one_of token [")"] then
        match outer with
        | around :: outer =>
            if is_some last || is_empty (lookup_or [] (free g) group)
            then parse find input (closed tt) around outer (Some group) else None
        | [] => None
        end
      else match last with
           | Some part =>
               if one_of token ["|"] then parse find input (closed tt) group outer None
               else if one_of token ["*"; "+"; "?"] then
                 let g := if one_of token ["+"] then g else link_nodes part (part + 1) g in
                 let g := if one_of token ["?"] then g else link_nodes (part + 1) part g in
                 parse find input g group outer last
               else None
           | None => None
           end
  end.

Definition keys {A} (t : table A) : list N :=
  map (fun p => Pos.pred_N (fst p)) (FMapPositive.PositiveMap.elements t).

(** The nodes that can be reached, of those that read a letter or end the pattern. *)
Definition closure (g : graph) (from : list N) : program (list N) :=
  recurse (fun go '(pending, seen, kept) =>
    match pending with
    | [] => Return (keys kept)
    | n :: pending =>
        if is_some (lookup seen n) then go (pending, seen, kept) else
        Spend 1 ;;;
        go (lookup_or [] (free g) n ++ pending, insert seen n tt,
            if (n =? 1) || is_some (lookup (reads g) n) then insert kept n tt else kept)
    end) (from, no_entries, no_entries).

(** The state of the subset construction. A state of the automaton is a set of nodes. *)
Record subsets := {
  waiting :
    list (N * list N); known : table (list (N * list N)); next_state : N; made : list transition }.

(** Adds the transition from the state [q] on the letter [a], and its target if that is new. *)
Definition follow (g : graph) (within : bool) (q : N) (set : list N) (s : subsets) (a : N) :=
  let passes n := match lookup (reads g) n with Some (Some b) => a =? b | it => is_some it end in
  Spend 1 ;;;
  next <- closure g (map N.succ (filter passes set)) ;;
  if within && is_empty next then Return s else
  let key := hash_of next in
  let bucket := lookup_or [] (known s) key in
  match find (fun p => pairwise N.eqb (snd p) next) bucket with
  | Some (q', _) =>
      Return (Build_subsets (waiting s) (known s) (next_state s) ((q, a, [(0, q')]) :: made s))
  | None =>
      let q' := next_state s in
      require (q' <? most_states) "it is within the limit on states" ;;;
      Return (Build_subsets ((q', next) :: waiting s) (insert (known s) key ((q', next) :: bucket))
                (q' + 1) ((q, a, [(0, q')]) :: made s))
  end.

(** The automaton for the words [within] a pattern, or for those outside it. *)
Definition read_pattern (all : list terminal) (within : bool) (input : list string)
    : program reading :=
  let of_arity k := map fst (filter (fun p => arity (snd p) =? k) (numbered all)) in
  let (leaves, letters) := (of_arity 0, of_arity 1) in
  match parse (alphabet_of all) input (Build_graph no_entries no_entries 2) 0 [] None with
  | None => no_question
  | Some g =>
      require (every (fun t => arity t <=? 1) all) "a pattern is about words" ;;;
      first <- closure g [0] ;;
      recurse (fun go s =>
        match waiting s with
        | [] => Return (numbered_states (next_state s), made s)
        | (q, set) :: rest =>
            let ends :=
              if Bool.eqb (among 1 set) within then map (fun a => (q, a, [])) leaves else [] in
            Spend (count ends) ;;;
            Bind (fold (follow g within q set) letters
                    (Build_subsets rest (known s) (next_state s) (ends ++ made s))) go
        end) (Build_subsets [(0, first)] (insert no_entries (hash_of first) [(0, first)]) 1 [])
  end.
