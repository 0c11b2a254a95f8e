//! TRecS's finite data: numbers, `_case`, pairs and `_dcons`.

use crate::reader::{assert_round_trip, on_small_stack, read, refusal};
use hopump_tests::rewrite::enumerate;
use std::collections::BTreeSet;

fn scheme(rules: &str) -> String {
    format!("%BEGING\n{rules}\n%ENDG")
}

/// All trees of the encoding, by the independent interpreter.
fn trees(rules: &str) -> BTreeSet<String> {
    let grammar = read(scheme(rules));
    assert_round_trip(&grammar);
    let found = enumerate(&grammar.to_string().parse().unwrap(), 100_000);
    assert!(found.exhaustive, "{rules}");
    found
        .trees
        .iter()
        .map(|tree| tree.labels().join(" "))
        .collect()
}

#[test]
fn the_encoding_is_the_documented_one() {
    for (data, functions) in [
        (
            "S -> F 1. F n -> _case 3 n a b c.",
            "S -> F (fun x y z -> y). F n -> n a b c.",
        ),
        ("S -> F 7. F n -> e.", "S -> F (fun x -> x). F n -> e."),
        (
            "S -> F 0 e. F n -> _case 2 n a b.",
            "S -> F (fun x y -> x) e. F n x -> n (a x) (b x).",
        ),
        (
            "S -> _dcons (a, b) G. G x y -> y.",
            "S -> (fun k -> k a b) (fun x y -> G x y). G x y -> y.",
        ),
    ] {
        assert_eq!(
            read(scheme(data)).digest().unwrap(),
            read(functions).digest().unwrap(),
            "{data}"
        );
    }
}

#[test]
fn each_form_has_its_meaning() {
    for (rules, expected) in [
        ("S -> br (F 0) (F 2). F n -> _case 3 n a b c.", "a, c"),
        ("S -> _case 1 0 e.", "e"),
        ("S -> _case 2 01 a b.", "b"),
        ("S -> F 1 2. F m n -> _case 2 m a (_case 3 n b c d).", "d"),
        (
            "S -> F 1. F n -> g (_case 2 n a b) (_case 3 n c d e).",
            "g b d",
        ),
        (
            "S -> F (Not (Not One)). One -> 1. Not n -> _case 2 n 1 0. F n -> _case 2 n a b.",
            "b",
        ),
        ("S -> (_case 2 1 a _fun x -> b (b x)) e.", "b b e"),
        ("S -> T (_case 2 0 a b) e. T f x -> f (f x).", "a a e"),
        ("S -> _dcons (a, b) Both. Both f g -> f (g e).", "a b e"),
        ("S -> _dcons (a, b) g.", "g a b"),
        ("S -> _dcons (a, b) g c.", "g a b c"),
        (
            "S -> _dcons (_fun x -> a x, _fun x -> b x) (_fun f g -> g (f e)).",
            "b a e",
        ),
        (
            "S -> _dcons (1, (a, b)) F. F n p -> _dcons p (_fun x y -> _case 2 n x y).",
            "b",
        ),
        ("S -> _dcons (_case 2 1 a b, _case 2 0 a b) g.", "g b a"),
        // One pair is taken apart for results of two sorts.
        (
            "S -> G (a, e). G p -> L p (R p). L p -> _dcons p K. R p -> _dcons p J. K x y -> x. J x y -> y.",
            "a e",
        ),
        (
            "S -> _dcons (Swap (a, b)) g. Swap p -> _dcons p (_fun x y -> (y, x)).",
            "g b a",
        ),
        // Each use of a part makes its own choice.
        (
            "S -> _dcons (br a b, e) F. F x y -> g x x.",
            "g a a, g a b, g b a, g b b",
        ),
    ] {
        assert_eq!(Vec::from_iter(trees(rules)).join(", "), expected, "{rules}");
    }
}

#[test]
fn a_run_without_a_branch_gives_no_tree() {
    let cases = "F n -> br (_case 2 n a b) (_case 4 n c d e f).";
    for (start, expected) in [
        ("F 1", "b, d"),
        ("F 2", "e"),
        ("br (F 0) (F 3)", "a, c, f"),
        ("br (F 3) (F 4)", "f"),
        ("br (F 1) (F 4294967295)", "b, d"),
        ("br a ((_case 1 1 g) h)", "a"),
    ] {
        let text = scheme(&format!("S -> {start}. {cases}"));
        let grammar = read(&text);
        assert_round_trip(&grammar);
        // The rule for a missing branch never ends, so the search cannot say that it is complete.
        let found = enumerate(&grammar.to_string().parse().unwrap(), 10_000);
        let labels = found.trees.iter().map(|tree| tree.labels().join(" "));
        let trees = Vec::from_iter(BTreeSet::from_iter(labels));
        assert_eq!(trees.join(", "), expected, "{start}");
    }
}

/// Writes a term with data, and evaluates it directly. Variables hold numbers below 3, by value.
struct Program(fastrand::Rng);

impl Program {
    fn number(&mut self, scope: &[usize], depth: u32) -> (String, usize) {
        match self.0.u32(0..if depth == 0 { 2 } else { 4 }) {
            1 if !scope.is_empty() => self
                .0
                .choice(0..scope.len())
                .map(|x| (format!("x{x}"), scope[x]))
                .unwrap(),
            0 | 1 => self.0.choice(0..3).map(|n| (n.to_string(), n)).unwrap(),
            _ => self.inspect(scope, depth, Self::number),
        }
    }

    fn word(&mut self, scope: &[usize], depth: u32) -> (String, String) {
        if depth == 0 {
            return self
                .0
                .choice(["a", "b", "c"])
                .map(|a| (a.into(), format!("{a} ")))
                .unwrap();
        }
        if self.0.bool() {
            return self.inspect(scope, depth, Self::word);
        }
        let [(f, first), (g, second)] = [(); 2].map(|()| self.word(scope, depth - 1));
        (format!("(_fun y -> {f} ({g} y))"), first + &second)
    }

    fn inspect<T: Clone>(
        &mut self,
        scope: &[usize],
        depth: u32,
        part: fn(&mut Self, &[usize], u32) -> (String, T),
    ) -> (String, T) {
        let [(m, first), (n, second)] = [(); 2].map(|()| self.number(scope, depth - 1));
        if self.0.bool() {
            let all = [(); 3].map(|()| part(self, scope, depth - 1));
            return (
                format!("(_case 3 {m} {} {} {})", all[0].0, all[1].0, all[2].0),
                all[first].1.clone(),
            );
        }
        let x = scope.len();
        let (body, value) = part(self, &[scope, &[first, second]].concat(), depth - 1);
        (
            format!("(_dcons ({m}, {n}) (_fun x{x} x{} -> {body}))", x + 1),
            value,
        )
    }
}

#[test]
fn random_programs_give_the_tree_that_direct_evaluation_does() {
    for seed in 0..500 {
        let (term, word) = Program(fastrand::Rng::with_seed(seed)).word(&[], 4);
        assert_eq!(
            trees(&format!("S -> {term} e.")),
            BTreeSet::from([word + "e"]),
            "{term}"
        );
    }
}

#[test]
fn a_bound_derives_each_number_once() {
    let branches: String = (1..20).map(|next| format!("(a (F {next})) ")).collect();
    let grammar = read(scheme(&format!("S -> F 0. F n -> _case 20 n {branches}e.")));
    let theorem = hopump::prove(&grammar, &Default::default())
        .unwrap()
        .theorem;
    // Deriving the 20 λs of each number in each branch of each entry takes over 20³ steps.
    assert!(theorem.claim() == hopump::Claim::AtMost(20) && theorem.certificate().steps() < 4_000);
}

#[test]
fn bad_data() {
    let cases = [
        "S -> _case 2 0 a.",
        "S -> _case 2 0 a b c.",
        "S -> _case 1.",
        "S -> _case 0 0.",
        "S -> _case n a b.",
        "S -> _case 10001 0 a.",
        "S -> F 4294967296. F n -> e.",
        "S -> F 1st. F n -> e.",
        "S -> a _case 1 0 e.",
        "S -> _case 2 e a b.",
        "S -> _case 2 (a e) a b.",
        "S -> _case 2 K a b. K x y -> x.",
        "S -> 0 a b.",
        "S -> a 0.",
        "S -> F a. F f -> f 0.",
        "S -> a (e, e).",
        "S -> (a, b) G. G x y -> x.",
        "S -> _dcons e G. G x y -> x.",
        "S -> _dcons (a, b).",
        "S -> F (a, b, c). F p -> e.",
        "S -> F (a, ). F p -> e.",
        "S -> F (a, b. F p -> e.",
        "S -> a, b.",
        "S -> e. F p -> _dcons p G. G x rest -> F rest.",
    ];
    let entries =
        cases.map(|rules| format!("{}\n    {}\n", rules.escape_debug(), refusal(scheme(rules))));
    insta::assert_snapshot!(entries.concat());
}

#[test]
fn deep_and_wide_data_needs_no_stack_and_meets_the_limits() {
    const N: usize = 60_000;
    let work = || {
        for (open, close) in [("_case 2 1 e (", ")"), ("_dcons (e, e) (_fun x y -> ", ")")] {
            let rules = format!("S -> {}e{}.", open.repeat(N), close.repeat(N));
            assert!(read(scheme(&rules)).terms.len() > N);
        }
        let pairs = format!("S -> F {}e{}. F p -> e.", "(e, ".repeat(N), ")".repeat(N));
        assert!(refusal(scheme(&pairs)).contains("order limit"));
        let wide = format!(
            "S -> e. F n -> _case 10000 n{}.",
            " (F 9999)".repeat(10_000)
        );
        assert!(refusal(scheme(&wide)).contains("size limit"));
    };
    on_small_stack(work);
}
