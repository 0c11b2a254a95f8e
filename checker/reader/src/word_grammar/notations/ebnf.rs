//! The parser for `--notation ebnf`.

use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::files::Span;
use crate::word_grammar::tree::Tree;

pub fn parse(file: Span, _tree: &mut Tree) -> Result<()> {
    refuse!(file.at, "this notation is not read")
}

/// Whether the first rule of a file that is named `.ebnf` has `::=`, and not `=`.
pub fn is_w3c(text: &str) -> bool {
    text.contains("::=")
}
