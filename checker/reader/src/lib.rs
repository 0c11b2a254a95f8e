//! The grammar reader. `detect` tells a file's format. `word_grammar` translates a grammar of words
//! to `.hog` text, with `characters` for classes and regular expressions. `trees` reads that text,
//! or a `.hrs` or `.inf` file, in these stages:
//!
//! | Stage | Modules |
//! | --- | --- |
//! | bytes → text | `text` |
//! | text → tokens | `lexer` |
//! | tokens → syntax | `formats` for directives and sections, `parser` for rules, then `names` |
//! | syntax → sorts | `sorts` |
//! | which terminals are counted, or choice | `terminals` |
//! | syntax and sorts → grammar | `elaborate` |
//! | a question's text → its automaton | `question` |
//!
//! No stage recurses on its input, and no type here is recursive, so nesting costs heap and never
//! stack.
//!
//! This package serves `hopump-check` and `hopump` of the same version. An item is stable only if
//! one of them documents it.

mod advice;
pub mod characters;
mod comments;
mod cursor;
pub mod detect;
mod elaborate;
mod error;
mod expectation;
mod formats;
mod lexer;
mod missing_branch;
mod names;
mod notation;
mod origin;
mod parser;
mod question;
mod repetition;
mod sorts;
mod source;
mod spelling;
mod suggest;
mod syntax;
mod terminals;
pub mod text;
pub mod translation;
mod trees;
mod unused;
mod visible;
mod warning;
mod word_grammar;
pub mod words;

pub use advice::choice_note;
pub use error::{Fault, ReadError, Site, place};
pub use expectation::{Expect, Expectation};
pub use notation::Notation;
pub use source::{Ask, Format, ReadOptions, Remark, Severity, Source};
pub use trees::reread_question;
pub use word_grammar::reread_source;
pub use words::PATTERN_OPERATORS;

/// Reads a word grammar if the options name its notation. Else reads a grammar of trees, in any of
/// the three formats.
pub fn read_grammar(bytes: &[u8], options: &ReadOptions) -> Result<Source, ReadError> {
    let asks_for_words = options.letters || options.characters;
    let notation = match options.notation {
        Some(notation) => notation,
        None if asks_for_words => Notation::Plain,
        None => return trees::read(bytes, options),
    };
    word_grammar::Reading::parse(bytes, notation, options)?.source()
}
