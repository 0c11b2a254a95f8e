//! Word grammars over two letters: random ones, their text, and what their notations mean by
//! definition.

mod generate;
mod meaning;
mod rules;
mod size;
mod spelling;

pub use generate::{Notation, grammar};
pub use meaning::{LONGEST, short_words};
pub use size::{Size, size};
pub use spelling::Spelling;

#[cfg(test)]
mod tests {
    use super::rules::Symbol::{Call, Letter, Parameter};
    use super::rules::{Grammar, Rule, Symbol};
    use super::*;

    fn words(grammar: &Grammar) -> Vec<String> {
        let spell = |word: &Vec<usize>| word.iter().map(|&letter| ["a", "b"][letter]).collect();
        short_words(grammar).iter().map(spell).collect()
    }

    fn rule(name: usize, pops: Option<usize>, right: &[Symbol]) -> Rule {
        Rule {
            name,
            pops,
            right: right.into(),
        }
    }

    #[test]
    fn each_use_of_a_parameter_chooses_again() {
        let either = vec![Call(2, None, vec![])];
        let rules = vec![
            rule(0, None, &[Call(1, None, vec![either])]),
            rule(1, None, &[Parameter(0), Parameter(0)]),
            rule(2, None, &[Letter(0)]),
            rule(2, None, &[Letter(1)]),
        ];
        assert_eq!(
            words(&Grammar {
                arities: vec![0, 1, 0],
                rules
            }),
            ["aa", "ab", "ba", "bb"]
        );
    }

    #[test]
    fn each_nonterminal_inherits_the_stack() {
        let call = |name, pushes| Call(name, pushes, vec![]);
        let rules = vec![
            rule(0, None, &[call(1, Some(0))]),
            rule(1, None, &[call(1, Some(1))]),
            rule(1, None, &[call(2, None)]),
            rule(2, Some(1), &[call(2, None), call(2, None)]),
            rule(2, Some(0), &[Letter(0)]),
        ];
        assert_eq!(
            words(&Grammar {
                arities: vec![0; 3],
                rules
            }),
            ["a", "aa", "aaaa"]
        );
    }

    #[test]
    fn a_cycle_that_adds_no_letter_is_finite() {
        let start = Call(0, None, vec![]);
        let size_with = |right: &[Symbol]| {
            size(&Grammar {
                arities: vec![0],
                rules: vec![rule(0, None, &vec![start.clone(); 2]), rule(0, None, right)],
            })
        };
        let sizes = [&[][..], &[Letter(0)], std::slice::from_ref(&start)].map(size_with);
        assert_eq!(sizes, [Size::Finite, Size::Infinite, Size::Empty]);
    }
}
