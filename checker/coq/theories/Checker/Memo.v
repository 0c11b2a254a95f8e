(** * Recursion that solves each subproblem once

    This is what keeps the sharing in a certificate's tables. A problem, which is the key of the
    memo, is a pair of numbers. Where it is about one node, its second number is 0. *)

From Hopump Require Import Program.

(** A computation of an [A] that may ask for the answers, of type [V], to other problems. *)
Inductive task (V A : Type) : Type :=
| Answer (a : A)
| Ask (problem : N * N) (k : V -> task V A)
| Perform {B} (m : program B) (k : B -> task V A).
Arguments Answer {V A}. Arguments Ask {V A}. Arguments Perform {V A B}.

Notation "x <-- m ;; k" :=
  (Perform m (fun x => k)) (at level 61, m at next level, right associativity).

(** Asks for the answer to each problem, in order. *)
Fixpoint ask_all {V A} (problems : list (N * N)) (k : list V -> task V A) : task V A :=
  match problems with
  | [] => k []
  | p :: problems => Ask p (fun v => ask_all problems (fun vs => k (v :: vs)))
  end.

(** Runs a task, with [solve] for the problems that it asks about. *)
Fixpoint perform {V A} (solve : N * N * grid V -> program (V * grid V)) (t : task V A)
    (memo : grid V) : program (A * grid V) :=
  match t with
  | Answer a => Return (a, memo)
  | Ask problem k => r <- solve (problem, memo) ;; perform solve (k (fst r)) (snd r)
  | Perform m k => b <- m ;; perform solve (k b) memo
  end.

(** Solves a problem by [method], unless the memo has its answer. *)
Definition solver {V} (method : N * N -> task V V) : N * N * grid V -> program (V * grid V) :=
  recurse (fun solve '(problem, memo) =>
    match lookup_pair memo problem with
    | Some v => Return (v, memo)
    | None =>
        also Spend 1 ;;;
        r <- perform solve (method problem) memo ;;
        Return (fst r, insert_pair (snd r) problem (fst r))
    end).

(** Solves problems in advance, so that later tasks find them in the memo. *)
Definition prepare_more {V} (method : N * N -> task V V)
    : list (N * N) -> grid V -> program (grid V) :=
  fold (fun memo problem => r <- solver method (problem, memo) ;; Return (snd r)).

(** The memo that has the answers to these problems. *)
Definition prepare {V} (method : N * N -> task V V) (problems : list (N * N)) : program (grid V) :=
  prepare_more method problems no_entries.

(** Runs a task from a memo, and keeps only its result. *)
Definition finish {V A} (method : N * N -> task V V) (memo : grid V) (t : task V A) : program A :=
  r <- perform (solver method) t memo ;; Return (fst r).

(** Solves one problem from an empty memo. *)
Definition solve {V} (method : N * N -> task V V) (problem : N * N) : program V :=
  finish method no_entries (Ask problem Answer).
