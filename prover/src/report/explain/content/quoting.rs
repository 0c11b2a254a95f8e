//! The checker's sentences as prose. They hold the user's text, which must not be read as markup.

use super::names::END_OF_WORD;
use crate::report::explain::markup::{code, quoted, unbroken};
use hopump_check::{Grammar, Theorem};
use hopump_kernel::grammar::names::{END_MARK, unquoted};
use hopump_kernel::grammar::question::Kind;

/// A sentence quotes at most one text, between backquotes or as a string. That text may hold both
/// kinds of quote, so it reaches from the first quote to the last one of that kind.
pub fn quoting(sentence: &str, grammar: &Grammar, most: usize) -> String {
    let Some(start) = sentence.find(['`', '"']) else {
        return sentence.into();
    };
    let (before, rest) = sentence.split_at(start);
    let (quote, rest) = rest.split_at(1);
    let (inside, after) = rest.rsplit_once(quote).unwrap_or((rest, ""));
    let text = if quote == "`" {
        quoted(&with_its_spaces(inside, grammar), most)
    } else {
        code(&unbroken(&format!("\"{inside}\"")), most)
    };
    format!("{before}{text}{after}")
}

/// Among characters a space is one of them, and no place to break a line.
pub fn with_its_spaces(text: &str, grammar: &Grammar) -> String {
    if grammar.is_of_characters() && !asks_with_automaton(grammar) {
        unbroken(text)
    } else {
        text.into()
    }
}

fn asks_with_automaton(grammar: &Grammar) -> bool {
    let Some(question) = &grammar.question else {
        return false;
    };
    match question.kind {
        Kind::Automaton | Kind::Property | Kind::Alternating => true,
        Kind::Within | Kind::Outside | Kind::Member => false,
    }
}

/// What the checker says of a theorem, with ε for the end mark in the automaton that it quotes.
pub fn without_end_mark(text: &str, theorem: &Theorem) -> String {
    let grammar = theorem.grammar();
    if !grammar.is_of_words() || !asks_with_automaton(grammar) {
        return text.into();
    }
    let mut shown = String::new();
    for line in text.split_inclusive('\n') {
        let mut is_unquoted = unquoted();
        for word in line.split_inclusive(|c| is_unquoted(c) && c == ' ') {
            match word.strip_prefix(END_MARK) {
                Some(" ") => shown += &format!("{END_OF_WORD} "),
                Some(_) | None => shown += word,
            }
        }
    }
    shown
}
