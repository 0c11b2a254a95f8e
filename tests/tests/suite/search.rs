//! The searches on small grammars, each aimed at one way to go wrong.

use crate::properties::{options, read};
use hopump::testing::{self, TestOptions};
use hopump::{ChainMode, Claim};
use hopump_tests::families;

pub const TOWER: &str = "T1 f x -> f (f x). T2 f x -> f (f x). T3 f x -> f (f x). T4 f x -> f (f x). T5 f x -> f (f x).";

pub fn claim(text: &str) -> Claim {
    testing::prove(&read(text), &options(ChainMode::Auto))
        .unwrap()
        .theorem
        .claim()
}

pub fn tight(text: &str) -> Claim {
    let mut options = options(ChainMode::Skip);
    options.tight = true;
    testing::prove(&read(text), &options)
        .unwrap()
        .theorem
        .claim()
}

#[test]
fn a_loop_beside_a_tower_is_pumped() {
    let text = format!("S -> L (T5 T4 T3 T2 T1 a). L f -> f e | b (L f). {TOWER}");
    assert_eq!(claim(&text), Claim::Chain);
}

#[test]
fn what_never_reaches_a_tree_does_not_count() {
    assert_eq!(
        claim("S -> F a. F f -> K e (f e) | F (T f). K x y -> x. T f x -> f (f x)."),
        Claim::AtMost(1)
    );
    assert_eq!(
        claim("S -> p L N | e. L -> a L | e. N -> a N."),
        Claim::AtMost(1)
    );
    assert_eq!(
        claim("%count a. S -> a (R d). R f -> f e | R (T f). T f x -> f (f x)."),
        Claim::AtMost(1)
    );
    assert_eq!(claim("S -> F e. F x -> p x (F (a x))."), Claim::Empty);
}

#[test]
fn an_unused_function_parameter_has_a_function_type() {
    assert_eq!(claim("S -> K a b. K f g -> f e."), Claim::AtMost(2));
}

#[test]
fn tight_finds_the_true_maximum() {
    assert_eq!(tight("S -> D (a e | z). D x -> p x x."), Claim::AtMost(5));
    assert_eq!(
        tight("%count a. S -> L (T (T (T (T (T (T a)))))). L f -> f e | L f. T f x -> f (f x)."),
        Claim::AtMost(64)
    );
    assert_eq!(
        tight("S -> D (D (D (D (D (D (D (D (D e)))))))). D x -> p x x."),
        Claim::AtMost(1023)
    );
}

#[test]
fn calls_on_outdated_values_do_not_swamp_the_search() {
    let text = "S -> F (F (F (fun f x -> f x))) a (a e). F g f x -> g (g f) (g f x) | F (fun f x -> f x) (g f) x.";
    assert_eq!(tight(text), Claim::AtMost(44));
}

#[test]
fn a_large_bound_may_pass_a_loop_at_a_higher_order() {
    let text =
        "S -> F (F (F (fun g x f -> g x f))) (F (fun g x f -> g x f) (fun x f -> f x)) (a (b e)) b.
        F h g x f -> h (h g) (h g x f) f | F h g x f.";
    assert_eq!(tight(text), Claim::AtMost(87));
}

#[test]
fn a_variable_that_is_used_many_times_does_not_swamp_the_search() {
    let text = "%count a. S -> F H G (p (F H G a z)) (G a z). G f -> f.
        F h g f x -> h g (h g f) x | F h (h g) (h (h g) f) x.
        H g f x -> g (g f) (g f e) | q (p x x) (a e) (H g (g (g f)) x).";
    let mut options = options(ChainMode::Skip);
    options.work = Some(2_000_000);
    assert_eq!(
        testing::prove(&read(text), &options)
            .unwrap()
            .theorem
            .claim(),
        Claim::Infinite
    );
}

#[test]
fn a_rule_that_uses_many_parameters_does_not_swamp_the_search() {
    let rest: String = (1..24).map(|index| format!("x{index} ")).collect();
    let text = format!(
        "%count a. S -> F {}. F x0 {rest} -> p x0 {rest} | F {rest} (a x0).",
        "e ".repeat(24)
    );
    let mut options = options(ChainMode::Skip);
    options.work = Some(20_000_000);
    assert_eq!(
        testing::prove(&read(&text), &options)
            .unwrap()
            .theorem
            .claim(),
        Claim::Infinite
    );
}

#[test]
fn growth_may_hide_in_an_argument() {
    for text in [
        "S -> R T. R g -> g a e | R (W g). W g f x -> g (g f) x. T f x -> f (f x).",
        "S -> F e z. F x y -> x | F y (p x x).",
        "%count e. S -> e | D S. D x -> p x x.",
    ] {
        assert_eq!(claim(text), Claim::Chain, "{text}");
    }
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    for text in [
        families::doubling_loop(10),
        families::idle_loop(10),
        families::wide_choice(10),
    ] {
        let bytes = || {
            testing::prove(&read(&text), &options(ChainMode::Auto))
                .unwrap()
                .theorem
                .certificate()
                .to_bytes()
        };
        assert_eq!(bytes(), bytes());
    }
}

#[test]
fn a_term_nested_50_000_deep_works() {
    let open = "a (".repeat(50_000);
    let close = ")".repeat(50_000);
    assert_eq!(tight(&families::nested_term(50_000)), Claim::AtMost(50_001));
    assert_eq!(claim(&format!("S -> e | {open}S{close}.")), Claim::Chain);
    let redexes = "(fun x -> a (".repeat(25_000) + "x" + &")) e".repeat(25_000);
    assert_eq!(claim(&format!("S -> {redexes}.")), Claim::Bounded);
}

#[test]
fn a_limit_gives_unknown_with_its_reason() {
    let reason = |change: fn(&mut TestOptions)| {
        let mut options = options(ChainMode::Auto);
        change(&mut options);
        testing::prove(&read(&families::idle_loop(10)), &options)
            .unwrap_err()
            .to_string()
    };
    assert!(
        reason(|options| options.timeout = std::time::Duration::ZERO)
            .starts_with("the time limit of 0 s")
    );
    assert!(reason(|options| options.memory_mb = 1).starts_with("the memory limit of 1 MB"));
}
