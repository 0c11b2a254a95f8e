//! What a file writes for the rest of the stack.

use crate::word_grammar::notations::plain::outline::Rule;
use crate::word_grammar::notations::plain::scan::{Kind, Token};
use crate::word_grammar::notations::plain::spelling::is_empty_word;
use std::collections::BTreeSet;
use std::fmt;

/// A run of these, as in `..` or `∘∘`, is one mark.
pub const DOTS: [char; 11] = ['.', '·', '⋅', '…', '⋯', '‥', '∘', '°', '○', '◦', '•'];

const SIGMA: Mark = Mark::Letter('σ');

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Dots,
    /// A Greek one.
    Letter(char),
}

impl Mark {
    /// An index may be a Greek letter too. But some rule pushes an index without popping it,
    /// whereas the rest of the stack is only ever passed on from the left side.
    pub fn of(rules: &[Rule], sides: &[Vec<Token>]) -> Option<Mark> {
        let mut on_left = BTreeSet::new();
        let mut passed_on = BTreeSet::new();
        let mut pushed = BTreeSet::new();
        for (rule, tokens) in rules.iter().zip(sides) {
            let left = rule.brackets.as_ref();
            let own = left.map(|it| Mark::at_ends(it.text)).unwrap_or_default();
            for token in tokens.iter().filter(|it| it.kind == Kind::Index) {
                for mark in Mark::at_ends(&token.text) {
                    if own.contains(&mark) {
                        passed_on.insert(mark);
                    } else {
                        pushed.insert(mark);
                    }
                }
            }
            on_left.extend(own);
        }

        let candidates: Vec<Mark> = passed_on.difference(&pushed).copied().collect();
        match candidates[..] {
            [mark] => Some(mark),
            _ => [Mark::Dots, SIGMA]
                .into_iter()
                .find(|mark| on_left.contains(mark)),
        }
    }

    /// What could be a mark at the start and at the end of the text in some brackets.
    pub fn at_ends(text: &str) -> Vec<Mark> {
        let mut characters = text.chars();
        let ends = [characters.next(), characters.next_back()];
        ends.into_iter()
            .flatten()
            .filter_map(Mark::of_sign)
            .collect()
    }

    fn of_sign(c: char) -> Option<Mark> {
        // The last range is the italic alphabet of mathematics.
        let is_greek = matches!(c, 'Α'..='Ω' | 'α'..='ω' | '𝛼'..='𝜔');
        if DOTS.contains(&c) {
            Some(Mark::Dots)
        } else if is_greek && !is_empty_word(&c.to_string()) {
            Some(Mark::Letter(c))
        } else {
            None
        }
    }

    /// What comes before it, if the text ends in it.
    pub fn before(self, text: &str) -> Option<&str> {
        match self {
            Mark::Dots => Some(text.strip_suffix(DOTS)?.trim_end_matches(DOTS)),
            Mark::Letter(c) => text.strip_suffix(c),
        }
    }

    /// What comes after it, if the text begins with it.
    pub fn after(self, text: &str) -> Option<&str> {
        match self {
            Mark::Dots => Some(text.strip_prefix(DOTS)?.trim_start_matches(DOTS)),
            Mark::Letter(c) => text.strip_prefix(c),
        }
    }

    pub fn is_in(self, text: &str) -> bool {
        match self {
            Mark::Dots => text.contains(DOTS),
            Mark::Letter(c) => text.contains(c),
        }
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Mark::Dots => formatter.write_str(".."),
            Mark::Letter(c) => write!(formatter, "{c}"),
        }
    }
}
