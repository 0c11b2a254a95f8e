(** * The tokens of a question's text

    This file, Pattern.v and Question.v read a question again, as the Rust checker does, and nothing
    is proved about them. A theorem is about the automaton, and the automaton is printed with it. *)

From Hopump Require Import Program Certificate.
From Hopump Require Export Names.

Definition line_feed : string := String "010" "".

(** Whether the text so far ends outside quotes, inside them, or after a backslash in them. *)
Inductive quoting := Outside | Inside | Escaped.

(** [name] is the name that is being read, backwards, and [done] the tokens before it, backwards. *)
Fixpoint split_text (s : string) (mode : quoting) (name : list ascii) (done : list string)
    : list string :=
  let ended _ := if name then done else string_of_list_ascii (reverse name) :: done in
  match s, mode with
  | EmptyString, _ => reverse (ended tt)
  | String c rest, Escaped => split_text rest Inside (c :: name) done
  | String c rest, Inside =>
      if is_quote c
      then split_text rest Outside [] (string_of_list_ascii (reverse (c :: name)) :: done)
      else split_text rest (if is_backslash c then Escaped else Inside) (c :: name) done
  | String c rest, Outside =>
      if (if name then starts_name c else continues_name c)
      then split_text rest Outside (c :: name) done
      else if is_quote c then split_text rest Inside [c] (ended tt)
      else if Ascii.eqb c " " || Ascii.eqb c "010" then split_text rest Outside [] (ended tt)
      else match rest with
           | String d after =>
               if Ascii.eqb c "-" && Ascii.eqb d ">"
               then split_text after Outside [] ("->" :: ended tt)
               else split_text rest Outside [] (String c "" :: ended tt)
           | EmptyString => reverse (String c "" :: ended tt)
           end
  end.

(** The names, quoted texts and signs of a text. *)
Definition tokens (s : string) : list string := split_text s Outside [] [].

(** Whether the text is an automaton, with one transition on each line. *)
Definition has_lines (k : kind) : bool :=
  match k with
  | KAutomaton | KProperty | KAlternating => true
  | KWithin | KOutside | KMember => false
  end.

(** What stands between two tokens. *)
Definition gap (k : kind) (last next : string) : string :=
  if has_lines k && one_of last ["."] then line_feed
  else if has_lines k && one_of next ["."] && negb (one_of last ["->"]) then ""
  else if one_of last ["("; ","; "{"] || one_of next [")"; ","; "*"; "+"; "?"; "{"; "}"] then ""
  else if one_of (last ++ " " ++ next) ["/ \"; "\ /"] then "" else " ".

(** The one way in which a certificate writes these tokens. *)
Fixpoint respaced (k : kind) (last : string) (l : list string) : string :=
  match l with [] => "" | next :: l => gap k last next ++ next ++ respaced k next l end.

(** The number that a token of digits stands for. *)
Definition number_of (s : string) : option N :=
  let digits := list_ascii_of_string s in
  if every is_digit digits then Some (fold_left (fun n c => 10 * n + (N_of_ascii c - 48)) digits 0)
  else None.

Fixpoint decimal_digits (fuel : nat) (n : N) (rest : string) : string :=
  let (high, low) := N.div_eucl n 10 in
  let s := String (ascii_of_N (48 + low)) rest in
  match fuel, high with S fuel, N.pos _ => decimal_digits fuel high s | _, _ => s end.

(** A number in decimal digits. *)
Definition decimal (n : N) : string := decimal_digits (N.size_nat n) n "".

(** The limit on the states of a pattern's automaton. *)
Definition most_states := 10000.

(** The names q0, q1, ... of [n] states. *)
Definition numbered_states (n : N) : list string :=
  snd (N.iter n (fun '(i, l) => (N.pred i, ("q" ++ decimal (N.pred i))%string :: l)) (n, [])).

(** Finds a terminal's position and arity by its name. *)
Definition alphabet_of (all : list terminal) : string -> option (N * N) :=
  let named := index_by (fun p => terminal_name (snd p)) (numbered all) in
  fun a => match named a with (i, t) :: _ => Some (i, arity t) | [] => None end.

(** Rejects a text that cannot be read. *)
Definition no_question {A} : program A := Reject "the text is a question about this grammar".

(** The names of an automaton's states, and its transitions in any order. *)
Definition reading : Type := list string * list transition.
