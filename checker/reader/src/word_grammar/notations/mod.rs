//! The parsers. Each adds the definitions of a file to the syntax tree.

mod abnf;
mod common;
mod ebnf;
mod gbnf;
mod iso;
pub mod plain;

pub use ebnf::is_w3c;

use super::fault::Result;
use super::files::Files;
use super::tree::Tree;
use crate::notation::Notation;

/// The rules that a notation has without saying.
pub fn built_in(notation: Notation) -> &'static str {
    match notation {
        Notation::Abnf => abnf::CORE_RULES,
        Notation::Plain | Notation::Ebnf | Notation::Iso | Notation::Gbnf => "",
    }
}

/// `settings` matter only to the plain notation.
pub fn parse(files: &Files, notation: Notation, settings: plain::Settings) -> Result<Tree> {
    let parse_file = match notation {
        // In these two, a right side cannot be split into symbols until all left sides are known.
        Notation::Plain => return Ok(plain::parse(files, settings)?.tree),
        Notation::Iso => return iso::parse(files),
        Notation::Abnf => abnf::parse,
        Notation::Ebnf => ebnf::parse,
        Notation::Gbnf => gbnf::parse,
    };
    let mut tree = Tree::default();
    for file in files.written().chain([files.span(files.built_in())]) {
        parse_file(file, &mut tree)?;
    }
    Ok(tree)
}
