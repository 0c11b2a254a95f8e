//! The search for a bound: each strategy alone, and the grammars that only one of them settles.

use crate::properties::{Tally, check_bound, gave_up, options, read};
use crate::search::{TOWER, claim, tight};
use hopump::testing::{self, Searches, Strategy};
use hopump::{Certificate, ChainMode, Claim, Theorem};
use hopump_tests::hard::FAMILIES;
use hopump_tests::random;

const STRATEGIES: usize = Strategy::ALL.len();

fn theorem(text: &str, tight: bool) -> Theorem {
    let mut options = options(ChainMode::Skip);
    options.tight = tight;
    options.work = Some(5_000_000);
    testing::prove(&read(text), &options)
        .unwrap_or_else(|reason| panic!("{reason}:\n{text}"))
        .theorem
}

/// The format version that the bound needs without its witness, and with Opaque for Tame where that
/// will do.
fn version(text: &str, tight: bool) -> u8 {
    let alone = Certificate {
        witness: None,
        ..theorem(text, tight).certificate().clone()
    };
    let older = serde_json::to_string(&alone)
        .unwrap()
        .replace("Tame", "Opaque");
    let older = hopump::check(serde_json::from_str(&older).unwrap());
    older
        .as_ref()
        .map_or(&alone, Theorem::certificate)
        .to_bytes()[8]
}

fn family(name: &str, size: usize) -> String {
    (FAMILIES
        .iter()
        .find(|family| family.name == name)
        .unwrap()
        .text)(size)
}

/// The parameters of a register, and the arguments that `place` makes for a move.
fn register(places: usize, place: impl Fn(usize) -> String) -> (String, String) {
    (
        (0..places).map(|i| format!("x{i} ")).collect(),
        (0..places).map(|i| place(i) + " ").collect(),
    )
}

#[test]
fn each_strategy_alone_proves_only_what_is_true() {
    let mut proved = [0; STRATEGIES];
    for (seed, order) in itertools::iproduct!(100..130, 0..=4) {
        let grammar = random::grammar(seed, order);
        for (index, proved) in proved.iter_mut().enumerate() {
            let mut options = options(ChainMode::Skip);
            options.searches = Searches::BoundBy(Strategy::ALL[index]);
            options.work = Some(100_000);
            match testing::prove(&read(&grammar.to_string()), &options) {
                Ok(found) if index == seed as usize % STRATEGIES => {
                    check_bound(&grammar, &found.theorem, &mut Tally::new());
                    *proved += 1;
                }
                Ok(_) => *proved += 1,
                Err(reason) => assert!(gave_up(&reason), "{reason}\n{grammar}"),
            }
        }
    }
    assert!(proved.iter().all(|&count| count >= 30), "{proved:?}");
}

#[test]
fn a_huge_tree_in_an_idle_loop_is_bounded() {
    for rules in [
        "S -> L (T5 T4 T3 T2 T1 a). L f -> f e | L f.",
        "S -> L (T5 T4 T3 T2 T1 a e). L x -> x | L x.",
        "S -> T5 T4 T3 T2 T1 a e | S.",
        "S -> L. L -> H | M. M -> L. H -> T5 T4 T3 T2 T1 a e.",
        "S -> G a. G f -> L (T5 T4 T3 T2 T1 f). L f -> p (f e) (f (f e)) | L f.",
        "S -> L (T5 T4 T3 T2 T1 a) b. L f g -> f (g e) | L g f.",
        "S -> L (T5 T4 T3 T2 T1 a). L f -> f e | L (I f). I f x -> f x.",
        "S -> L (T5 T4 T3 T2 T1 a e). L x -> x | L (I x). I x -> x.",
        "S -> T1 (L (T5 T4 T3 T2 T1 a)) e. L f x -> f x | L f x.",
        "S -> L (T5 T4 T3 T2 T1 a) e. L f x -> f e | L f (f x).",
    ] {
        assert_eq!(
            claim(&format!("{rules} {TOWER}")),
            Claim::Bounded,
            "{rules}"
        );
    }
}

#[test]
fn a_huge_function_of_higher_order_in_an_idle_loop_is_bounded() {
    let helpers = "Same g -> g. Tr x y -> x. Fa x y -> y. Not b x y -> b y x.";
    for rules in [
        "S -> L H. L g -> g (g a) e | L g.",
        "S -> L H. L g -> g a e | L (Same g) | L (Same (Same g)).",
        "S -> L H. L g -> g a e | L (fun f x -> g f x).",
        "S -> L H. L g -> g a e | L (Back (Flip g)). Flip g x y -> g y x. Back g x y -> g y x.",
        "S -> L H T1. L g h -> g (h a) e | Swap L g h. Swap k x y -> k y x.",
        "S -> L H T1. L g h -> g a e | L (g | h) h.",
        "S -> L H Same. L g i -> g a e | L (i g) i.",
        "S -> L H. L g -> g a e | M g g. M g h -> L h | p (g b e) (h a e).",
        "S -> L K H. K g -> g a e. L k g -> k g | L (W k) g. W k g -> k g.",
        "S -> L (P H T1). L q -> q A | L (W q). P x y s -> s x y. W q s -> q (fun x y -> s y x). A g h -> g (h a) e.",
        "%count a. S -> L H. L g -> g a e | b (L (Same g)).",
        // The identity is huge too.
        "S -> L (H a e). L x -> x | L (H (fun y -> y) x).",
        // A boolean keeps the loop from growing.
        "S -> L Tr H. L b g -> b (g a e) (a (L b g)) | L (Not (Not b)) g.",
        "S -> L Tr H. L b g -> b (L Fa (U g)) (g a e) | L b g. U g f -> g (g f).",
        "S -> H (G Tr) e. G b x -> b (a x) (a (G b x)).",
        // A loop is a part of something huge.
        "S -> H (L a) e. L f x -> f x | L f x.",
        "S -> L (L (H a)) e. L f x -> f x | L f x.",
    ] {
        let text = format!("{rules} H -> T5 T4 T3 T2 T1. {helpers} {TOWER}");
        assert_eq!(theorem(&text, false).claim(), Claim::Bounded, "{rules}");
    }
}

#[test]
fn a_hidden_term_may_have_a_lambda_over_its_variables() {
    let rules = "S -> L (T5 T4 T3 T2 T1 a) e. L f x -> f x | L f (T1 (fun y -> p (f y) (f y)) e).";
    assert_eq!(
        theorem(&format!("{rules} {TOWER}"), false).claim(),
        Claim::Bounded
    );
}

#[test]
fn registers_are_bounded_however_they_move() {
    let letters = "a ".repeat(30);
    let shifted = |of: &'static str| {
        register(30, move |i| {
            if i == 0 {
                "a".into()
            } else {
                of.replace('#', &(i - 1).to_string())
            }
        })
    };
    let (all, doubled) = shifted("(T x#)");
    for rules in [
        format!("F {all} -> x29 e | F {}.", shifted("(C x# x#)").1),
        format!(
            "F {all} -> x29 e | G {}. G {all} -> F {}.",
            shifted("x#").1,
            register(30, |i| format!("(T x{i})")).1
        ),
        format!("F {all} -> x29 e | Shift F {all}. Shift k {all} -> k {doubled}."),
    ] {
        let text = format!("S -> F {letters}. {rules} T f x -> f (f x). C f g x -> f (g x).");
        assert_eq!(theorem(&text, false).claim(), Claim::Bounded, "{rules}");
    }
    // Without the reset it is a ring, which grows.
    let ring = format!("S -> F a a. F f g -> g e | F (T g) (T f). {TOWER} T f x -> f (f x).");
    assert_eq!(theorem(&ring, false).claim(), Claim::Infinite);
}

#[test]
fn the_hard_families_have_small_bounds() {
    for (name, size, expected) in [
        ("copied bits", 3, Claim::AtMost(0)),
        ("copied bits", 8, Claim::AtMost(1)),
        ("copied bits before a loop", 6, Claim::AtMost(0)),
        ("counter", 8, Claim::AtMost(256)),
        ("idle tower by order", 8, Claim::Bounded),
        ("idle tower through an identity", 6, Claim::Bounded),
        ("idle towers through a swap", 6, Claim::Bounded),
        ("shifted trees", 80, Claim::Bounded),
        ("shifted functions", 20, Claim::Bounded),
        ("shifted functionals", 8, Claim::Bounded),
        ("shifted lambdas", 20, Claim::Bounded),
        ("shifted by a choice of moves", 20, Claim::Bounded),
    ] {
        let theorem = theorem(&family(name, size), false);
        assert_eq!(theorem.claim(), expected, "{name}");
        assert!(theorem.certificate().to_bytes().len() < 200_000, "{name}");
    }
}

#[test]
fn a_loop_may_wrap_a_function_that_is_applied_to_itself() {
    let swapping =
        "S -> F (G (fun f x y -> f y x | f x x)). F g -> g (G g p) (g p e e) (b z) | F (g | g).
        G g f x y -> g (fun u v -> g f x u) (g f y x) (e | y).";
    assert_eq!(theorem(swapping, false).claim(), Claim::AtMost(881));
    let large =
        format!("S -> L (T4 T3 T2 T1). L g -> g (g a) e | L (Same g). Same g -> g. {TOWER}");
    assert_eq!(theorem(&large, false).claim(), Claim::AtMost((1 << 32) + 1));
}

#[test]
fn tight_names_a_large_number_in_a_small_proof() {
    let words: String = (0..50)
        .map(|i| format!("A{i} x -> A{0} (A{0} x) | a (A{0} x). ", i + 1))
        .collect();
    for (rules, expected) in [
        ("S -> T4 T3 T2 T1 a e.", 65_537),
        ("S -> L (T4 T3 T2 T1 a). L f -> f e | L f.", 65_537),
        ("S -> T4 T3 T2 T1 A e. A x -> a x | b (b x).", 131_073),
        (
            "S -> T4 T3 T2 T1 (F a) e. F f x -> G f x e. G f x y -> p (f x) y.",
            196_609,
        ),
        ("S -> T2 T1 (T2 T1 (T1 D)) e. D x -> p x x.", (1 << 33) - 1),
        // These two have a function without a line, inside one that has.
        ("S -> T4 T3 T2 T1 a (A e). A x -> x | b (b e).", 65_539),
        ("S -> T4 T3 T2 T1 a (G p e). G g x -> g x x.", 65_539),
        (&format!("S -> A0 e. {words} A50 x -> b x."), (1 << 50) + 1),
    ] {
        let theorem = theorem(&format!("{rules} {TOWER}"), true);
        assert_eq!(theorem.claim(), Claim::AtMost(expected), "{rules}");
        assert!(theorem.certificate().to_bytes().len() < 20_000, "{rules}");
    }
    assert_eq!(
        tight(&family("shifted functions", 20)),
        Claim::AtMost((1 << 19) + 1)
    );
}

#[test]
fn tight_says_when_the_number_cannot_be_written() {
    let mut options = options(ChainMode::Skip);
    options.tight = true;
    let proved = testing::prove(&read(&family("shifted trees", 65)), &options).unwrap();
    assert_eq!(proved.theorem.claim(), Claim::Bounded);
    assert_eq!(
        proved.shortfall.unwrap(),
        "the greatest weight is too large to certify"
    );
    assert_eq!(tight(&family("shifted trees", 64)), Claim::AtMost(u64::MAX));
}

#[test]
fn a_limit_that_stops_the_search_for_a_witness_keeps_the_bound() {
    let mut options = options(ChainMode::Skip);
    options.work = Some(5_000_000);
    let tower = family("idle tower by order", 8);
    let proved = testing::prove(&read(&tower), &options).unwrap();
    assert_eq!(
        (proved.theorem.claim(), proved.theorem.witness()),
        (Claim::Bounded, None)
    );
    assert!(
        proved
            .shortfall
            .unwrap()
            .starts_with("there is no witness, and the language may even be empty")
    );
    // The size of a member bounds the narrowed language, but that says nothing about the grammar.
    options.work = Some(1_000);
    let asked = read(&format!("%member a (a e). {tower}"));
    let reason = testing::prove(&asked, &options).unwrap_err().to_string();
    assert!(
        reason.starts_with("the limit of 1000 units of work"),
        "{reason}"
    );
}

#[test]
fn version_2_is_written_only_for_its_rules() {
    let idle = |start: &str, call: &str| format!("S -> L ({start}). L f -> {call} | L f. {TOWER}");
    let written = |text: &str| theorem(text, false).certificate().to_bytes()[8];
    // An empty language has no witness.
    assert_eq!((written("S -> a S."), written("S -> a e.")), (1, 2));
    assert_eq!(version(&idle("T5 T4 T3 T2 T1 a", "f e"), false), 1);
    assert_eq!(version(&idle("T5 T4 T3 T2 T1", "f a e"), false), 2);
    assert_eq!(version(&family("counter", 6), true), 1);
    assert_eq!(version(&family("doublers", 3), true), 1);
    assert_eq!(version(&family("doublers", 4), false), 1);
    assert_eq!(version(&family("doublers", 4), true), 2);
}

#[test]
fn a_proof_whose_file_would_be_refused_is_not_returned() {
    let mut grammar = read("S -> a e.");
    grammar.names = vec!["x".repeat(1_000); 68_000];
    let reason = testing::prove(&grammar, &options(ChainMode::Skip))
        .unwrap_err()
        .to_string();
    assert!(
        reason.ends_with("past the limit on the bytes of a certificate (67108864)"),
        "{reason}"
    );
}
