//! Seeded random grammars and questions, near twins, and shrinking.

mod ask;
mod dice;
mod edit;
mod generate;

pub use ask::{asked, question};
pub(crate) use dice::Dice;
pub use edit::{shrink, twins};
pub use generate::grammar;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rewrite::{Membership, enumerate, generates};
    use crate::syntax::{Grammar, Term};

    /// `fun y0 y1 -> probe (f y0 y1)`, for the function `f` of two arguments.
    fn spy(function: &str, arity: usize) -> Term {
        let names: Vec<String> = (0..arity).map(|index| format!("y{index}")).collect();
        let arguments = names.iter().cloned().map(Term::Variable);
        let call = arguments.fold(Term::Variable(function.into()), Term::apply);
        Term::Terminal("probe".into()).apply(call).under(&names)
    }

    /// Whether a parameter of the highest order is called on the way to some tree. Each such
    /// parameter is rebound to a function that also emits a `probe` when called.
    fn calls_a_top_parameter(grammar: &Grammar) -> bool {
        let sorting = grammar.sorting().unwrap();
        let mut probed = grammar.clone();
        for rule in &mut probed.rules {
            let sorts = &sorting.nonterminals[&rule.name].0;
            for (name, sort) in rule.parameters.iter().zip(sorts) {
                if sort.order() + 1 == sorting.order {
                    let rebinding = Term::Lambda(name.clone(), rule.body.clone().into());
                    rule.body = rebinding.apply(spy(name, sort.0.len()));
                }
            }
        }
        enumerate(&probed, 1000)
            .trees
            .iter()
            .any(|tree| tree.weight(&["probe".to_owned()].into()) > 0)
    }

    #[test]
    fn grammars_survive_printing_and_have_the_order_asked_for() {
        for (seed, order) in itertools::iproduct!(0..100, 0..=4) {
            let drawn = grammar(seed, order);
            let read: Grammar = drawn.to_string().parse().unwrap();
            assert_eq!(read, grammar(seed, order));
            assert_eq!(read.sorting().unwrap().order, order);
            assert!((2..=6).contains(&read.rules.len()));
        }
    }

    #[test]
    fn every_kind_of_language_is_common_at_every_order() {
        for order in 0..=4 {
            let mut empty = 0;
            let mut bounded = 0;
            let mut growing = 0;
            let mut called = 0;
            for seed in 0..200 {
                let drawn = grammar(seed, order);
                let heaviest = |fuel| {
                    enumerate(&drawn, fuel)
                        .trees
                        .iter()
                        .map(|tree| tree.weight(&drawn.counted))
                        .max()
                };
                match heaviest(3000) {
                    None => empty += 1,
                    weight if weight == heaviest(300) => bounded += 1,
                    _ => growing += 1,
                }
                called += usize::from(calls_a_top_parameter(&drawn));
            }
            println!(
                "order {order}: {empty} empty, {bounded} bounded, {growing} growing, {called} call"
            );
            assert!(empty >= 15 && bounded >= 40 && growing >= 40);
            assert!(order == 0 || called * 4 >= (bounded + growing) * 3);
        }
    }

    #[test]
    fn the_two_interpreters_agree_on_grammars_and_their_twins() {
        let mut refused = 0;
        for (seed, order) in itertools::iproduct!(0..20, 0..=4) {
            let drawn = grammar(seed, order);
            let found = enumerate(&drawn, 1000);
            for tree in found.trees.iter().take(3) {
                assert_eq!(
                    generates(&drawn, tree, 100_000),
                    Membership::Yes,
                    "{drawn}{tree:?}"
                );
            }
            if !found.exhaustive {
                continue;
            }
            for twin in &twins(&drawn) {
                assert_eq!(&twin.to_string().parse::<Grammar>().unwrap(), twin);
                for tree in enumerate(twin, 200).trees.iter().take(3) {
                    let expected = if found.trees.contains(tree) {
                        Membership::Yes
                    } else {
                        Membership::No
                    };
                    assert_eq!(
                        generates(&drawn, tree, 100_000),
                        expected,
                        "{drawn}{tree:?}"
                    );
                    refused += usize::from(expected == Membership::No);
                }
            }
        }
        assert!(refused > 100);
    }

    #[test]
    fn twins_differ_in_each_kind_of_place() {
        let found = twins(&"S -> F (a e). F x -> x | b x.".parse().unwrap());
        for change in ["F (b e).", "F x -> x.", "S -> F e.", "%count a b."] {
            assert!(
                found.iter().any(|twin| twin.to_string().contains(change)),
                "{change}"
            );
        }
    }

    #[test]
    fn shrinking_keeps_only_what_the_failure_needs() {
        let large = "S -> a (F a) | e. F f -> p (f e) (b (G e)). G x -> a x."
            .parse()
            .unwrap();
        let emits_b = |grammar: &Grammar| {
            enumerate(grammar, 500)
                .trees
                .iter()
                .any(|tree| tree.labels().contains(&"b"))
        };
        assert_eq!(
            shrink(&large, emits_b).to_string(),
            "%terminals a/1 b/1 e/0 p/2.\nS -> F a.\nF f -> b e.\n"
        );
    }
}
