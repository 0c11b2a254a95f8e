//! How a file is written as a whole, which makes some readings of a symbol more likely than others.

use super::nonterminals::Nonterminals;
use super::scan::{Kind, Token};
use super::spelling::{Settings, Splitting, Terminals, is_empty_word};

pub const REPETITIONS: [&str; 3] = ["*", "+", "?"];
pub const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

pub struct Style<'a> {
    /// That of all files.
    text: &'a str,
    pub nonterminals: &'a Nonterminals,
    pub splitting: Splitting,
    pub terminals: Terminals,
    /// Whether some two symbols have a space between them.
    pub has_spaces: bool,
    /// Whether the file has quotes, and its only bare letters are signs of EBNF. Its writer then
    /// seems to quote every letter, so those signs are probably no letters.
    pub quotes_its_letters: bool,
}

impl<'a> Style<'a> {
    /// `sides` has the tokens of each rule.
    pub fn of(
        text: &'a str,
        sides: &[Vec<Token>],
        nonterminals: &'a Nonterminals,
        settings: Settings,
    ) -> Self {
        let mut neighbours = sides
            .iter()
            .flat_map(|side| side.iter().zip(side.iter().skip(1)));
        let has_spaces = neighbours.any(|(left, right)| {
            left.kind != Kind::Bar && right.kind != Kind::Bar && !right.is_glued
        });

        let is_no_letter = |text: &str| {
            nonterminals.contains(text) || is_sign_of_ebnf(text) || is_empty_word(text)
        };
        Style {
            text,
            nonterminals,
            splitting: settings.splitting,
            terminals: settings.terminals,
            has_spaces,
            quotes_its_letters: quotes_all_but(sides, is_no_letter),
        }
    }

    /// A token as the file has it.
    pub fn written(&self, token: &Token) -> &'a str {
        &self.text[token.at..token.at + token.length]
    }
}

/// Whether some symbol is in quotes, and each bare one is an exception.
pub fn quotes_all_but(sides: &[Vec<Token>], is_exception: impl Fn(&str) -> bool) -> bool {
    let has_quotes = sides
        .iter()
        .flatten()
        .any(|token| token.kind == Kind::Quoted);
    let mut bare = sides
        .iter()
        .flatten()
        .filter(|token| token.kind == Kind::Bare);
    has_quotes && bare.all(|token| is_exception(&token.text))
}

pub fn is_opening_bracket(text: &str) -> bool {
    BRACKETS.iter().any(|&(opening, _)| text == opening)
}

pub fn is_closing_bracket(text: &str) -> bool {
    BRACKETS.iter().any(|&(_, closing)| text == closing)
}

pub fn is_sign_of_ebnf(text: &str) -> bool {
    REPETITIONS.contains(&text) || is_opening_bracket(text) || is_closing_bracket(text)
}
