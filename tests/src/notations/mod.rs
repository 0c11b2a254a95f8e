//! Grammars of characters, as standards publish them: random ones, their text in each notation, and
//! what they mean by the textbook's definitions.
//!
//! | Module | Gives |
//! | --- | --- |
//! | `generate` | a `grammar` that has only what one notation can say |
//! | `print` | its files, in a random spelling |
//! | `words` | words that are in its language, or nearly |
//! | `meaning` | whether a word is in it |
//! | `longest` | the greatest length, with `derivatives` for exceptions |

mod derivatives;
mod generate;
mod grammar;
mod longest;
mod meaning;
mod print;
mod words;

pub use generate::grammar;
pub use grammar::{Expr, Grammar, Notation};
pub use longest::{Longest, longest};
pub use meaning::generates;
pub use print::{Files, print};
pub use words::words;

#[cfg(test)]
mod tests {
    use super::Expr::{Choice, Name, Sequence};
    use super::*;

    fn text(text: &str) -> Expr {
        Expr::Text(text.into())
    }

    fn members<'a>(grammar: &Grammar, words: &[&'a str]) -> Vec<&'a str> {
        let words = words.iter().copied();
        words.filter(|word| generates(grammar, word)).collect()
    }

    #[test]
    fn left_recursion_means_its_least_fixed_point() {
        let pair = Sequence(vec![Name(0), text("("), Name(0), text(")")]);
        let rules = vec![Choice(vec![pair, text(""), Name(1)]), Name(1)];
        let grammar = Grammar { rules };
        let words = ["", "(", "()", ")(", "(())()", "(()"];
        assert_eq!(members(&grammar, &words), ["", "()", "(())()"]);
        assert_eq!(longest(&grammar), [Longest::Unbounded, Longest::NoWord]);
    }

    #[test]
    fn a_count_includes_both_its_ends() {
        let rules = vec![Choice(vec![Name(0), text("é").repeated(2, Some(3))])];
        let grammar = Grammar { rules };
        let words = ["é", "éé", "ééé", "éééé"];
        assert_eq!(members(&grammar, &words), ["éé", "ééé"]);
        assert_eq!(longest(&grammar), [Longest::Length(3)]);
    }

    #[test]
    fn an_exception_can_leave_few_words_or_none() {
        let any = || text("a").repeated(0, None);
        let rules = vec![
            Choice(vec![Name(0), any().except(Name(2))]),
            Name(2).except(any()),
            text("a").repeated(3, None).except(text("aaaa")),
        ];
        let grammar = Grammar { rules };
        let words = ["", "aa", "aaa", "aaaa", "aaaaa"];
        assert_eq!(members(&grammar, &words), ["", "aa", "aaaa"]);
        let expected = [Longest::Length(4), Longest::NoWord, Longest::Unbounded];
        assert_eq!(longest(&grammar), expected);
    }
}
