(** * A run on the store gives a result that the program yields

    The store only grows. So each node that a program reads or makes is the same in the store that
    is left at the very end, and all proofs speak of that one store. *)

From Hopump Require Export Program Store Lists.

(** Each node is built from earlier ones. *)
Definition well_formed (s : store) : Prop :=
  0 < next_id s /\ node_at s ground = ground_node /\
  forall i, let n := node_at s i in
    n = node_of (form_of n) (map_form (node_at s) (form_of n)) (sort_id n) (inner_order n) /\
    forall part, In part (parts (form_of n)) -> part < i /\ i < next_id s.

(** The store [t] has all the nodes of [s]. *)
Definition extends (s t : store) : Prop :=
  next_id s <= next_id t /\ forall i, i < next_id s -> node_at t i = node_at s i.

(** The store at the end of a run. *)
Class final := { final_store : store; final_well_formed : well_formed final_store }.

(** A node of that store. *)
Definition the_node `{final} : id -> node := node_at final_store.

(** [m] can give [a], on its way to the final store. *)
Fixpoint yields `{final} {A} (m : program A) {struct m} : A -> Prop :=
  match m with
  | Return a => fun b => a = b
  | Reject _ => fun _ => False
  | Bind m k => fun b => exists a, yields m a /\ yields (k a) b
  | Get i => fun n => the_node i = n
  | Intern f sort _ => fun i => form_of (the_node i) = f /\ sort_id (the_node i) = sort
  | Spend _ => fun _ => True
  | Within _ _ m => yields m
  | Attempt _ m => fun result => forall a, result = Some a -> yields m a
  end.

Lemma extends_refl s : extends s s.
Proof. split; [lia | reflexivity]. Qed.

Lemma extends_trans s t u : extends s t -> extends t u -> extends s u.
Proof. intros [Hst Est] [Htu Etu]. split; [lia|]. intros i Hi. rewrite Etu, Est; auto; lia. Qed.

Lemma same_form_true f g : same_form f g = true -> f = g.
Proof. destruct f, g; cbn; intros H; read_tests; congruence. Qed.

Lemma map_form_ext {X Y} (g h : X -> Y) f :
  (forall x, In x (parts f) -> g x = h x) -> map_form g f = map_form h f.
Proof. destruct f; cbn; intros H; f_equal; auto using map_ext_in. Qed.

Lemma first_store_well_formed : well_formed first_store.
Proof.
  unfold well_formed, node_at. cbn [first_store nodes next_id].
  repeat split; rewrite ?lookup_or_nothing in *; easy.
Qed.

Lemma pay_done {A} cost work (k : N -> outcome A) a s left :
  pay cost work k = Done a s left -> k (work - cost) = Done a s left.
Proof. unfold pay. now destruct (cost <=? work). Qed.

(** [intern] gives a node with the form and sort asked for, and keeps the older nodes. *)
Lemma intern_sound [f sort order s work i t left] :
  intern f sort order s work = Done i t left -> well_formed s ->
  well_formed t /\ extends s t /\ i < next_id t /\ form_of (node_at t i) = f /\
  sort_id (node_at t i) = sort.
Proof.
  unfold intern. destruct (find _ _) as [old|] eqn:Hfind.
  - intros [= <- <- _]%pay_done Hs. apply find_some in Hfind as [_ H]. read_tests.
    auto 6 using extends_refl, same_form_true.
  - destruct (every _ _) eqn:Hparts; [|easy]. rewrite every_true in Hparts.
    intros [= <- E _]%pay_done (Hpositive & Hground & Hnodes).
    set (new := node_of f (map_form (node_at s) f) sort order) in *.
    assert (Hat : forall j, node_at t j = if next_id s =? j then new else node_at s j) by (subst t;
      apply lookup_or_insert).
    assert (Hnext : next_id t = N.succ (next_id s)) by now subst t.
    assert (Hold : forall j, j < next_id s -> node_at t j = node_at s j).
    { intros j Hj. rewrite Hat. destruct (N.eqb_spec (next_id s) j); [lia | reflexivity]. }
    assert (Hnew : node_at t (next_id s) = new) by now rewrite Hat, N.eqb_refl.
    rewrite Hnew. split; [|split; [split; [lia | exact Hold] | split; [lia | easy]]].
    split; [lia|]. split; [now rewrite Hold|]. intros j. cbv zeta. rewrite (Hat j).
    destruct (N.eqb_spec (next_id s) j) as [<-|_].
    + split; [|intros part Hpart%Hparts; read_tests; lia].
      cbn [new node_of form_of sort_id inner_order].
      rewrite (map_form_ext (node_at t) (node_at s)); [reflexivity|].
      intros part Hpart%Hparts. read_tests. auto.
    + destruct (Hnodes j) as [Hbuilt Hearlier]. split; [|intros part Hpart%Hearlier; lia].
      rewrite (map_form_ext (node_at t) (node_at s)); [exact Hbuilt|]. intros part Hpart%Hearlier.
      apply Hold. lia.
Qed.

(** A run keeps the store well formed, and its result is one that the program yields. *)
Theorem run_sound {A} [m : program A] :
  forall [s work a t left],
    run m s work = Done a t left -> well_formed s ->
    well_formed t /\ extends s t /\ forall W : final, extends t final_store -> yields m a.
Proof.
  induction m
    as [A a|A why|A B m IHm k IHk|i|f sort order|cost|A place number m IH|A allowance m IH];
    intros s work b t left; cbn [run].
  - intros [= <- <- _] Hs. now auto using extends_refl.
  - easy.
  - destruct (run m s work) as [a u rest|] eqn:Hfirst; [|easy]. intros Hsecond Hs.
    apply IHm in Hfirst as (Hu & Hsu & Hm); [|exact Hs].
    apply IHk in Hsecond as (Ht & Hut & Hk); [|exact Hu].
    split; [exact Ht|]. split; [eauto using extends_trans|]. intros W HW. exists a.
    eauto using extends_trans.
  - destruct (N.ltb_spec i (next_id s)); [|easy]. intros [= <- <- _] Hs.
    split; [exact Hs|]. split; [apply extends_refl|]. intros W [_ HW]. now apply HW.
  - intros H Hs. destruct (intern_sound H Hs) as (Ht & Hst & Hb & Hnode).
    split; [exact Ht|]. split; [exact Hst|]. intros W [_ HW]. cbn. unfold the_node. now rewrite HW.
  - intros [= _ <- _]%pay_done Hs. now auto using extends_refl.
  - destruct (run m s work) eqn:Hrun; [|easy]. intros [= <- <- _]. apply IH with (1 := Hrun).
  - destruct (run m s allowance) eqn:Hrun; intros [= <- <- _] Hs.
    + apply IH in Hrun as (Ht & Hst & Hm); [|exact Hs]. split; [exact Ht|]. split; [exact Hst|].
      intros W HW ? [= <-]. auto.
    + split; [exact Hs|]. split; [apply extends_refl | easy].
Qed.
