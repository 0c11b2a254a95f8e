(** * The automaton of a pattern: Thompson's construction, and then sets of its nodes *)

From Hopump Require Import Program Certificate Tokens.

(** ** The pieces of a pattern *)

Inductive piece :=
| Letter (a : N)
| Class (has : N -> bool)                 (** a dot, or a group such as (a | b | c) *)
| Opening | Closing | Bar | Star | Plus | Optional
| Count (least : N) (most : option N).

(** A number of a count. It has no leading zero, and is below the limit on states. *)
Definition count_of (token : string) : option N :=
  match (if is_name is_digit token then number_of token else None) with
  | Some n => if (n <? most_states) && String.eqb (decimal n) token then Some n else None
  | None => None
  end.

(** If the pieces so far, backwards, end in an open group of single letters: those letters as one
    class, and the pieces before it. A word reaches all of them or none, so the states stay the
    same. *)
Fixpoint as_class (done : list piece) (letters : table unit) : option (list piece) :=
  match done with
  | Letter a :: Bar :: done => as_class done (insert letters a tt)
  | Letter a :: Opening :: done =>
      let letters := insert letters a tt in
      Some (Class (fun b => is_some (lookup letters b)) :: done)
  | _ => None
  end.

Definition sign_of (token : string) : option piece :=
  option_map snd (find (fun p => String.eqb (fst p) token)
    [(".", Class (fun _ => true)); ("(", Opening); (")", Closing); ("|", Bar); ("*", Star);
     ("+", Plus); ("?", Optional)]).

(** The pieces of a pattern's tokens. A count is written {2}, {2,} or {2,4}, and never {2,2}. *)
Fixpoint pieces_of (find : string -> option (N * N)) (input : list string) (done : list piece)
    : option (list piece) :=
  match input with
  | [] => Some (reverse done)
  | token :: input =>
      if begins starts_terminal token then
        match find token with
        | Some (a, 1) => pieces_of find input (Letter a :: done)
        | _ => None
        end
      else if one_of token ["{"] then
        match count_of (hd "" input), input with
        | Some m, _ :: sign :: input =>
            if one_of sign ["}"] then pieces_of find input (Count m (Some m) :: done) else
            match one_of sign [","], input with
            | true, next :: input =>
                if one_of next ["}"] then pieces_of find input (Count m None :: done) else
                match count_of next, input with
                | Some n, closing :: input =>
                    if (m <? n) && one_of closing ["}"]
                    then pieces_of find input (Count m (Some n) :: done) else None
                | _, _ => None
                end
            | _, _ => None
            end
        | _, _ => None
        end
      else match sign_of token with
           | Some Closing =>
               match as_class done no_entries with
               | Some done => pieces_of find input done
               | None => pieces_of find input (Closing :: done)
               end
           | Some sign => pieces_of find input (sign :: done)
           | None => None
           end
  end.

(** ** Thompson's construction *)

Record vertex := {
  free : list N;                 (** where it leads without reading *)
  reads : option (N -> bool) }.  (** the letters that lead to the next node *)

Definition blank := Build_vertex [] None.

(** Each part begins at an even node and ends at the next, and the nodes of its own parts follow.
    The whole pattern leads from 0 to 1. Entries from [next_node] on mean nothing. *)
Record graph := { vertices : table vertex; next_node : N }.

Definition vertex_at (g : graph) (n : N) : vertex := lookup_or blank (vertices g) n.

Definition add_vertex (g : graph) (v : vertex) : graph :=
  Build_graph (insert (vertices g) (next_node g) v) (next_node g + 1).

(** Adds an edge that reads nothing. *)
Definition link_nodes (from to : N) (g : graph) : graph :=
  let v := vertex_at g from in
  if among to (firstn 1 (free v)) then g
  else Build_graph (insert (vertices g) from (Build_vertex (to :: free v) (reads v))) (next_node g).

(** Adds the two nodes of a new part after [from]. A group has no [letters]. *)
Definition add_part (from : N) (letters : option (N -> bool)) (g : graph) : graph :=
  link_nodes from (next_node g) (add_vertex (add_vertex g (Build_vertex [] letters)) blank).

(** The nodes from [first] on. *)
Definition vertices_from (first : N) (g : graph) : list vertex :=
  snd (N.iter (next_node g - first) (fun '(n, l) => (N.pred n, vertex_at g (N.pred n) :: l))
         (next_node g, [])).

(** Adds the nodes of a part that began at [first]. No edge leaves the last part. *)
Definition add_copy (original : list vertex) (first : N) (g : graph) : graph :=
  let shift := next_node g - first in
  fold_left (fun g v => add_vertex g (Build_vertex (map (N.add shift) (free v)) (reads v)))
    original g.

(** The limit on the parts that one count makes. *)
Definition most_parts := 1000000.

(** Puts a group of copies in the place of the last part. Each copy leads to the next, and after
    [least] copies to the group's end too. Without a [most], the last copy is repeated. *)
Definition add_count (part least : N) (most : option N) (g : graph) : program graph :=
  let copies := match most with Some n => n | None => N.max least 1 end in
  let size := copies * (next_node g - part) in
  require (size <=? 2 * most_parts) "it is within the limit on moves" ;;;
  Spend size ;;;
  let original := vertices_from part g in
  let group := add_vertex (add_vertex (Build_graph (vertices g) part) blank) blank in
  let add_one '(done, tip, g) :=
    let copy := next_node g in
    let g := link_nodes tip copy (add_copy original part g) in
    (done + 1, copy + 1, if least <=? done then link_nodes tip (part + 1) g else g) in
  let '(_, tip, g) := N.iter copies add_one (0, part, group) in
  let g := if is_some most then g else link_nodes tip (tip - 1) g in
  Return (link_nodes tip (part + 1) g).

(** A graph, the innermost open group, those around it, and the last part since that group's start
    or its last bar. *)
Definition parsing : Type := graph * N * list N * option N.

(** The node at which the current alternative ends so far. *)
Definition tip_of (group : N) (last : option N) : N :=
  match last with Some part => part + 1 | None => group end.

Definition add_piece (s : parsing) (p : piece) : program parsing :=
  let '(g, group, outer, last) := s in
  let tip := tip_of group last in
  let closed _ := link_nodes tip (group + 1) g in
  let letter has := Return (add_part tip (Some has) g, group, outer, Some (next_node g)) in
  let changed g := Return (g, group, outer, last) in
  match p, last with
  | Letter a, _ => letter (N.eqb a)
  | Class has, _ => letter has
  | Opening, _ => Return (add_part tip None g, next_node g, group :: outer, None)
  | Closing, _ =>
      match outer with
      | around :: outer =>
          if is_some last || is_empty (free (vertex_at g group))
          then Return (closed tt, around, outer, Some group) else no_question
      | [] => no_question
      end
  | Bar, Some _ => Return (closed tt, group, outer, None)
  | Optional, Some part => changed (link_nodes part (part + 1) g)
  | Plus, Some part => changed (link_nodes (part + 1) part g)
  | Star, Some part => changed (link_nodes (part + 1) part (link_nodes part (part + 1) g))
  | Count least most, Some part => g <- add_count part least most g ;; changed g
  | (Bar | Optional | Plus | Star | Count _ _), None => no_question
  end.

Definition parse (find : string -> option (N * N)) (input : list string) : program graph :=
  match pieces_of find input [] with
  | None => no_question
  | Some pieces =>
      s <- fold add_piece pieces (Build_graph no_entries 2, 0, [], None) ;;
      match s with
      | (g, _, [], Some part) => Return (link_nodes (part + 1) 1 g)
      | _ => no_question
      end
  end.

(** ** The subset construction *)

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
        let v := vertex_at g n in
        go (free v ++ pending, insert seen n tt,
            if (n =? 1) || is_some (reads v) then insert kept n tt else kept)
    end) (from, no_entries, no_entries).

(** The state of the subset construction. A state of the automaton is a set of nodes. *)
Record subsets := {
  waiting :
    list (N * list N); known : table (list (N * list N)); next_state : N; made : list transition }.

(** Adds the transition from the state [q] on the letter [a], and its target if that is new. *)
Definition follow (g : graph) (within : bool) (q : N) (set : list N) (s : subsets) (a : N) :=
  let passes n := match reads (vertex_at g n) with Some has => has a | None => false end in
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
  g <- parse (alphabet_of all) input ;;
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
    end) (Build_subsets [(0, first)] (insert no_entries (hash_of first) [(0, first)]) 1 []).
