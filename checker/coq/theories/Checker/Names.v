(** * How names and words are spelt

    A terminal's name is plain, or else its text in double quotes. No proof depends on that, but a
    theorem is printed with these names. *)

From Hopump Require Import Program Certificate.

Definition between (low high c : ascii) : bool :=
  (N_of_ascii low <=? N_of_ascii c) && (N_of_ascii c <=? N_of_ascii high).

Definition is_upper := between "A" "Z".
Definition is_lower (c : ascii) := between "a" "z" c || Ascii.eqb c "_".
Definition is_digit := between "0" "9".
Definition starts_name (c : ascii) := is_lower c || is_upper c || is_digit c.
Definition continues_name (c : ascii) := starts_name c || Ascii.eqb c "'".
Definition is_quote (c : ascii) := Ascii.eqb c """".
Definition is_backslash (c : ascii) := Ascii.eqb c "\".

Definition begins (test : ascii -> bool) (s : string) : bool :=
  match s with String c _ => test c | EmptyString => false end.

Definition one_of (token : string) (l : list string) : bool := some (String.eqb token) l.

Definition most_name_bytes := 1000.

(** A plain name, whose first character passes the test [first]. *)
Definition is_name (first : ascii -> bool) (s : string) : bool :=
  let letters := list_ascii_of_string s in
  begins first s && every continues_name letters && (count letters <=? most_name_bytes).

(** Puts a backslash before each quote and each backslash, for a name or for JSON. *)
Fixpoint escaped (s : string) : string :=
  match s with
  | EmptyString => ""
  | String c s =>
      if is_quote c || is_backslash c then String "\" (String c (escaped s))
      else String c (escaped s)
  end.

Definition quote (text : string) : string := """" ++ escaped text ++ """".

(** Undoes [escaped], and drops the closing quote. *)
Fixpoint up_to_quote (s : string) : string :=
  match s with
  | String c (String d after as rest) =>
      if is_backslash c then String d (up_to_quote after) else String c (up_to_quote rest)
  | _ => ""
  end.

(** The text of a terminal, without its quotes. *)
Definition text_of (name : string) : string :=
  match name with
  | String c rest => if is_quote c then up_to_quote rest else name
  | EmptyString => ""
  end.

Definition in_ranges (ranges : list (N * N)) (c : N) : bool :=
  some (fun range => (fst range <=? c) && (c <=? snd range)) ranges.

(** Controls, surrogates, and what ends a line, reorders text or breaks XML. *)
Definition is_harmful : N -> bool :=
  in_ranges
    [(0, 0x1f); (0x7f, 0x9f); (0x2028, 0x202e); (0x2066, 0x2069); (0xd800, 0xdfff);
     (0xfffe, 0xffff)].

(** Whether the bytes are UTF-8 without a harmful character. One that has begun has the bits [c] so
    far, lacks [more] bytes, and would be written shorter if it were below [least]. *)
Fixpoint is_legible (bytes : list N) (more c least : N) : bool :=
  match bytes with
  | [] => more =? 0
  | b :: bytes =>
      let go more c least :=
        ((0 <? more) || (least <=? c) && (c <=? 0x10ffff) && negb (is_harmful c))
        && is_legible bytes more c least in
      if 0 <? more then (b / 64 =? 2) && go (more - 1) (64 * c + b mod 64) least
      else if b <? 128 then go 0 b 0
      else if b / 32 =? 6 then go 1 (b mod 32) 0x80
      else if b / 16 =? 14 then go 2 (b mod 16) 0x800
      else (b / 8 =? 30) && go 3 (b mod 8) 0x10000
  end.

(** A plain name, or a text that needs its quotes and is written in the one way. *)
Definition is_terminal_name (name : string) : bool :=
  if negb (begins is_quote name) then is_name is_lower name else
  if most_name_bytes <? count (list_ascii_of_string name) then false else
  let text := text_of name in
  String.eqb (quote text) name && negb (String.eqb text "" || is_name is_lower text)
  && is_legible (codes name) 0 0 0.

Definition starts_terminal (c : ascii) := is_lower c || is_quote c.

(** The leaf that ends each word. *)
Definition end_mark := "_end".

(** Whether the terminals are unary letters and the end mark. *)
Definition are_letters (all : list terminal) : bool :=
  match filter (fun a => negb (arity a =? 1)) all with
  | [a] => String.eqb (terminal_name a) end_mark && (arity a =? 0) && negb (is_counted a)
  | _ => false
  end.

(** The code points of a text in UTF-8. *)
Definition code_points (text : string) : list N :=
  let add (done : list N) (b : N) :=
    match b / 64, done with
    | 2, c :: earlier => 64 * c + b mod 64 :: earlier
    | 3, _ => (if b <? 0xe0 then b mod 32 else b mod 16) :: done
    | _, _ => b :: done
    end in
  reverse (fold_left add (codes text) []).

(** The white space that a name may hold. *)
Definition is_space : N -> bool :=
  in_ranges [(0x20, 0x20); (0xa0, 0xa0); (0x1680, 0x1680); (0x2000, 0x200a); (0x202f, 0x202f);
             (0x205f, 0x205f); (0x3000, 0x3000)].

(** The single quote, and the typographic ones. *)
Definition opens_quotes : N -> bool := in_ranges [(0x27, 0x27); (0x2018, 0x201a); (0x201c, 0x201e)].

(** A letter in a word has quotes only where the word could else be misread. *)
Definition letter_of (name : string) : string :=
  let text := text_of name in
  let is_odd c := is_quote c || Ascii.eqb c "`" in
  if some is_odd (list_ascii_of_string text) || some is_space (code_points text)
  || opens_quotes (hd 0 (code_points text)) || one_of text ["ε"; "λ"; "epsilon"]
  then quote text else text.
