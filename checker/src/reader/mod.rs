//! The grammar reader: bytes → text → tokens → syntax → sorts → grammar.
//!
//! No stage recurses, and no type here is recursive, so nesting costs heap and never stack.

mod advice;
mod elaborate;
mod error;
mod formats;
mod lexer;
mod names;
mod parser;
mod sorts;
mod source;
mod spelling;
mod syntax;
mod terminals;
mod text;
mod unify;

pub(crate) use advice::choice_note;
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
    let mut syntax = formats::parse(text)?;
    let mut notes = std::mem::take(&mut syntax.notes);
    let sorting = sorts::infer(&syntax)?;
    let alphabet = terminals::settle(&syntax, &sorting, options, &mut notes)?;
    // An empty list of choices says that there is none.
    if options.choice != Some(Vec::new()) {
        notes.extend(advice::choice_hint(&syntax, &alphabet));
    }
    let roles: Vec<_> = alphabet.meanings.iter().map(|meaning| meaning.0).collect();
    let grammar = elaborate::elaborate(&syntax, &sorting, alphabet)?;
    let placed = |(at, cause)| {
        let (line, column) = text::place(text, at);
        format!("{line}:{column}: {cause}")
    };
    let warnings = advice::warnings(&syntax, &roles, &grammar).into_iter().map(placed).collect();
    Ok(Source { grammar, format: syntax.format, expect: syntax.expect, notes, warnings })
}
