//! Families of short grammars whose answer is plain to a reader and hard for a search.
//!
//! Each text states its answer with `%expect`.

mod bits;
mod registers;
mod text;
mod towers;

pub struct Family {
    pub name: &'static str,
    /// The `.hog` text at a size from `least` up.
    pub text: fn(usize) -> String,
    pub least: usize,
    /// The sizes that the benchmark takes.
    pub sizes: &'static [usize],
    /// For a family that is proved with `--tight`, the number that the theorem should name, if it
    /// can.
    pub tight: Option<fn(usize) -> Option<u64>>,
}

const fn family(
    name: &'static str,
    text: fn(usize) -> String,
    least: usize,
    sizes: &'static [usize],
) -> Family {
    Family {
        name,
        text,
        least,
        sizes,
        tight: None,
    }
}

pub const FAMILIES: &[Family] = &[
    family("copied bits", bits::copied, 1, &[6, 12, 18]),
    family(
        "copied bits before a loop",
        bits::copied_before_a_loop,
        1,
        &[6, 12, 18],
    ),
    family("counter", bits::counter, 1, &[6, 10, 12]),
    Family {
        tight: Some(towers::doublers_weight),
        ..family("doublers", towers::doublers, 1, &[3, 4, 5])
    },
    family("idle tower by order", towers::idle_by_order, 2, &[2, 4, 8]),
    family(
        "idle tower by height",
        towers::idle_by_height,
        1,
        &[4, 5, 10],
    ),
    family(
        "idle tower through an identity",
        towers::idle_through_identity,
        1,
        &[4, 6, 10],
    ),
    family(
        "idle towers through a swap",
        towers::idle_through_swap,
        2,
        &[4, 6, 10],
    ),
    family(
        "idle tower beside a boolean",
        towers::idle_beside_boolean,
        1,
        &[4, 6, 10],
    ),
    family(
        "idle tower applied to itself",
        towers::idle_applied_to_itself,
        1,
        &[3, 4, 5],
    ),
    family("numeral on doublers", towers::numeral, 1, &[1, 2, 4, 6]),
    family(
        "rotating functions",
        registers::rotating_functions,
        2,
        &[8, 32, 48],
    ),
    family("shifted trees", registers::shifted_trees, 1, &[20, 80, 160]),
    family(
        "shifted functions",
        registers::shifted_functions,
        1,
        &[10, 20, 40],
    ),
    family(
        "shifted functionals",
        registers::shifted_functionals,
        1,
        &[4, 8, 16],
    ),
    family(
        "shifted lambdas",
        registers::shifted_lambdas,
        1,
        &[10, 20, 40],
    ),
    family(
        "shifted by a choice of moves",
        registers::shifted_by_choice,
        1,
        &[10, 20, 40],
    ),
    family("squaring", towers::squaring, 3, &[6, 9, 15, 18]),
    family(
        "squaring with one letter",
        towers::squaring_one_letter,
        3,
        &[6, 9, 15],
    ),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rewrite::enumerate;
    use crate::syntax::Grammar;
    use std::collections::BTreeSet;

    /// The weights that the interpreter finds, in ascending order, and whether it has seen every
    /// tree.
    fn weights(text: &str) -> (Vec<u128>, bool) {
        let grammar: Grammar = text.parse().unwrap();
        let found = enumerate(&grammar, 20_000);
        let weights: BTreeSet<u128> = found
            .trees
            .iter()
            .map(|tree| tree.weight(&grammar.counted))
            .collect();
        (weights.into_iter().collect(), found.exhaustive)
    }

    fn order(text: &str) -> usize {
        text.parse::<Grammar>().unwrap().sorting().unwrap().order as usize
    }

    #[test]
    fn finite_families_have_these_weights_and_no_others() {
        for (text, expected) in [
            (bits::counter(1), &[2][..]),
            (bits::counter(4), &[16]),
            (towers::doublers(3), &[17]),
            (towers::idle_by_height(3), &[17]),
            (towers::idle_through_swap(3), &[5, 17]),
            (registers::shifted_trees(4), &[1, 3, 7, 15]),
            (registers::shifted_functions(4), &[2, 3, 5, 9]),
            (registers::shifted_lambdas(4), &[2, 3, 5, 9]),
            (registers::shifted_functionals(3), &[3, 5, 17]),
            (registers::shifted_by_choice(3), &[2, 3, 4, 5]),
        ] {
            assert_eq!(weights(&text), (expected.to_vec(), true), "{text}");
        }
    }

    #[test]
    fn loops_that_the_interpreter_cannot_finish_gain_nothing() {
        assert_eq!(weights(&towers::idle_through_identity(3)).0, [17]);
        assert_eq!(weights(&towers::idle_beside_boolean(2)).0, [5]);
        assert_eq!(weights(&towers::idle_applied_to_itself(2)).0, [17]);
        for text in [bits::copied(2), bits::copied_before_a_loop(2)] {
            assert_eq!(weights(&text).0, [0], "{text}");
            let miscopied = text.replace("k x0 x1 x0 x1.", "k x0 x1 x0 x0.");
            assert_eq!(weights(&miscopied).0[..2], [0, 1], "{miscopied}");
        }
    }

    #[test]
    fn infinite_families_begin_with_these_weights() {
        for (text, expected) in [
            (towers::numeral(1), &[2, 3, 5, 9][..]),
            (towers::numeral(2), &[3, 5, 17]),
            (towers::squaring(3), &[3, 5, 17]),
            (towers::squaring(4), &[5, 17]),
            (towers::squaring_one_letter(3), &[2, 4, 16]),
            (registers::rotating_functions(2), &[2, 3, 4, 6, 9]),
        ] {
            let (found, exhaustive) = weights(&text);
            assert!(
                found.starts_with(expected) && !exhaustive,
                "{text}{found:?}"
            );
        }
    }

    #[test]
    fn sizes_mean_what_the_names_say() {
        for size in 3..8 {
            assert_eq!(order(&towers::squaring(size)), size);
            let sorting = towers::idle_by_order(size)
                .parse::<Grammar>()
                .unwrap()
                .sorting()
                .unwrap();
            assert_eq!(sorting.nonterminals["L"].0[0].order() as usize, size);
        }
        let named = [1, 2, 3, 4, 5, 6].map(towers::doublers_weight);
        assert_eq!(
            named,
            [Some(3), Some(5), Some(17), Some(65_537), None, None]
        );
    }

    #[test]
    fn the_reader_takes_every_family_from_its_least_size() {
        for Family {
            name,
            text,
            least,
            sizes,
            ..
        } in FAMILIES
        {
            for &size in sizes.iter().chain([least]) {
                let read = hopump::read_grammar(text(size).as_bytes(), &Default::default());
                assert!(
                    read.is_ok_and(|source| source.expect.is_some()),
                    "{name} at {size}"
                );
            }
        }
    }
}
