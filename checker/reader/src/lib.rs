//! The grammar reader: bytes → text → tokens → syntax → sorts → grammar.
//!
//! No stage recurses, and no type here is recursive, so nesting costs heap and never stack.
//!
//! This package serves `hopump-check` and `hopump` of the same version. An item is stable only if
//! one of them documents it.

mod advice;
mod elaborate;
mod error;
mod expectation;
mod formats;
mod lexer;
mod names;
mod parser;
mod question;
mod sorts;
mod source;
mod spelling;
mod syntax;
mod terminals;
pub mod text;
mod unify;
pub mod words;

pub use advice::choice_note;
pub use error::{Fault, ReadError, place};
pub use expectation::{Expect, Expectation};
pub use source::{Ask, Format, ReadOptions, Source};

use error::{bail, ensure};
use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::question::{Kind, Question};
use lexer::Lexer;
use words::EMPTY_WORDS;

/// The characters that are not letters in a pattern.
pub const PATTERN_OPERATORS: &str = "()|*+?.";

/// Reads a grammar in any of the three formats, infers its sorts and elaborates it.
pub fn read_grammar(bytes: &[u8], options: &ReadOptions) -> Result<Source, ReadError> {
    let text = text::decode(bytes).map_err(|fault| fault.placed("", false))?;
    let mut source = read_text(&text, options).map_err(|fault| fault.placed(&text, false))?;
    let (kind, text) = match &options.ask {
        Some(Ask::Within(pattern)) => (Kind::Within, pattern.as_bytes()),
        Some(Ask::Outside(pattern)) => (Kind::Outside, pattern.as_bytes()),
        Some(Ask::Automaton(bytes)) => (Kind::Automaton, bytes.as_slice()),
        Some(Ask::Member(tree)) => (Kind::Member, tree.as_bytes()),
        _ => return Ok(source),
    };
    let asked = read_question(kind, text, true, &source.grammar)?;
    if *source.grammar.question.get_or_insert_with(|| asked.clone()) != asked {
        let cause = format!(
            "the file asks a question, and --{} asks another",
            kind.name()
        );
        return Err(ReadError {
            place: None,
            cause: cause + "; ask one at a time",
            in_option: false,
        });
    }
    Ok(source)
}

/// Reads the text of a stored question again. The kernel compares the result with what is stored.
pub fn reread_question(question: &Question, grammar: &Grammar) -> Result<Question, String> {
    let read = read_question(question.kind, question.text.as_bytes(), false, grammar);
    read.map_err(|error| error.to_string())
}

/// The text of an option is `bare`: its letters need no quotes.
pub fn read_question(
    kind: Kind,
    bytes: &[u8],
    bare: bool,
    grammar: &Grammar,
) -> Result<Question, ReadError> {
    let text = text::decode(bytes).map_err(|fault| fault.placed("", true))?;
    let bare = bare && grammar.is_of_words() && !kind.has_lines();
    let (text, signs) = match kind {
        Kind::Member => (
            if bare && EMPTY_WORDS.contains(&text.trim()) {
                ""
            } else {
                &text
            },
            "",
        ),
        _ => (&*text, PATTERN_OPERATORS),
    };
    let lexer = Lexer::new(text, 0, Format::Hog, bare.then_some(signs));
    let question = lexer.and_then(|lexer| question::read(kind, lexer, grammar));
    question.map_err(|fault| fault.placed(text, true))
}

fn read_text(text: &str, options: &ReadOptions) -> Result<Source, Fault> {
    let syntax = formats::parse(text, options.ask == Some(Ask::Property))?;
    let property = syntax.questions.iter().any(|(kind, _)| kind.is_property());
    if options.ask == Some(Ask::Property) && !property {
        bail!(
            None,
            "--property needs an automaton in the file: `%BEGINA`, `%BEGINATA` or `%property`"
        );
    }
    let sorting = sorts::infer(&syntax)?;
    let alphabet = terminals::settle(&syntax, &sorting, options)?;
    let mut notes = [syntax.notes.as_slice(), &alphabet.notes].concat();
    // An empty list of choices says that there is none.
    if options.choice != Some(Vec::new()) && !property {
        notes.extend(advice::choice_hint(&syntax, &alphabet));
    }
    let mut grammar = elaborate::elaborate(&syntax, &sorting, &alphabet)?;
    let lexer =
        |at: &std::ops::Range<usize>| Lexer::new(&text[..at.end], at.start, syntax.format, None);
    syntax
        .ranks
        .iter()
        .try_for_each(|span| question::check_ranks(lexer(span)?, &grammar))?;
    for (kind, span) in &syntax.questions {
        let earlier = grammar
            .question
            .replace(question::read(*kind, lexer(span)?, &grammar)?);
        ensure!(
            earlier.is_none(),
            span.start,
            "this is a second automaton; ask one question at a time"
        );
    }
    let placed = |(at, cause)| {
        Fault {
            at: Some(at),
            cause,
        }
        .placed(text, false)
        .to_string()
    };
    let warnings = advice::warnings(&syntax, &alphabet, &grammar)
        .into_iter()
        .map(placed)
        .collect();
    let expect = syntax.expect.and_then(Expectation::about_size);
    Ok(Source {
        grammar,
        format: syntax.format,
        expectation: syntax.expect,
        expect,
        notes,
        warnings,
    })
}
