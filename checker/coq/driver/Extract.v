(** * The extraction to OCaml

    Each directive here is trusted, and docs/reference/trust.md lists them. Numbers, strings and
    tables stay the Coq ones. *)

From Coq Require Import Extraction Strings.Byte.
From Hopump Require Import Base Sha256 Decode Verify Report.

(** bool, option, unit, list, prod, sumbool and sumor become OCaml's, and andb and orb
    its && and ||. *)
From Coq Require Import ExtrOcamlBasic.

(** The seal is computed with machine integers, which need 63 bits. A fault here could let a damaged
    file through to the rules, or turn a whole one away. It could not make a false claim pass. *)
Extract Constant word => "int".
Extract Constant word_of_N =>
  "let rec bits = function XH -> 1 | XO p -> 2 * bits p | XI p -> 2 * bits p + 1 in
   function N0 -> 0 | Npos p -> bits p".
Extract Inlined Constant word_of_byte => "(Obj.magic : byte -> int)".
Extract Inlined Constant word_and => "(land)".
Extract Inlined Constant word_xor => "(lxor)".
Extract Inlined Constant word_right => "(lsr)".
Extract Inlined Constant word_eqb => "Int.equal".
Extract Constant word_add => "fun x y -> (x + y) land 0xffffffff".
Extract Constant word_left => "fun x n -> (x lsl n) land 0xffffffff".

Extraction "build/verified.ml" verify as_text as_json oversized out_of_room byte_of_ascii.
