(** * A verdict as text and as JSON

    Each function puts its pieces in front of the [rest], so the text is built in linear time. Names
    have no control character. *)

From Hopump Require Import Base Tokens Verify.

(** A text, as a function that puts its strings in front of the rest. *)
Definition pieces := list string -> list string.

Definition say (s : string) : pieces := cons s.
Definition all_of (l : list pieces) : pieces :=
  fun rest => fold_right (fun p rest => p rest) rest l.
Definition each {A} (f : A -> pieces) (l : list A) : pieces := fun rest => fold_right f rest l.
Definition number (n : N) : pieces := say (decimal n).
Definition line (l : list pieces) : pieces := all_of (l ++ [say line_feed]).

Definition in_parentheses (needed : bool) (p : pieces) : pieces :=
  if needed then all_of [say "("; p; say ")"] else p.

Definition separated {A} (sign : string) (f : A -> pieces) (l : list A) : pieces :=
  match l with
  | [] => all_of []
  | x :: l => all_of [f x; each (fun y => all_of [say sign; f y]) l]
  end.

Definition variable (level : N) : pieces := all_of [say "$"; number level].

(** A variable is named by the number of λs above its binder. [tight] is 0 where any term may stand
    bare, 1 where an application may, and 2 where only a name may. *)
Fixpoint show_term (depth tight : N) (t : term) : pieces := fun rest =>
  match t with
  | Var x => variable (depth - 1 - x)
  | Abs body =>
      in_parentheses (0 <? tight)
        (all_of [say "\"; variable depth; say ". "; show_term (depth + 1) 0 body])
  | App s u =>
      in_parentheses (1 <? tight) (all_of [show_term depth 1 s; say " "; show_term depth 2 u])
  | Con a children =>
      in_parentheses ((1 <? tight) && negb (is_empty children))
        (separated " " id (say a :: map (show_term depth 2) children))
  | Choice sides => in_parentheses (0 <? tight) (separated " | " id (map (show_term depth 1) sides))
  | Nonterminal A => say A
  | Hole => say "[]"
  end rest.

(** The parameters and the right side of a rule. *)
Fixpoint show_equation (depth : N) (t : term) : pieces :=
  match t with
  | Abs body => all_of [say " "; variable depth; show_equation (depth + 1) body]
  | _ => all_of [say " -> "; show_term depth 0 t; say "."]
  end.

Fixpoint letters_of (p : tree) : list string :=
  match p with Node a [p] => a :: letters_of p | _ => [] end.

Fixpoint has_end_mark (p : tree) : bool :=
  match p with Node _ [p] => has_end_mark p | Node a _ => String.eqb a end_mark end.

(** The certificate's bytes, on demand. A [grammar] does not say whether its trees are words, so
    that is read from the file again. *)
Definition source := unit -> list Byte.byte.

(** A tree as a word if the grammar is one of words, and else as a term. *)
Definition show_tree (file : source) (empty : string) (p : tree) : pieces :=
  let is_of_words bytes :=
    match Decode.decode bytes (count bytes) with
    | inl c => are_letters (Certificate.terminals (Certificate.statement c))
    | inr _ => false
    end in
  match letters_of p, (if has_end_mark p then is_of_words (file tt) else false) with
  | [], true => say empty
  | letters, true => separated " " (fun a => say (letter_of a)) letters
  | _, false => show_term 0 0 (term_of_tree p)
  end.

Definition show_state (q : state) : pieces := all_of [say "q"; number q].

Definition show_automaton {M} (move : M -> pieces) (A : list (state * string * list M)) : pieces :=
  all_of [line [say "Automaton, with the initial state q0"];
          each (fun '(q, a, moves) =>
            line [say "  "; show_state q; say " "; say a; say " -> ";
                  separated " " move moves; say "."]) A].

Definition show_grammar (G : grammar) : pieces :=
  all_of [line [say "Grammar, with the start symbol "; say (start G)];
          each (fun r => line [say "  "; say (fst r); show_equation 0 (snd r)]) (rules G);
          line [say "Counted terminals: ";
                if counted G then say "(none)" else separated ", " say (counted G)]].

Definition sentence (l : list pieces) : pieces := line (say "  " :: l).

(** The narrowing automaton, if there is one, and a theorem about the language. *)
Definition about_language (A : option automaton) (sentences : list pieces) : pieces :=
  all_of [match A with Some A => show_automaton show_state A | None => all_of [] end;
          line [say "Theorem"];
          sentence [say "Let L be the grammar's trees";
                    say (if A then " that the automaton accepts." else ".")];
          all_of sentences].

(** A property's automaton, and the answer. *)
Definition about_property (A : alternating) (answer : string) : pieces :=
  all_of [show_automaton
            (fun m => all_of [say "("; number (fst m + 1); say ","; show_state (snd m); say ")"]) A;
          line [say "Theorem"]; sentence [say answer]].

Definition show_bound (b : bound) : pieces :=
  sentence match b with
           | NoTree => [say "L is empty."]
           | AtMost most => [say "Each tree of L has at most "; number most; say " counted nodes."]
           | SomeBound => [say "Some number bounds the counted nodes of each tree of L."]
           end.

Definition show_witness (file : source) (w : witness) : pieces :=
  sentence [say "Some tree of L has at least "; number (least w); say " counted nodes";
            match shown w with
            | Some p => all_of [say ": "; show_tree file "ε" p]
            | None => say "."
            end].

Definition show_pump (n : pump) : pieces :=
  all_of [sentence [say "There are linear contexts C, D and a term t such that, for all i >= 0,"];
          sentence [say "tree(C[D^i[t]]) is in L and has at least "; number (c2 n); say "*i + ";
                    number (c1 n + c3 n); say " counted nodes."]].

Definition show_chain (n : chain) : pieces :=
  let (j, k, h, c, d) := n in
  all_of [sentence [say "With j = "; number j; say " and k = "; number k;
                    say ", each tree p(i) = tree(C[D^(j+i*k)[t]]) embeds strictly in p(i+1),"];
          sentence [say "and size(p(i)) <= exp_h(c*i + d) with h = "; number h; say ", c = ";
                    number c; say " and d = "; number d; say "."]].

Definition if_any {A} (f : A -> pieces) (o : option A) : pieces :=
  match o with Some a => f a | None => all_of [] end.

(** The theorem, in words. *)
Definition show_claim (file : source) (c : claim) : pieces :=
  match c with
  | Finite A b w => about_language A [show_bound b; if_any (show_witness file) w]
  | Infinite A n numbers => about_language A [show_pump n; if_any show_chain numbers]
  | Holds A =>
      about_property A
        "The property holds: the automaton accepts each finite prefix of the scheme's tree."
  | Violated A => about_property A
      "The property is violated: the automaton rejects a finite prefix of the scheme's tree."
  end.

Definition show_rejection (places : list (string * option N)) (condition : string) : pieces :=
  all_of [each (fun p =>
            all_of [say (fst p); if_any (fun n => all_of [say " "; number n]) (snd p); say ": "])
            places;
          say condition].

(** Warns that a source in the file has not been read. *)
Definition note_on_source (file : source) : pieces :=
  let bytes := file tt in
  match Decode.decode_all bytes (count bytes) with
  | inl (_, true) =>
      all_of [line [say "Note"];
              sentence [say "The certificate keeps the source of a word grammar, ";
                        say "which this checker does not read."];
              sentence [say "The theorem is about the translation shown above."]]
  | inl (_, false) | inr _ => all_of []
  end.

(** What hopump-verified prints. *)
Definition as_text (file : source) (v : verdict) : list string :=
  match v with
  | Accepted G c =>
      all_of [line [say "Accepted"]; show_grammar G; show_claim file c; note_on_source file]
  | Rejected places condition => line [say "Rejected: "; show_rejection places condition]
  end [].

(** ** JSON *)

Definition quoted (p : pieces) : pieces :=
  all_of [say """"; each (fun s => say (escaped s)) (p []); say """"].

Definition object (fields : list (string * pieces)) : pieces :=
  all_of [say "{"; separated "," (fun f => all_of [quoted (say (fst f)); say ":"; snd f]) fields;
          say "}"].

Definition or_null {A} (f : A -> pieces) (o : option A) : pieces :=
  match o with Some a => f a | None => say "null" end.

(** The fields that hopump-check prints. One that is [None] is printed as null. *)
Record report := {
  verdict_field : string;
  bound_field : option N;
  empty_field : bool;
  pump_field : option pump;
  chain_field : option chain;
  witness_field : option witness;
  message_field : option pieces }.

(** A report with nothing but its verdict. *)
Definition bare_report (name : string) : report :=
  {| verdict_field := name; bound_field := None; empty_field := false; pump_field := None;
     chain_field := None; witness_field := None; message_field := None |}.

(** The fields of each verdict. *)
Definition report_of (v : verdict) : report :=
  match v with
  | Accepted _ (Finite _ b w) =>
      {| verdict_field := "finite";
         bound_field := match b with AtMost most => Some most | NoTree | SomeBound => None end;
         empty_field := match b with NoTree => true | AtMost _ | SomeBound => false end;
         witness_field := w;
         pump_field := None; chain_field := None; message_field := None |}
  | Accepted _ (Infinite _ counters numbers) =>
      {| verdict_field := "infinite";
         pump_field := Some counters;
         chain_field := numbers;
         bound_field := None; empty_field := false; witness_field := None; message_field := None |}
  | Accepted _ (Holds _) => bare_report "holds"
  | Accepted _ (Violated _) => bare_report "violated"
  | Rejected places condition =>
      {| verdict_field := "rejected";
         message_field := Some (show_rejection places condition);
         bound_field := None; empty_field := false; pump_field := None; chain_field := None;
         witness_field := None |}
  end.

Definition pump_json (n : pump) : pieces :=
  object [("c1", number (c1 n)); ("c2", number (c2 n)); ("c3", number (c3 n))].

Definition chain_json (n : chain) : pieces :=
  let (j, k, h, c, d) := n in
  object [("j", number j); ("k", number k); ("height", number h);
          ("c", quoted (number c)); ("d", quoted (number d))].

Definition witness_json (file : source) (w : witness) : pieces :=
  object [("tree", or_null (fun p => quoted (show_tree file "" p)) (shown w));
          ("weight", quoted (number (least w)))].

(** What hopump-verified prints with --json. *)
Definition as_json (file : source) (v : verdict) : list string :=
  let r := report_of v in
  line [object [
    ("verdict", quoted (say (verdict_field r)));
    ("bound", or_null (fun most => quoted (number most)) (bound_field r));
    ("empty", say (if empty_field r then "true" else "false"));
    ("pump", or_null pump_json (pump_field r));
    ("chain", or_null chain_json (chain_field r));
    ("witness", or_null (witness_json file) (witness_field r));
    ("message", or_null quoted (message_field r))]] [].

(** ** What the driver reports when it cannot run the checker to its end *)

Definition oversized : verdict := Rejected [] Decode.too_long.
Definition out_of_room : verdict :=
  Rejected [] "the check is over this machine's limit on stack or memory".
