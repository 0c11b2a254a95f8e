//! A call-by-name rewriting interpreter for well-sorted grammars. It knows nothing of types or
//! pumps.

mod enumerate;
mod generates;
mod prefix;
mod terms;

pub use enumerate::{Enumeration, enumerate};
pub use generates::{Membership, begins_with, generates};
pub use prefix::prefix;

#[cfg(test)]
mod tests {
    use super::Membership::{No, OutOfFuel, Yes};
    use super::*;

    const DOUBLING: &str = "S -> R a. R f -> f e | R (T f). T f x -> f (f x).";

    fn language(text: &str) -> Vec<String> {
        let found = enumerate(&text.parse().unwrap(), 1000);
        assert!(found.exhaustive);
        let mut trees: Vec<String> = found.trees.iter().map(ToString::to_string).collect();
        trees.sort();
        trees
    }

    fn member(text: &str, tree: &str) -> Membership {
        generates(&text.parse().unwrap(), &tree.parse().unwrap(), 20_000)
    }

    #[test]
    fn each_copy_of_an_argument_chooses_again() {
        assert_eq!(
            language("S -> D (e | z). D x -> p x x."),
            ["p e e", "p e z", "p z e", "p z z"]
        );
        assert_eq!(language("S -> (fun f -> f (f e)) (a | b).").len(), 4);
    }

    #[test]
    fn idle_loops_and_dropped_arguments_hide_nothing() {
        let swap = "S -> F a d. F f g -> F g f | f (g e).";
        assert_eq!(language(swap), ["a (d e)", "d (a e)"]);
        assert_eq!(
            (member(swap, "d (a e)"), member(swap, "a (a e)")),
            (Yes, No)
        );
        assert_eq!(language("S -> (fun x y -> x) e N. N -> a N."), ["e"]);
        assert!(language("S -> p e N. N -> a N.").is_empty());
    }

    #[test]
    fn an_endless_search_is_not_an_answer() {
        let found = enumerate(&DOUBLING.parse().unwrap(), 1000);
        assert!(!found.exhaustive);
        assert_eq!(
            Vec::from_iter(found.trees[..4].iter().map(|tree| tree.size())),
            [2, 3, 5, 9]
        );
        assert_eq!(member(DOUBLING, "a (a (a e))"), OutOfFuel);
    }

    #[test]
    fn a_prefix_is_cut_at_its_depth_and_where_rewriting_idles() {
        let scheme = "S -> F e. F x -> p (a x) (p L (F (a x))). L -> L."
            .parse()
            .unwrap();
        assert_eq!(
            prefix(&scheme, 3, 1000).to_string(),
            "p (a e) (p _ (p _ _))"
        );
        let begins = |tree: &str| begins_with(&scheme, &tree.parse().unwrap(), 1000);
        assert_eq!(
            ["p _ (p _ (p (a (a e)) _))", "p e _", "p _ (p e _)"].map(begins),
            [Yes, No, No]
        );
    }

    #[test]
    fn finds_long_words() {
        let word = |length: usize| format!("{}e{}", "a (".repeat(length), ")".repeat(length));
        assert_eq!(member(DOUBLING, &word(256)), Yes);
        let deep = word(100_000).parse().unwrap();
        assert_eq!(
            generates(&"S -> a S | e.".parse().unwrap(), &deep, 1_000_000),
            Yes
        );
    }
}
