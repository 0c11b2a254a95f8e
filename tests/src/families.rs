//! `.hog` text of any size, for tests of scale. Each function gives exactly `rules` rules.

/// `rules - 2` nonterminals hand a function round a ring. The last may stop, or go on with
/// `passed`.
fn ring(rules: usize, expect: &str, passed: &str) -> String {
    assert!(rules >= 3, "a ring needs three rules");
    let last = rules - 2;
    let links: String = (1..last)
        .map(|index| format!("F{index} f -> F{} f.\n", index + 1))
        .collect();
    format!(
        "%expect {expect}.\nS -> F1 (T a).\n{links}\
         F{last} f -> f e | F1 {passed}.\nT f x -> f (f x).\n"
    )
}

/// A long loop that doubles a function once a round: the words of 2, 4, 8, … letters.
pub fn doubling_loop(rules: usize) -> String {
    ring(rules, "chain", "(T f)")
}

/// The same loop with nothing gained: the only tree is `a (a e)`.
pub fn idle_loop(rules: usize) -> String {
    ring(rules, "finite", "f")
}

/// One choice among `rules - 1` nonterminals, of which only the last leads back to the start.
pub fn wide_choice(rules: usize) -> String {
    assert!(rules >= 3, "a choice needs three rules");
    let last = rules - 1;
    let choice: String = (1..last).map(|index| format!("A{index} | ")).collect();
    let leaves: String = (1..last)
        .map(|index| format!("A{index} -> b e.\n"))
        .collect();
    format!("%expect chain.\nS -> {choice}A{last}.\n{leaves}A{last} -> a S.\n")
}

/// One rule, whose only tree `a (a (… e))` has `depth + 1` nodes.
pub fn nested_term(depth: usize) -> String {
    format!(
        "%expect finite.\nS -> {}e{}.\n",
        "a (".repeat(depth),
        ")".repeat(depth)
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rewrite::enumerate;
    use crate::syntax::Grammar;

    #[test]
    fn families_have_the_stated_rules_and_trees() {
        for (text, rules, sizes, finite) in [
            (doubling_loop(3), 3, &[3, 5, 9][..], false),
            (doubling_loop(20), 20, &[3, 5, 9], false),
            (idle_loop(20), 20, &[3], true),
            (wide_choice(20), 20, &[2, 3, 4], false),
            (nested_term(20), 1, &[21], true),
        ] {
            let grammar: Grammar = text.parse().unwrap();
            let found = enumerate(&grammar, 2000);
            assert_eq!((grammar.rules.len(), found.exhaustive), (rules, finite));
            assert_eq!(
                Vec::from_iter(found.trees.iter().take(3).map(|tree| tree.size())),
                sizes
            );
        }
    }
}
