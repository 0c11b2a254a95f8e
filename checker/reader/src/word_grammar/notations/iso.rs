//! The parser for `--notation iso`.

use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::files::Span;
use crate::word_grammar::tree::Tree;

pub fn parse(file: Span, _tree: &mut Tree) -> Result<()> {
    refuse!(file.at, "this notation is not read")
}
