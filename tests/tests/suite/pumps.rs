//! The pump search on grammars that each need one of its parts. Work is limited, so a part that is
//! lost fails its test and does not merely slow it.

use crate::chains::check_chain;
use crate::properties::{options, read};
use hopump::testing::{self, Searches};
use hopump::{ChainMode, Claim};

fn claim(text: &str, chain: ChainMode, work: u64) -> Claim {
    let mut options = options(chain);
    options.searches = Searches::PumpOnly;
    options.work = Some(work);
    testing::prove(&read(text), &options)
        .unwrap_or_else(|why| panic!("{why}\n{text}"))
        .theorem
        .claim()
}

fn pumps(text: &str, work: u64) {
    assert_eq!(claim(text, ChainMode::Skip, work), Claim::Infinite);
}

fn each(range: impl Iterator<Item = usize>, text: impl Fn(usize) -> String) -> String {
    range.map(text).collect::<Vec<_>>().join(" ")
}

/// `T{height} … T1`, and their rules.
fn tower(height: usize, body: &str) -> (String, String) {
    (
        each((1..=height).rev(), |i| format!("T{i}")),
        each(1..=height, |i| format!("T{i} f x -> {body}.")),
    )
}

#[test]
fn a_function_of_high_order_is_composed_with_itself() {
    for body in ["f (f x)", "f (f (f x))", "f (f x) | f x | x"] {
        let (names, rules) = tower(8, body);
        let start = "%count a. S -> R T. T f x -> f (f x).";
        pumps(
            &format!("{start} R f -> f {names} a e | R (Q f). Q f x -> f (f x). {rules}"),
            3_000_000,
        );
    }
}

#[test]
fn a_numeral_on_a_tower_counts_up_from_either_side() {
    for successor in ["f (n f x)", "n f (f x)"] {
        let (names, rules) = tower(9, "f (f x)");
        let numerals = format!("Z f x -> x. Su n f x -> {successor}.");
        pumps(
            &format!("S -> F Z. F n -> n {names} a e | F (Su n). {numerals} {rules}"),
            3_000_000,
        );
    }
}

#[test]
fn rotating_functions_get_their_chain_by_default() {
    let first = "a ".repeat(20);
    let rest = each(1..20, |i| format!("f{i}"));
    let text =
        format!("S -> F {first}. F f0 {rest} -> f0 e | F {rest} (Co f0 f1). Co f g x -> f (g x).");
    let theorem = testing::prove(&read(&text), &options(ChainMode::Auto))
        .unwrap()
        .theorem;
    assert_eq!(check_chain(&theorem).links, 2);
}

/// The loop goes on only while it guesses each of 14 bits right, and a wrong guess gives a leaf.
#[test]
fn a_loop_is_found_behind_many_booleans() {
    let bits = each(0..14, |i| format!("b{i}"));
    let guesses = each(0..14, |i| {
        let next = format!("G{} {bits}", i + 1);
        format!("G{i} {bits} -> b{i} ({next}) e | b{i} e ({next}).")
    });
    let start = "T U ".repeat(7);
    let turned = each((0..14).rev(), |i| format!("b{i}"));
    let rules = format!("{guesses} G14 {bits} -> a (G0 {turned}). T x y -> x. U x y -> y.");
    pumps(&format!("%count a. S -> G0 {start}. {rules}"), 500_000);
}

#[test]
fn a_variable_does_not_mix_the_types_of_different_arguments() {
    let text = "%count a.
        S -> F (G (fun f x y -> f x y)) ((fun x y -> F (fun f u v -> f y x) p y y) | p) z (b e).
        F g f x y -> F g (g f) x y | g (g f) (f y x) (a y).
        G g f x y -> g f (g f y x) (g f x x).";
    pumps(text, 300_000);
}

#[test]
fn a_loop_that_needs_more_than_the_way_out_is_not_dropped() {
    pumps(
        "S -> F I. F f -> a (a (a e)) | a (f (F f)). I x -> x.",
        10_000,
    );
    pumps(
        "%count a. S -> G I. G f -> a (a (a e)) | F f. F f -> a e | a (f (F f)). I x -> x.",
        10_000,
    );
}

#[test]
fn a_loop_is_found_past_a_side_that_never_ends() {
    let padding = each(0..700, |i| format!("P{i} x -> b (P{} x) | N x.", i + 1));
    pumps(
        &format!("%count a. S -> P0 e. {padding} P700 x -> x | a (P700 x). N x -> b (N x)."),
        300_000,
    );
}

#[test]
fn auto_gives_up_on_a_chain_within_its_work() {
    let (names, rules) = tower(4, "f (f x)");
    let text = format!(
        "S -> F Z. F n -> n {names} a e | F (Su n). Z f x -> x. Su n f x -> f (n f x). {rules}"
    );
    assert_eq!(claim(&text, ChainMode::Auto, 4_000_000), Claim::Infinite);
}

/// No run gets through the tower, and the padding makes the program large.
#[test]
fn a_large_program_may_gain_in_an_argument_that_is_used_once() {
    let (names, rules) = tower(5, "f (f x)");
    let padding = each(0..700, |i| format!("P{i} x -> P{} x.", i + 1));
    for passed in ["a x", "p x x"] {
        let repeat = format!("P700 x -> z | x | P700 ({passed}).");
        pumps(
            &format!("%count a. S -> {names} b (P0 (a e)). {padding} {repeat} {rules}"),
            2_000_000,
        );
    }
}
