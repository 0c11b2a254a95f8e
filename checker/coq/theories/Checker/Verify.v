(** * From the bytes of a certificate to a claim *)

From Coq Require Import Init.Byte.
From Hopump Require Import Program Store Certificate Decode Grammar Weights Bound Witness Pump
  Chain.

(** A claim about a grammar, or the condition that failed and the places around it. *)
Inductive verdict :=
| Accepted (G : grammar) (c : claim)
| Rejected (places : list (string * option N)) (condition : string).

(** The bound that the start symbol's type gives. *)
Definition bound_of (w : bound_label) : bound :=
  match w with
  | WNone => NoTree
  | WNumber n => AtMost n
  | WOpaque _ | WFin | WAffine _ _ | WLine _ _ => SomeBound
  end.

(** Checks a proof and its witness, and gives the claim that they show. *)
Definition check_proof (g : loaded) (p : proof) (w : option bound_proof) : program claim :=
  let is_verdict :=
    match p with PHolds _ | PViolated _ => true | PFinite _ | PInfinite _ _ => false end in
  require (Bool.eqb (asks_property g) is_verdict) "the proof answers the question" ;;;
  match p, w with
  | PFinite b, None =>
      b <- check_bound g Upper b ;; Return (Finite (narrowing g) (bound_of (start_label b)) None)
  | PFinite b, Some w =>
      b <- check_bound g Upper b ;;
      w <- Within "witness" None (check_witness g w) ;;
      Return (Finite (narrowing g) (bound_of (start_label b)) (Some w))
  | (PInfinite _ _ | PHolds _ | PViolated _), Some _ => Reject "a witness goes with a bound"
  | PHolds b, None => _ <- check_bound g Upper b ;; Return (Holds (its_automaton g))
  | PViolated b, None => _ <- check_bound g Lower b ;; Return (Violated (its_automaton g))
  | PInfinite p c, None =>
      checked <- check_pump g p ;;
      numbers <- match c with
                 | Some c => n <- check_chain g c (fst checked) ;; Return (Some n)
                 | None => Return None
                 end ;;
      Return (Infinite (narrowing g) (snd checked) numbers)
  end.

(** Checks a decoded certificate. *)
Definition check (c : certificate) : program (grammar * claim) :=
  g <- Within "grammar" None (load (statement c)) ;;
  claim <- check_proof g (its_proof c) (its_witness c) ;;
  Return (its_grammar g, claim).

(** The work that a file of some length may ask for. It is no less than the Rust checker allows. *)
Definition budget (length : N) : N := N.min 200000000 (20000000 + 50 * length).

(** The checker. Main.v states what holds when it accepts. *)
Definition verify (file : list byte) : verdict :=
  let length := count file in
  match decode file length with
  | inr fault => Rejected [] fault
  | inl c =>
      match run (check c) first_store (budget length) with
      | Done (G, claim) _ _ => Accepted G claim
      | Failed places condition => Rejected places ("this condition is broken: " ++ condition)
      end
  end.
