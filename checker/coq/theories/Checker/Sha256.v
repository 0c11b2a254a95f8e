(** * SHA-256, for the seal at a certificate's end

    The seal only detects damage, so no theorem is about this file, and Extract.v may put machine
    integers for its words without touching what is proved. *)

From Coq Require Import Init.Byte Strings.Byte.
From Hopump Require Import Base.

(** A number of 32 bits. *)
Definition word := N.
Definition word_of_N (n : N) : word := n.
Definition word_of_byte (b : byte) : word := Byte.to_N b.
Definition word_and : word -> word -> word := N.land.
Definition word_xor : word -> word -> word := N.lxor.
Definition word_add (x y : word) : word := N.land (x + y) 4294967295.
Definition word_left (x n : word) : word := N.land (N.shiftl x n) 4294967295.
Definition word_right : word -> word -> word := N.shiftr.
Definition word_eqb : word -> word -> bool := N.eqb.

Local Infix "+" := word_add.
Local Infix "^" := word_xor.

Definition rotation (n : N) : word -> word :=
  let (right, left) := (word_of_N n, word_of_N (32 - n)) in
  fun x => word_right x right ^ word_left x left.

Definition shift (n : N) : word -> word := let n := word_of_N n in fun x => word_right x n.

Definition blend (f g h : word -> word) (x : word) : word := f x ^ g x ^ h x.
Definition big_sigma0 := blend (rotation 2) (rotation 13) (rotation 22).
Definition big_sigma1 := blend (rotation 6) (rotation 11) (rotation 25).
Definition sigma0 := blend (rotation 7) (rotation 18) (shift 3).
Definition sigma1 := blend (rotation 17) (rotation 19) (shift 10).

(** The first 32 bits of the fractional part of the [n]-th root of [p]. *)
Definition root_bits (n p : N) : N :=
  let try_bit r bit :=
    let r' := N.setbit r bit in if N.pow r' n <=? N.shiftl p (32 * n) then r' else r in
  fold_left try_bit (map N.of_nat (rev (seq 0 36))) 0 mod 4294967296.

(** The first 64 primes. *)
Definition primes : list N :=
  let candidates := map N.of_nat (seq 2 310) in
  filter (fun p => every (fun d => (p <=? d) || negb (p mod d =? 0)) candidates) candidates.

Definition cube_roots : list N := Eval vm_compute in map (root_bits 3) primes.
Definition square_roots : list N := Eval vm_compute in map (root_bits 2) (firstn 8 primes).
Definition round_constants : list word := map word_of_N cube_roots.
Definition initial_hash : list word := map word_of_N square_roots.

(** The schedule is built newest word first. *)
Definition extend_schedule (w : list word) : list word :=
  match w with
  | _ :: w2 :: _ :: _ :: _ :: _ :: w7 :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: w15 :: w16 :: _ =>
      sigma1 w2 + w7 + sigma0 w15 + w16 :: w
  | _ => w
  end.

(** One round for each pair of a constant and a word of the schedule. *)
Fixpoint rounds (ks ws : list word) (a b c d e f g h : word) : list word :=
  match ks, ws with
  | k :: ks, w :: ws =>
      let t1 := h + big_sigma1 e + (g ^ word_and e (f ^ g)) + k + w in
      let t2 := big_sigma0 a + (word_and a b ^ word_and c (a ^ b)) in
      rounds ks ws (t1 + t2) a b c (d + t1) e f g
  | _, _ => [a; b; c; d; e; f; g; h]
  end.

(** Hashes one block, whose words are given newest first. *)
Definition compress (hash block : list word) : list word :=
  match hash with
  | [a; b; c; d; e; f; g; h] =>
      let schedule := reverse (Nat.iter 48 extend_schedule block) in
      map (fun p => fst p + snd p) (combine hash (rounds round_constants schedule a b c d e f g h))
  | _ => hash
  end.

Definition append_byte : word -> byte -> word :=
  let eight := word_of_N 8 in fun w b => word_left w eight + word_of_byte b.

Definition big_endian (a b c d : byte) : word :=
  append_byte (append_byte (append_byte (word_of_byte a) b) c) d.

(** The hash so far, the words of the next block, and how many more it needs after the next word. *)
Definition progress : Type := list word * list word * nat.

(** Reads as many whole words of [bytes] as [measure] has, and gives what is left of both. A file
    may be large, so it is not copied. *)
Fixpoint absorb (measure bytes : list byte) (hash block : list word) (missing : nat)
  : list byte * list byte * progress :=
  match measure, bytes with
  | _ :: _ :: _ :: _ :: measure, a :: b :: c :: d :: bytes =>
      let block := big_endian a b c d :: block in
      match missing with
      | O => absorb measure bytes (compress hash block) [] 15
      | S missing => absorb measure bytes hash block missing
      end
  | _, _ => (measure, bytes, (hash, block, missing))
  end.

(** The bytes that follow a message of this [length] in its last block. *)
Definition padding (length : N) : list byte :=
  let digit i :=
    match Byte.of_N (N.shiftr (8 * length) (8 * i) mod 256) with Some b => b | None => x00 end in
  x80 :: repeat x00 (N.to_nat ((119 - length mod 64) mod 64)) ++ map digit [7; 6; 5; 4; 3; 2; 1; 0].

Fixpoint words (bytes : list byte) : list word :=
  match bytes with a :: b :: c :: d :: bytes => big_endian a b c d :: words bytes | _ => [] end.

(** Whether the last 32 bytes of a file of this [length] are the SHA-256 of the others. *)
Definition is_sealed (file : list byte) (length : N) : bool :=
  let '(odd, rest, (hash, block, missing)) := absorb (skipn 32 file) file initial_hash [] 15 in
  let last := firstn (List.length odd) rest ++ padding (length - 32) in
  let '(_, _, (hash, _, _)) := absorb last last hash block missing in
  pairwise word_eqb (words (skipn (List.length odd) rest)) hash.
