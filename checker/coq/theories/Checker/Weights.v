(** * The labels of bound types: how they compare and add up *)

From Hopump Require Import Program Certificate.

(** Spells out a label, to compare and to hash it. *)
Definition label_numbers (w : bound_label) : list N :=
  match w with
  | WNone => [0] | WNumber n => [1; n] | WOpaque i => [2; i] | WFin => [3]
  | WAffine c d => [4; c; d] | WLine c d => [5; c; d]
  end.

Definition is_none (w : bound_label) : bool := match w with WNone => true | _ => false end.
Definition is_fin (w : bound_label) : bool := match w with WFin => true | _ => false end.
Definition is_opaque (w : bound_label) : bool := match w with WOpaque _ => true | _ => false end.
Definition is_affine (w : bound_label) : bool := match w with WAffine _ _ => true | _ => false end.
Definition is_line (w : bound_label) : bool := match w with WLine _ _ => true | _ => false end.

(** A label as c·α + d. *)
Definition affine (w : bound_label) : option (N * N) :=
  match w with WNumber d => Some (0, d) | WAffine c d => Some (c, d) | _ => None end.

(** The order of weights: none, the numbers, the βs, and fin. Lines compare only with lines. *)
Definition label_below (low high : bound_label) : bool :=
  match low, high with
  | WLine c d, WLine e f | WAffine c d, WAffine e f => (c <=? e) && (d <=? f)
  | WLine _ _, _ | _, WLine _ _ => false
  | WNone, _ | _, WFin | WNumber _, WOpaque _ => true
  | WNumber d, (WNumber f | WAffine _ f) | WOpaque d, WOpaque f => d <=? f
  | _, _ => false
  end.

(** Whether a type says that no tree weighs more, or that some tree weighs as much. *)
Inductive side := Upper | Lower.

Definition is_upper_side (s : side) : bool := match s with Upper => true | Lower => false end.

(** Whether what is known of a weight implies what is claimed. *)
Definition implies (s : side) (known claimed : bound_label) : bool :=
  match s with
  | Upper => label_below known claimed
  | Lower =>
      if is_fin known || is_opaque known || is_none claimed then false
      else label_below claimed known
  end.

(** Whether c or d is too large for a certificate to hold. *)
Definition past_64_bits (p : N * N) : bool := 18446744073709551616 <=? N.max (fst p) (snd p).

(** The label for c·α + d. *)
Definition label_of_pair (p : N * N) : bound_label :=
  if fst p =? 0 then WNumber (snd p) else WAffine (fst p) (snd p).

(** c·w + d. *)
Definition line_at (c d : N) (w : bound_label) : bound_label :=
  match affine w with
  | Some (e, f) => let p := (c * e, c * f + d) in if past_64_bits p then WFin else label_of_pair p
  | None => WFin
  end.

(** The sum of labels that are all of the form c·α + d. *)
Fixpoint affine_sum (l : list bound_label) : option (N * N) :=
  match l with
  | [] => Some (0, 0)
  | w :: l => match affine w, affine_sum l with
              | Some (c, d), Some (e, f) => Some (c + e, d + f)
              | _, _ => None
              end
  end.

(** An upper bound's sum leaves out none and 0. *)
Definition adds_something (w : bound_label) : bool :=
  match w with WNone | WNumber 0 => false | _ => true end.

(** Whether a sum is at most [w]. A sum of several numbers and opaque values before βi
    is at most βi. *)
Definition sum_at_most (summands : list bound_label) (w : bound_label) : bool :=
  let summands := filter adds_something summands in
  match w with
  | WFin => true
  | WOpaque i =>
      pairwise (fun v _ => label_below v w) summands [tt]
      || every (fun v => match v with WNumber _ => true | WOpaque j => j <? i | _ => false end)
        summands
  | _ =>
      match affine_sum summands with Some p => label_below (label_of_pair p) w | None => false end
  end.

(** Whether a sum is at least [w]. A sum with α that passes 64 bits is refused, because the Rust
    checker refuses it. *)
Definition sum_at_least (summands : list bound_label) (w : bound_label) : bool :=
  match affine_sum summands with
  | Some p => implies Lower (label_of_pair p) w && negb (past_64_bits p && some is_affine summands)
  | None => false
  end.

(** Whether the sum of some weights implies a claimed weight, on either side. *)
Definition sum_implies (s : side) := match s with Upper => sum_at_most | Lower => sum_at_least end.

(** What a terminal itself adds. *)
Definition own_weight (counts : bool) : bound_label := WNumber (if counts then 1 else 0).
