//! How words are written: the tree `a (b _end)` is the word `a b`.

use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::names::{END_MARK, quote, text_of, unquoted};

/// The ways to write the empty word.
pub const EMPTY_WORDS: [&str; 3] = ["ε", "λ", "epsilon"];

/// The characters that are not letters in a pattern.
pub const PATTERN_OPERATORS: &str = "()|*+?.";

/// A terminal as a letter of a word. It has quotes only where the word could else be misread.
pub fn letter(name: &str) -> String {
    let text = text_of(name);
    let needs_quotes = text.contains([' ', '"', '`'])
        || text.starts_with('\'')
        || EMPTY_WORDS.contains(&text.as_str());
    if needs_quotes { quote(&text) } else { text }
}

/// The unary terminals of a grammar, each as a letter of a word.
pub fn letters(grammar: &Grammar) -> Vec<String> {
    let terminals = grammar.terminals.iter();
    let unary = terminals.filter(|terminal| terminal.arity == 1);
    unary.map(|terminal| letter(&terminal.name)).collect()
}

/// The word of a tree such as `a (b _end)`, or of its letters alone.
pub fn word(tree: &str) -> String {
    let mut is_unquoted = unquoted();
    let is_separator = |c| is_unquoted(c) && matches!(c, ' ' | '(' | ')');
    let mut letters = Vec::new();
    for name in tree.split(is_separator) {
        if !name.is_empty() && name != END_MARK {
            letters.push(letter(name));
        }
    }
    letters.join(" ")
}
