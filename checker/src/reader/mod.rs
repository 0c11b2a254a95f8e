//! The grammar reader: bytes → text → tokens → syntax → sorts → grammar.
//!
//! No stage recurses, and no type here is recursive, so nesting costs heap and never stack.

mod elaborate;
mod error;
mod lexer;
mod parser;
mod sorts;
mod source;
mod syntax;
mod terminals;
mod text;

pub use error::ReadError;
pub use source::{Expect, Format, ReadOptions, Source};

use error::Fault;

/// Reads a grammar in any of the three formats, infers its sorts and elaborates it.
pub fn read_grammar(bytes: &[u8], options: &ReadOptions) -> Result<Source, ReadError> {
    let text = text::decode(bytes).map_err(|cause| ReadError { place: None, cause })?;
    read_text(&text, options)
        .map_err(|Fault { at, cause }| ReadError { place: at.map(|at| text::place(&text, at)), cause })
}

fn read_text(text: &str, options: &ReadOptions) -> Result<Source, Fault> {
    let mut syntax = parser::parse(text)?;
    let mut notes = std::mem::take(&mut syntax.notes);
    let sorting = sorts::infer(&syntax)?;
    let alphabet = terminals::settle(&syntax, &sorting, options, &mut notes)?;
    let grammar = elaborate::elaborate(&syntax, &sorting, alphabet)?;
    Ok(Source { grammar, format: syntax.format, expect: syntax.expect, notes })
}
