(** * Facts about the lists and tables of Base.v *)

From Coq Require Export PeanoNat Lia.
From Coq Require Import FMapPositive.
From Hopump Require Export Base.

#[global] Arguments N.add : simpl never.
#[global] Arguments N.sub : simpl never.
#[global] Arguments N.mul : simpl never.
#[global] Arguments N.succ : simpl never.
#[global] Arguments N.min : simpl never.
#[global] Arguments N.max : simpl never.
#[global] Arguments count : simpl never.
#[global] Arguments sum : simpl never.

(** Splits a number into zero and a successor. *)
Lemma zero_or_succ (x : N) : x = 0 \/ exists y, x = N.succ y.
Proof. destruct x using N.peano_ind; eauto. Qed.

Lemma prepend_succ {A} (first : A) rest x : prepend first rest (N.succ x) = rest x.
Proof.
  unfold prepend. rewrite N.pred_succ. destruct (N.eqb_spec (N.succ x) 0); [lia | reflexivity].
Qed.

Lemma item_succ {A} (first : A) l x : item (first :: l) (N.succ x) = item l x.
Proof. exact (prepend_succ (Some first) (item l) x). Qed.

Lemma item_nth {A} (l : list A) : forall i, item l i = nth_error l (N.to_nat i).
Proof.
  induction l as [|x l IH]; intros i; [now destruct (N.to_nat i)|].
  destruct (zero_or_succ i) as [->|[j ->]]; [reflexivity|].
  now rewrite item_succ, N2Nat.inj_succ, IH.
Qed.

Lemma item_In {A} [l : list A] [i x] : item l i = Some x -> In x l.
Proof. rewrite item_nth. apply nth_error_In. Qed.

Lemma item_map {A B} (f : A -> B) l i : item (map f l) i = option_map f (item l i).
Proof. rewrite !item_nth. apply nth_error_map. Qed.

Lemma flat_map_map {A B C} (f : B -> list C) (g : A -> B) l :
  flat_map f (map g l) = flat_map (fun x => f (g x)) l.
Proof. induction l; cbn; congruence. Qed.

Lemma count_length {A} (l : list A) : count l = N.of_nat (length l).
Proof.
  unfold count. induction l as [|x l IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, app_length, IH. cbn [fold_left length]. lia.
Qed.

Lemma count_cons {A} (x : A) l : count (x :: l) = N.succ (count l).
Proof. rewrite !count_length. cbn [length]. lia. Qed.

Lemma same_count {A B} (l : list A) (m : list B) : count l = count m -> length l = length m.
Proof. rewrite !count_length. lia. Qed.

(** ** Tests *)

Lemma some_true {A} (f : A -> bool) l : some f l = true <-> exists x, In x l /\ f x = true.
Proof. rewrite <- existsb_exists. induction l as [|x l IH]; cbn; [|destruct (f x)]; easy. Qed.

Lemma every_true {A} (f : A -> bool) l : every f l = true <-> forall x, In x l -> f x = true.
Proof. rewrite <- forallb_forall. induction l as [|x l IH]; cbn; [|destruct (f x)]; easy. Qed.

Lemma some_false {A} [f : A -> bool] [l] : some f l = false -> forall [x], In x l -> f x = false.
Proof.
  intros Hnone x Hx. apply not_true_is_false. intros Hf.
  rewrite (proj2 (some_true f l)) in Hnone; [easy | eauto].
Qed.

Lemma pairwise_true {A B} (f : A -> B -> bool) l m :
  pairwise f l m = true -> Forall2 (fun x y => f x y = true) l m.
Proof.
  revert m. induction l as [|x l IH]; intros [|y m]; cbn; try easy.
  destruct (f x y) eqn:E; [auto | easy].
Qed.

Lemma same_numbers l m : pairwise N.eqb l m = true -> l = m.
Proof. intros H%pairwise_true. induction H as [|x y l m ->%N.eqb_eq]; congruence. Qed.

Lemma among_true x l : among x l = true -> In x l.
Proof. now intros (y & Hy & ->%N.eqb_eq)%some_true. Qed.

Lemma is_empty_true {A} (l : list A) : is_empty l = true -> l = [].
Proof. now destruct l. Qed.

Lemma ascending_NoDup l : ascending N.ltb l = true -> NoDup l.
Proof.
  enough (H : ascending N.ltb l = true -> NoDup l /\ forall y, In y (tl l) -> hd 0 l < y) by tauto.
  induction l as [|x [|y l] IH];
    [split; [constructor | easy] | split; [repeat constructor|]; easy |].
  cbn [ascending]. destruct (N.ltb_spec x y) as [Hxy|]; [|easy]. intros [Hrest Hleast]%IH. cbn in *.
  assert (Hx : forall z, y = z \/ In z l -> x < z) by (intros z [<-|Hz%Hleast]; lia).
  split; [|exact Hx]. constructor; [intros Hin%Hx; lia | exact Hrest].
Qed.

(** Turns each test in the context that is known to be true into what it says. *)
Ltac read_tests :=
  repeat match goal with
  | H : _ && _ = true |- _ => let H' := fresh H in apply andb_prop in H as [H H']
  | H : _ || _ = false |- _ => let H' := fresh H in apply orb_false_elim in H as [H H']
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : (_ =? _) = true |- _ => apply N.eqb_eq in H
  | H : (_ <=? _) = true |- _ => apply N.leb_le in H
  | H : (_ <? _) = true |- _ => apply N.ltb_lt in H
  | H : String.eqb _ _ = true |- _ => apply String.eqb_eq in H
  | H : pairwise N.eqb _ _ = true |- _ => apply same_numbers in H
  | H : is_empty _ = true |- _ => apply is_empty_true in H
  | H : among _ _ = true |- _ => apply among_true in H
  end.

(** ** Sums and maxima *)

Lemma le_greatest {A} (f : A -> N) [l x] : In x l -> f x <= greatest (map f l).
Proof.
  induction l as [|y l IH]; [easy|]. cbn. fold (greatest (map f l)). intros [->|Hx%IH]; lia.
Qed.

Lemma sum_cons n l : sum (n :: l) = n + sum l.
Proof. reflexivity. Qed.

(** The sum of [f] over a list. *)
Fixpoint total {A} (f : A -> N) (l : list A) : N :=
  match l with [] => 0 | x :: l => f x + total f l end.

Lemma sum_map {A} (f : A -> N) l : sum (map f l) = total f l.
Proof. induction l as [|x l IH]; [reflexivity|]. cbn [map total]. now rewrite sum_cons, IH. Qed.

Lemma total_map {A B} (f : B -> N) (g : A -> B) l : total f (map g l) = total (fun x => f (g x)) l.
Proof. induction l; cbn; congruence. Qed.

Lemma total_app {A} (f : A -> N) l m : total f (l ++ m) = total f l + total f m.
Proof. induction l; cbn; lia. Qed.

Lemma total_flat_map {A B} (f : B -> N) (g : A -> list B) l :
  total f (flat_map g l) = total (fun x => total f (g x)) l.
Proof. induction l; cbn; rewrite ?total_app; lia. Qed.

Lemma total_ext {A} (f g : A -> N) [l] : (forall x, In x l -> f x = g x) -> total f l = total g l.
Proof. induction l as [|x l IH]; cbn; intros H; f_equal; auto. Qed.

Lemma total_add {A} (f g : A -> N) l : total (fun x => f x + g x) l = total f l + total g l.
Proof. induction l; cbn; lia. Qed.

Lemma total_scale {A} (f : A -> N) c l : total (fun x => f x * c) l = total f l * c.
Proof. induction l; cbn; lia. Qed.

Lemma total_positive {A} (f : A -> N) l : 0 < total f l -> exists x, In x l /\ 0 < f x.
Proof.
  induction l as [|x l IH]; cbn; [lia|]. intros H. destruct (N.lt_ge_cases 0 (f x)); [eauto|].
  destruct IH as (y & ? & ?); [lia | eauto].
Qed.

Lemma total_zero {A} (f : A -> N) l : (forall x, In x l -> f x = 0) -> total f l = 0.
Proof. induction l as [|x l IH]; cbn; intros H; [reflexivity|]. rewrite H, IH; auto. Qed.

Lemma le_total {A} (f : A -> N) [l x] : In x l -> f x <= total f l.
Proof. induction l as [|y l IH]; cbn; [easy|]. intros [->|Hx%IH]; lia. Qed.

Lemma total_included {A} (f : A -> N) l :
  NoDup l -> forall m, (forall x, In x l -> 0 < f x -> In x m) -> total f l <= total f m.
Proof.
  induction 1 as [|x l Hnew _ IH]; intros m Hm; cbn in *; [lia|].
  destruct (N.eq_0_gt_0_cases (f x)) as [->|Hx]; [now apply IH; auto|].
  destruct (in_split x m) as (before & after & ->); [auto|]. specialize (IH (before ++ after)).
  rewrite total_app in *. cbn. enough (total f l <= total f before + total f after) by lia.
  apply IH. intros y Hy Hpositive. specialize (Hm y). rewrite in_app_iff in *. cbn in Hm.
  intuition congruence.
Qed.

(** ** Lists that correspond item by item *)

Section Pairs.
  Context {A B : Type} (P : A -> B -> Prop).

  Lemma pairs_weaken [Q : A -> B -> Prop] [l m] :
    Forall2 P l m -> (forall x y, In x l -> In y m -> P x y -> Q x y) -> Forall2 Q l m.
  Proof. induction 1; cbn; auto 8. Qed.

  Lemma pairs_flip [l m] : Forall2 P l m -> Forall2 (fun y x => P x y) m l.
  Proof. induction 1; auto. Qed.

  Lemma pairs_length [l m] : Forall2 P l m -> length l = length m.
  Proof. induction 1; cbn; congruence. Qed.

  Lemma pairs_left [l m x] : Forall2 P l m -> In x l -> exists y, In y m /\ P x y.
  Proof. induction 1 as [|? ? ? ? ? _ IH]; cbn; [easy|]. intros [<-|(y' & ? & ?)%IH]; eauto. Qed.

  Lemma pairs_right [l m y] : Forall2 P l m -> In y m -> exists x, In x l /\ P x y.
  Proof. induction 1 as [|? ? ? ? ? _ IH]; cbn; [easy|]. intros [<-|(x' & ? & ?)%IH]; eauto. Qed.

  Lemma pairs_item [l m] :
    Forall2 P l m -> forall [i y], item m i = Some y -> exists x, item l i = Some x /\ P x y.
  Proof.
    induction 1 as [|? ? ? ? ? _ IH]; cbn; [easy|]. intros i z.
    destruct (i =? 0); [intros [= <-]|]; eauto.
  Qed.

  Lemma pairs_map_left {C} (f : C -> A) l m :
    Forall2 (fun x y => P (f x) y) l m -> Forall2 P (map f l) m.
  Proof. induction 1; cbn; auto. Qed.

  Lemma pairs_unmap_left {C} [f : C -> A] [l] :
    forall [m], Forall2 P (map f l) m -> Forall2 (fun x y => P (f x) y) l m.
  Proof. induction l; inversion 1; auto. Qed.

  Lemma pairs_map_right {C} (f : C -> B) l m :
    Forall2 (fun x y => P x (f y)) l m -> Forall2 P l (map f m).
  Proof. induction 1; cbn; auto. Qed.

  Lemma pairs_unmap_right {C} [f : C -> B] [m] :
    forall [l], Forall2 P l (map f m) -> Forall2 (fun x y => P x (f y)) l m.
  Proof. induction m; inversion 1; auto. Qed.

  (** Two lists that correspond to a third. *)
  Lemma pairs_through {C} [Q : A -> C -> Prop] [R : B -> C -> Prop] [l m n] :
    Forall2 P l m -> Forall2 Q l n -> (forall x y z, In x l -> P x y -> Q x z -> R y z) ->
    Forall2 R m n.
  Proof.
    intros H. revert n. induction H; inversion 1; subst; cbn; intros Hjoin; constructor; eauto.
  Qed.

  Lemma pairs_choose [l] : (forall x, In x l -> exists y, P x y) -> exists m, Forall2 P l m.
  Proof.
    induction l as [|x l IH]; cbn; intros H; [eauto|]. destruct (H x) as [y ?], IH as [m ?]; eauto.
  Qed.

  Lemma pairs_total [f : A -> N] [g : B -> N] [l m] :
    Forall2 P l m -> (forall x y, P x y -> f x <= g y) -> total f l <= total g m.
  Proof. intros H Hle. induction H as [|x y ? ? Hxy%Hle]; cbn; lia. Qed.
End Pairs.

Lemma pairs_same {A} (P : A -> A -> Prop) l : (forall x, In x l -> P x x) -> Forall2 P l l.
Proof. induction l; cbn; auto. Qed.

Lemma pairs_combined {A B} (P : A -> B -> Prop) l m :
  Forall2 P l m ->
  exists both, l = map fst both /\ m = map snd both /\ forall p, In p both -> P (fst p) (snd p).
Proof.
  induction 1 as [|x y ? ? Hxy _ (both & -> & -> & Hboth)]; [now exists []|].
  exists ((x, y) :: both). repeat split. intros p [<-|Hp]; auto.
Qed.

Lemma pairs_of_maps {X A B} (P : A -> B -> Prop) (f : X -> A) (g : X -> B) l :
  (forall x, In x l -> P (f x) (g x)) -> Forall2 P (map f l) (map g l).
Proof. intros H. now apply pairs_map_left, pairs_map_right, pairs_same. Qed.

(** ** Tables *)

Lemma lookup_insert {A} (t : table A) i x j :
  lookup (insert t i x) j = if i =? j then Some x else lookup t j.
Proof.
  unfold lookup, insert. destruct (N.eqb_spec i j) as [->|Hother]; [apply PositiveMap.gss|].
  apply PositiveMap.gso. intros E%(f_equal Pos.pred_N). rewrite !N.pos_pred_succ in E. congruence.
Qed.

Lemma lookup_nothing {A} i : lookup (@no_entries A) i = None.
Proof. apply PositiveMap.gempty. Qed.

Lemma lookup_or_insert {A} d (t : table A) i x j :
  lookup_or d (insert t i x) j = if i =? j then x else lookup_or d t j.
Proof. unfold lookup_or. rewrite lookup_insert. now destruct (i =? j). Qed.

Lemma lookup_or_nothing {A} (d : A) i : lookup_or d no_entries i = d.
Proof. unfold lookup_or. now rewrite lookup_nothing. Qed.

(** Each entry of a table has a property. *)
Definition all_entries {A} (P : N -> A -> Prop) (t : table A) : Prop :=
  forall i x, lookup t i = Some x -> P i x.

Lemma all_entries_nothing {A} (P : N -> A -> Prop) : all_entries P no_entries.
Proof. intros i x. now rewrite lookup_nothing. Qed.

Lemma all_entries_insert {A} (P : N -> A -> Prop) t i x :
  all_entries P t -> P i x -> all_entries P (insert t i x).
Proof.
  intros Ht Hx j y. rewrite lookup_insert.
  destruct (N.eqb_spec i j) as [<-|]; [now intros [= <-] | apply Ht].
Qed.

Lemma table_of_In {A} (l : list A) : all_entries (fun _ x => In x l) (table_of l).
Proof.
  unfold table_of, numbered. generalize (all_entries_nothing (fun _ x => In x l)) (incl_refl l).
  generalize (@no_entries A) 0. generalize l at 2 5 as rest.
  induction rest as [|x rest IH]; intros t i Ht Hrest; [exact Ht|].
  apply incl_cons_inv in Hrest as [Hx Hrest].
  apply IH; [now apply all_entries_insert | exact Hrest].
Qed.

Lemma In_buckets {A} (hash : A -> N) l x key :
  In x (lookup_or [] (buckets hash l) key) <-> In x l /\ hash x = key.
Proof.
  revert key. induction l as [|y l IH]; intros key; cbn [buckets fold_right].
  - rewrite lookup_or_nothing. cbn. tauto.
  - fold (buckets hash l). rewrite lookup_or_insert.
    destruct (N.eqb_spec (hash y) key); cbn [In]; rewrite IH; intuition congruence.
Qed.

(** [index_by] finds exactly the items with a name. *)
Lemma In_index_by {A} (name : A -> string) l s x :
  In x (index_by name l s) <-> In x l /\ name x = s.
Proof. unfold index_by. rewrite filter_In, In_buckets, String.eqb_eq. intuition congruence. Qed.
