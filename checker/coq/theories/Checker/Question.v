(** * A question's automaton is the one that its text stands for *)

From Hopump Require Import Program Certificate Tokens Pattern.

Section Reading.
  Variables (all : list terminal) (find : string -> option (N * N)).

  (** ** One tree, with a state for each node *)

  (** A tree that is being read: its state, its terminal, and its children's states, backwards. *)
  Definition opened : Type := N * string * list N.

  (** The transition for a node whose children have all been read. *)
  Definition close_node (t : opened) : program transition :=
    let '(q, a, children) := t in
    match find a with
    | Some (i, k) =>
        if k =? count children then Return (q, i, numbered (reverse children)) else no_question
    | None => no_question
    end.

  (** [head] belongs to the innermost parenthesis. What comes after a head is its child. *)
  Fixpoint read_member (input : list string) (head : option opened) (outer : list (option opened))
      (next : N) (done : list transition) : program reading :=
    let attach t to continue :=
      match to with
      | Some (q, a, children) =>
          child <- close_node t ;; continue (Some (q, a, fst (fst t) :: children)) (child :: done)
      | None => continue (Some t) done
      end in
    match input, head, outer with
    | [], Some t, [] => last <- close_node t ;; Return (numbered_states next, last :: done)
    | [], _, _ => no_question
    | token :: input, _, _ =>
        if begins starts_terminal token then
          attach (next, token, []) head (fun head => read_member input head outer (next + 1))
        else if one_of token ["("] then read_member input None (head :: outer) next done
        else match one_of token [")"], head, outer with
             | true, Some t, around :: outer =>
                 attach t around (fun head => read_member input head outer next)
             | _, _, _ => no_question
             end
    end.

  (** A word is its letters, and the end mark goes without saying. *)
  Definition read_word (letters : list string) : program reading :=
    let length := count letters in
    l <- collect (fun '(q, a) => close_node (q, a, [q + 1])) (numbered letters) ;;
    last <- close_node (length, end_mark, []) ;;
    Return (numbered_states (length + 1), last :: l).

  (** ** Lines of transitions *)

  Variable k : kind.

  (** The states that have been named: by hash with their numbers, and backwards. *)
  Record naming := { by_name : table (list (string * N)); names : list string; named : N }.

  (** The number of a state, if it has been named. *)
  Definition number_for (s : naming) (name : string) : option N :=
    option_map snd (List.find (fun p => String.eqb (fst p) name)
                      (lookup_or [] (by_name s) (hash_of (codes name)))).

  (** The number of a state, which gets the next one if it is new. *)
  Definition state_named (s : naming) (name : string) : program (N * naming) :=
    let key := hash_of (codes name) in
    match number_for s name with
    | Some q => Return (q, s)
    | None =>
        if negb (is_name starts_name name) then no_question else
        Return (named s,
                {| by_name :=
                     insert (by_name s) key ((name, named s) :: lookup_or [] (by_name s) key);
                   names := name :: names s; named := named s + 1 |})
    end.

  (** A formula in disjunctive normal form. Each list of moves is backwards. *)
  Definition ways := list (list (N * N)).

  (** Distributes a conjunction over the disjuncts of both sides. *)
  Definition conjunction (left right : ways) : program ways :=
    Spend (count left * sum (map (fun way => 1 + count way) right)) ;;;
    Return (flat_map (fun l => map (fun r => r ++ l) right) left).

  (** Of an open parenthesis: the ways before its last disjunction, backwards, and those since. *)
  Definition level : Type := ways * ways.

  (** Reads a factor, or else what follows the [factor] that has been read. *)
  Definition formula (width : N) : _ -> program (ways * list string * naming) :=
    recurse (fun go '(factor, (before, since), outer, input, s) =>
      match factor : option ways, input with
      | None, token :: input =>
          let got factor input s := go (Some factor, (before, since), outer, input, s) in
          if one_of token ["true"] then got [[]] input s
          else if one_of token ["false"] then got [] input s
          else if negb (one_of token ["("]) then no_question
          else if negb (begins is_digit (hd "" input))
          then go (None, ([], [[]]), (before, since) :: outer, input, s)
          else match input with
               | child :: comma :: name :: closing :: input =>
                   i <- found (number_of child) "a child is a number" ;;
                   '(q, s) <- state_named s name ;;
                   if (1 <=? i) && (i <=? width) && one_of comma [","] && one_of closing [")"]
                   then got [[(i - 1, q)]] input s else no_question
               | _ => no_question
               end
      | None, [] => no_question
      | Some factor, _ =>
          since <- conjunction since factor ;;
          let next_is signs := pairwise String.eqb signs (firstn (length signs) input) in
          if next_is ["/"; "\"] then go (None, (before, since), outer, skipn 2 input, s)
          else if next_is ["\"; "/"]
          then go (None, (rev_append since before, [[]]), outer, skipn 2 input, s)
          else let whole := rev_append before since in
               match outer : list level with
               | [] => Return (map reverse whole, input, s)
               | around :: outer =>
                   if next_is [")"] then go (Some whole, around, outer, tl input, s)
                   else no_question
               end
      end).

  (** Reads the right side of a line that is not a formula: one state for each child. *)
  Fixpoint child_states (input : list string) (s : naming) (done : list N) :=
    match input with
    | name :: rest =>
        if begins starts_name name
        then '(q, s) <- state_named s name ;; child_states rest s (q :: done)
        else Return ([numbered (reverse done)], input, s)
    | [] => no_question
    end.

  (** Whether the right side of a line is a formula. *)
  Definition is_alternating : bool :=
    match k with
    | KAlternating => true
    | KWithin | KOutside | KAutomaton | KMember | KProperty => false
    end.

  (** One line of the text: a state, a terminal, and its right side. *)
  Definition line : Type := N * string * ways.

  (** Reads the lines up to the end of the text. It gives them backwards. *)
  Definition read_lines : list string * naming * list line -> program (list line * naming) :=
    recurse (fun go '(input, s, done) =>
      match input with
      | name :: a :: sign :: input =>
          '(q, s) <- state_named s name ;;
          let width := match find a with Some (_, n) => n | None => 10000 end in
          '(w, input, s) <- (if is_alternating then formula width (None, ([], [[]]), [], input, s)
                             else child_states input s []) ;;
          if (is_alternating || negb (one_of name ["top"])) && is_terminal_name a
             && one_of sign ["->"] && one_of (hd "" input) ["."]
          then go (tl input, s, (q, a, w) :: done) else no_question
      | [] => if is_empty done then no_question else Return (done, s)
      | _ => no_question
      end).

  (** The transitions of one line. A property may speak of letters that the grammar lacks. *)
  Definition transitions_of (l : line) : program (list transition) :=
    let '(q, a, w) := l in
    match find a with
    | Some (i, n) =>
        if is_alternating || (count (hd [] w) =? n) then Return (map (fun moves => (q, i, moves)) w)
        else no_question
    | None => if is_property k then Return [] else no_question
    end.

  (** Two lines have the same state and terminal, and different right sides. *)
  Definition clash (l m : line) : bool :=
    (fst (fst l) =? fst (fst m)) && String.eqb (snd (fst l)) (snd (fst m))
    && negb (pairwise (pairwise same_pair) (snd l) (snd m)).

  (** The state top accepts everything, and a property does not look at what is sure to be
      accepted. *)
  Definition with_top (top : N) (l : list transition) : list transition :=
    let l :=
      map (fun '(i, t) => (top, i, numbered (N.iter (arity t) (cons top) []))) (numbered all)
      ++ l in
    if is_property k
    then map (fun '(key, moves) => (key, filter (fun m => negb (snd m =? top)) moves)) l
    else l.

  (** The automaton that a text of lines stands for. *)
  Definition read_automaton (input : list string) : program reading :=
    '(lines, s) <- read_lines (input, Build_naming no_entries [] 0, []) ;;
    when (is_property k) (fun _ =>
      require (distinct (fun l : line => hash_of (fst (fst l) :: codes (snd (fst l)))) clash lines)
        "a property has one transition for each state and letter") ;;;
    l <- collect transitions_of lines ;;
    match number_for s "top", is_alternating with
    | Some top, false =>
        Spend (sum (map arity all)) ;;; Return (reverse (names s), with_top top (concat l))
    | _, _ => Return (reverse (names s), concat l)
    end.
End Reading.

(** Spells out a transition, to compare and to hash it. *)
Definition spelling (t : transition) : list N :=
  fst (fst t) :: snd (fst t) :: flat_map (fun m => [fst m; snd m]) (snd t).

(** The lexicographic order. *)
Fixpoint precedes (l m : list N) : bool :=
  match l, m with
  | x :: l, y :: m => if x =? y then precedes l m else x <? y
  | [], _ :: _ => true
  | _, [] => false
  end.

(** Whether each item of [m] is in [l]. *)
Definition includes (l m : list (list N)) : bool :=
  let t := buckets hash_of l in
  every (fun x => some (pairwise N.eqb x) (lookup_or [] t (hash_of x))) m.

(** Reads the question's text again, and requires the automaton that is stored with it. *)
Definition check_question (g : tables) (q : question) : program unit :=
  let (k, input) := (question_kind q, tokens (text q)) in
  let (all, find) := (terminals g, alphabet_of (terminals g)) in
  require (String.eqb (respaced k "(" input) (text q)) "a question's text is evenly spaced" ;;;
  require (negb (is_property k
                 && some (fun e => match e with EChoice _ => true | _ => false end)
                   (expressions g)))
    "a property is about one tree" ;;;
  '(states, meant) <-
    match k with
    | KWithin => read_pattern all true input
    | KOutside => read_pattern all false input
    | KMember =>
        if are_letters all then read_word find input else read_member find input None [] 0 []
    | KAutomaton | KProperty | KAlternating => read_automaton all find k input
    end ;;
  let (meant, stored) := (map spelling meant, map spelling (transitions q)) in
  require (pairwise String.eqb states (state_names q) && ascending precedes stored
           && includes meant stored && includes stored meant)
    "the automaton is the one that the question's text stands for".
