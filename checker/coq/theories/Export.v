(** * What `hopump explain --format coq` needs: names for variables, and bytes in hexadecimal

    An exported theorem is about the grammar that [rule_of] makes of the lines that it shows.
    [Compute] prints that grammar in the terms of Spec.v alone. *)

From Coq Require Export String List NArith.
From Coq Require Import Ascii Strings.Byte.
From Hopump Require Export Main.
From Hopump Require Import Lists.
Export ListNotations.

(** ** Grammars with names *)

(** A name is a variable if a λ binds it, a nonterminal under [call], and otherwise a terminal. *)
Inductive named :=
| name (x : string)
| call (A : string)
| apply (function argument : named)
| lambda (x : string) (body : named)
| choice (sides : list named).

Coercion name : string >-> named.
Coercion apply : named >-> Funclass.

(** The de Bruijn index of the name [x], where [bound] has the innermost name first. *)
Fixpoint index_of (x : string) (bound : list string) : option N :=
  match bound with
  | [] => None
  | y :: outer => if String.eqb x y then Some 0 else option_map N.succ (index_of x outer)
  end.

(** The term of [t], applied to [arguments]. Those of a terminal are its children. *)
Fixpoint resolve (bound : list string) (t : named) (arguments : list term) : term :=
  let applied head := fold_left App arguments head in
  match t with
  | name x => match index_of x bound with Some i => applied (Var i) | None => Con x arguments end
  | call A => applied (Nonterminal A)
  | apply s u => resolve bound s (resolve bound u [] :: arguments)
  | lambda x body => applied (Abs (resolve (x :: bound) body []))
  | choice sides => applied (Choice (map (fun side => resolve bound side []) sides))
  end.

(** The rule A x1 ... xk -> body. *)
Definition rule_of (A : string) (parameters : list string) (body : named) : rule :=
  (A, resolve [] (fold_right lambda body parameters) []).

(** ** Bytes *)

(** The value of a lower-case hexadecimal digit. *)
Definition digit (c : ascii) : N := let n := N_of_ascii c in if n <? 97 then n - 48 else n - 87.

(** Reads two digits for each byte. *)
Fixpoint bytes_of_line (s : string) : list byte :=
  match s with
  | String high (String low s) =>
      byte_of_ascii (ascii_of_N (16 * digit high + digit low)) :: bytes_of_line s
  | _ => []
  end.

(** The bytes of all the lines, in order. *)
Definition hexadecimal (lines : list string) : list byte := flat_map bytes_of_line lines.

(** ** A witness without its tree *)

(** Weakens a verdict to say only that some tree weighs [n] or more. *)
Definition without_tree (n : N) (v : verdict) : verdict :=
  match v with
  | Accepted G (Finite A b (Some w)) =>
      if n <=? least w then Accepted G (Finite A b (Some (Build_witness n None)))
      else Rejected [] "the witness is lighter"
  | Accepted _ (Finite _ _ None | Infinite _ _ _ | Holds _ | Violated _) | Rejected _ _ => v
  end.

(** The main theorem, for a witness whose tree is too large to write out. *)
Corollary accepted_without_tree n file G c :
  without_tree n (verify file) = Accepted G c -> true_of G c.
Proof.
  pose proof (accepted_claims_are_true file) as Htrue.
  destruct (verify file) as [G' [A b [w|]| | |]|]; try apply Htrue.
  cbn [without_tree]. destruct (N.leb_spec n (least w)); [|easy]. intros [= <- <-].
  destruct (Htrue _ _ eq_refl) as [Hbound Hwitness]. split; [exact Hbound|].
  unfold witnessed_by in *.
  cbn [shown least].
  destruct (shown w) as [p|]; [destruct Hwitness | destruct Hwitness as (p & ? & ?)]; exists p;
    (split; [assumption | lia]).
Qed.
