(** * From the bytes of a .hopc file to its tables

    Nothing is proved about decoding, and nothing need be: the checker reports the grammar that it
    found, and the theorem is about that grammar. *)

From Coq Require Import Init.Byte Strings.Byte.
From Hopump Require Import Base Certificate Sha256 Tokens.

(** A parser: it gives a value and the bytes that are left, or fails. *)
Definition reader A := list byte -> option (A * list byte).

Definition give {A} (a : A) : reader A := fun input => Some (a, input).
Definition malformed {A} : reader A := fun _ => None.

(** Reads with [r], and then with the reader that [k] chooses. *)
Definition and_then {A B} (r : reader A) (k : A -> reader B) : reader B :=
  fun input => match r input with Some (a, input) => k a input | None => None end.

(** [give f <*> r <*> s] reads the fields of [f] in order. *)
Definition field {A B} (f : reader (A -> B)) (r : reader A) : reader B :=
  and_then f (fun f => and_then r (fun a => give (f a))).
Local Infix "<*>" := field (at level 50, left associativity).

Definition one_byte : reader byte :=
  fun input => match input with b :: input => Some (b, input) | [] => None end.

(** A number of [length] bytes. *)
Fixpoint little_endian (length : nat) : reader N :=
  match length with
  | O => give 0
  | S length =>
      give (fun low high => Byte.to_N low + 256 * high) <*> one_byte <*> little_endian length
  end.

(** A number in bincode's encoding: one byte, or a tag and then 2, 4 or 8 bytes. *)
Definition integer (is_wide : bool) : reader N :=
  and_then one_byte (fun b =>
    match b with
    | xfb => little_endian 2
    | xfc => little_endian 4
    | xfd => if is_wide then little_endian 8 else malformed
    | xfe | xff => malformed
    | _ => give (Byte.to_N b)
    end).

Definition u32 := integer false.
Definition u64 := integer true.

Definition boolean : reader bool :=
  and_then one_byte
    (fun b => match b with x00 => give false | x01 => give true | _ => malformed end).

Definition optional {A} (r : reader A) : reader (option A) :=
  and_then boolean (fun present => if present then give Some <*> r else give None).

(** Each item takes a byte or more, so the input itself bounds the loop. The last item comes
    first. *)
Fixpoint backwards {A} (r : reader A) (fuel : list byte) (n : N) (done : list A)
    (input : list byte) :=
  if n =? 0 then Some (done, input) else
  match fuel, r input with
  | _ :: fuel, Some (a, input) => backwards r fuel (N.pred n) (a :: done) input
  | _, _ => None
  end.

(** A length and then so many items. It gives them backwards. *)
Definition items {A} (r : reader A) : reader (list A) :=
  and_then u64 (fun n input => backwards r input n [] input).

(** A list, in the order of the file. *)
Definition many {A} (r : reader A) : reader (list A) := give reverse <*> items r.

Definition a_string : reader string :=
  give (fun l => fold_left (fun s b => String (ascii_of_byte b) s) l "") <*> items one_byte.

(** A tag, which picks the reader for the rest. *)
Definition variant {A} (choices : list (reader A)) : reader A :=
  and_then u32 (fun n => match item choices n with Some r => r | None => malformed end).

Definition two := give pair <*> u32 <*> u32.

(** From here on, each reader follows the fields of one type in Certificate.v. *)
Definition a_question : reader question :=
  give Build_question
  <*> variant (map give [KWithin; KOutside; KAutomaton; KMember; KProperty; KAlternating])
  <*> a_string <*> many a_string <*> many (give pair <*> two <*> many two).

Definition an_expression : reader expression :=
  variant [give EVar <*> u32 <*> u32; give EAbs <*> u32 <*> u32 <*> u32; give EApp <*> u32 <*> u32;
           give EConst <*> u32 <*> many u32; give EChoice <*> many u32; give ENonterminal <*> u32].

Definition a_step : reader proof_step :=
  give Build_proof_step
  <*> variant [give RVar; give RAbs; give RApp; give RConst; give RHole; give RWeak <*> u32 <*> u32;
               give RMark; give RChoice <*> u32; give RNonterminal; give RDirected <*> u32;
               give RDereliction; give RChoices; give RStuck <*> u32; give RCite <*> u32; give RSub;
               give ROpaque; give RTame; give RLine; give RTransition <*> u32; give RCeiling]
  <*> u32 <*> many u32.

Definition a_derivation {L} (label : reader L) : reader (derivation L) :=
  let a_shape := variant [give Plain; give Function <*> many u32 <*> u32; give State <*> u32] in
  give (Build_derivation L) <*> many (give pair <*> label <*> a_shape) <*> many a_step.

Definition some_marks := give Build_marks <*> u64 <*> u64.
Definition roots := give (Build_triple N) <*> u32 <*> u32 <*> u32.
Definition a_progression := give Build_progression <*> u32 <*> u32.

Definition a_linearity : reader linearity :=
  give Build_linearity <*> a_derivation (variant [give true; give false]) <*> u32 <*> u32.

Definition a_pump : reader pump_proof :=
  give Build_pump_proof <*> u32 <*> a_derivation some_marks <*> roots <*> a_linearity.

Definition a_bound : reader bound_proof :=
  let label := variant [give WNone; give WNumber <*> u64; give WOpaque <*> u32; give WFin;
                        give WAffine <*> u64 <*> u64; give WLine <*> u64 <*> u64] in
  give Build_bound_proof <*> a_derivation label
  <*> many (give Build_table_entry <*> u32 <*> u32 <*> u32) <*> u32.

Definition an_embedding : reader embedding :=
  give Build_embedding <*> variant [give false; give true] <*> a_progression
  <*> many (variant [give Refl; give Extend <*> u32; give Heads <*> many (optional u32);
                     give Dive <*> u32 <*> u32; give Split <*> u32 <*> u32 <*> u32 <*> u32]).

Definition a_transformation {L} (label : reader L) : reader (transformation L) :=
  give (Build_transformation L) <*> u32 <*> u32 <*> u32 <*> a_derivation label <*> roots.

Definition a_chain : reader chain_proof :=
  let a_descent :=
    give Build_descent <*> a_transformation some_marks <*> a_linearity <*> an_embedding
    <*> a_progression in
  let a_link :=
    give Build_link <*> optional a_descent <*> a_transformation (give tt)
    <*> a_transformation (variant [give false; give true]) in
  give Build_chain_proof <*> many a_link <*> an_embedding.

(** Version 1 has no byte for a question or a witness. *)
Definition a_certificate (version : N) : reader certificate :=
  let newer {A} (r : reader A) := if version =? 1 then give None else optional r in
  give Build_certificate
  <*> (give Build_tables <*> many (give Build_terminal <*> a_string <*> u32 <*> boolean)
       <*> many a_string <*> many (variant [give None; give Some <*> two]) <*> many an_expression
       <*> many (give Build_equation <*> a_string <*> u32 <*> u32) <*> u32 <*> newer a_question)
  <*> variant [give PInfinite <*> a_pump <*> optional a_chain; give PFinite <*> a_bound;
               give PHolds <*> a_bound; give PViolated <*> a_bound]
  <*> newer a_bound.

(** Whether the bytes are UTF-8. The first byte of a character says how many follow, and may
    narrow the range of the next from 80..BF to [low]..[high]. *)
Fixpoint is_utf8 (bytes : list byte) (more low high : N) : bool :=
  match bytes with
  | [] => more =? 0
  | b :: bytes =>
      let b := Byte.to_N b in
      let within low high := (low <=? b) && (b <=? high) in
      if 0 <? more then if within low high then is_utf8 bytes (more - 1) 0x80 0xbf else false
      else if b <? 0x80 then is_utf8 bytes 0 0 0
      else if within 0xc2 0xdf then is_utf8 bytes 1 0x80 0xbf
      else if within 0xe0 0xef
      then is_utf8 bytes 2 (if b =? 0xe0 then 0xa0 else 0x80) (if b =? 0xed then 0x9f else 0xbf)
      else if within 0xf0 0xf4
      then is_utf8 bytes 3 (if b =? 0xf0 then 0x90 else 0x80) (if b =? 0xf4 then 0x8f else 0xbf)
      else false
  end.

(** A string that is passed over. *)
Definition some_text : reader unit :=
  and_then (many one_byte) (fun bytes => if is_utf8 bytes 0 0 0 then give tt else malformed).

(** The source of a word grammar: its notation, two flags, its files, and its start, question and
    count. It is not interpreted, since the theorem is about its translation. *)
Definition a_source : reader unit :=
  give (fun _ _ _ _ _ _ _ => tt) <*> some_text <*> boolean <*> boolean <*> items some_text
  <*> optional some_text <*> optional some_text <*> optional some_text.

(** A certificate, and whether it keeps a source. Only version 3 has a byte for that. *)
Definition a_payload (version : N) : reader (certificate * bool) :=
  give pair <*> a_certificate version
  <*> (if version =? 3 then give is_some <*> optional a_source else give false).

(** Version 2 has no count in a pattern. *)
Definition fits_version_2 (c : certificate) : bool :=
  match asked (statement c) with
  | Some q =>
      match question_kind q with
      | KWithin | KOutside => negb (one_of "{" (tokens (text q)))
      | KAutomaton | KMember | KProperty | KAlternating => true
      end
  | None => true
  end.

(** Version 1 has no quoted terminal, no Tame step and no line. *)
Definition fits_version_1 (c : certificate) : bool :=
  every (fun a => negb (begins is_quote (terminal_name a))) (terminals (statement c)) &&
  match its_proof c with
  | PFinite {| bound_derivation := d |} =>
      every (fun s => match rule_of s with RTame | RLine => false | _ => true end) (steps d)
      && every (fun t => match fst t with WAffine _ _ | WLine _ _ => false | _ => true end)
        (types d)
  | PInfinite _ _ | PHolds _ | PViolated _ => true
  end.

(** The greatest length of a file: 64 MiB. *)
Definition most_bytes : N := 67108864.
Definition too_long := "the file is over the limit of 64 MiB".

(** The first eight bytes of each certificate. *)
Definition magic : list byte := [x48; x4f; x50; x55; x4d; x50; x00; x1a].

(** The certificate and whether it keeps a source, or what is wrong with the file. *)
Definition decode_all (file : list byte) (length : N) : certificate * bool + string :=
  if most_bytes <? length then inr too_long else
  if negb (pairwise Byte.eqb magic (firstn 8 file))
  then inr "not a certificate: it lacks the magic string" else
  match little_endian 4 (skipn 8 file) with
  | Some ((1 | 2 | 3) as version, payload) =>
      if length <? 44 then inr "the certificate is cut short" else
      if negb (is_sealed file length)
      then inr "the certificate is damaged: its SHA-256 does not match" else
      match a_payload version payload with
      | Some (c, has_source, seal) =>
          if negb (count seal =? 32) then inr "the payload does not end at the SHA-256" else
          if (version =? 1) && negb (fits_version_1 c)
          then inr "version 1 lacks a rule, a type or a name of this proof"
          else if (if version =? 2 then negb (fits_version_2 c) else false)
          then inr "version 2 lacks the count in this pattern"
          else inl (c, has_source)
      | None => inr "the payload cannot be decoded"
      end
  | Some _ => inr "the format version is unknown"
  | None => inr "the certificate is cut short"
  end.

(** The certificate, or what is wrong with the file. *)
Definition decode (file : list byte) (length : N) : certificate + string :=
  match decode_all file length with inl (c, _) => inl c | inr fault => inr fault end.
