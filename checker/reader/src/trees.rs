//! Reads a grammar of trees, in the `.hog`, `.hrs` or `.inf` format, and its question.

use crate::error::{Fault, ReadError, bail};
use crate::expectation::Expectation;
use crate::lexer::{Letters, Lexer};
use crate::source::{Ask, Format, ReadOptions, Remark, Severity, Source};
use crate::syntax::Syntax;
use crate::words::EMPTY_WORDS;
use crate::{advice, elaborate, formats, question, sorts, terminals, text};
use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::question::{Kind, Question};
use std::ops::Range;

/// Reads a grammar in any of the three formats, infers its sorts and elaborates it.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Source, ReadError> {
    if !options.with.is_empty() {
        let cause = "--with is for word grammars, and this is a grammar of trees";
        return Err(Fault::new(None, cause.into()).in_grammar(""));
    }
    let text = text::decode(bytes).map_err(|fault| fault.in_grammar(""))?;
    let mut source = read_text(&text, options).map_err(|fault| fault.in_grammar(&text))?;
    if let Some(ask) = &options.ask {
        add_question_of_option(ask, &mut source.grammar)?;
    }
    Ok(source)
}

/// Reads the text of a stored question again. The kernel compares the result with what is stored.
pub fn reread_question(question: &Question, grammar: &Grammar) -> Result<Question, String> {
    let bytes = question.text.as_bytes();
    read_question(question.kind, bytes, Letters::Quoted, grammar).map_err(|error| error.to_string())
}

fn read_text(text: &str, options: &ReadOptions) -> Result<Source, Fault> {
    let syntax = formats::parse(text, options)?;
    let has_property = syntax.questions.iter().any(|it| it.kind.is_property());
    if options.asks_property() && !has_property {
        bail!(
            None,
            "--property needs an automaton in the file: `%BEGINA`, `%BEGINATA` or `%property`"
        );
    }
    let sorting = sorts::infer(&syntax)?;
    let alphabet = terminals::settle(&syntax, &sorting, options)?;
    let mut grammar = elaborate::elaborate(&syntax, &sorting, &alphabet)?;
    add_question_of_file(&syntax, &mut grammar)?;

    let mut notes = syntax.notes.clone();
    notes.extend_from_slice(&alphabet.notes);
    let says_no_choice = options.choice.as_ref().is_some_and(Vec::is_empty);
    if !says_no_choice
        && !has_property
        && let Some(hint) = advice::choice_hint(&syntax, &alphabet)
    {
        notes.push(hint);
    }
    let warnings = advice::warnings(&syntax, &alphabet, &grammar);
    let mut source = Source {
        grammar,
        format: syntax.format,
        expectation: syntax.expect,
        expect: syntax.expect.and_then(Expectation::about_size),
        notes,
        warnings: Vec::new(),
        notation: None,
        remarks: Vec::new(),
        translation: None,
    };
    let as_remark = |text| Remark {
        site: crate::error::Site::Grammar,
        text,
        severity: Severity::Slip,
    };
    source.set_remarks(warnings.into_iter().map(as_remark).collect());
    Ok(source)
}

/// A question speaks of the grammar's terminals, so it is read only once the grammar is complete.
fn add_question_of_file(syntax: &Syntax, grammar: &mut Grammar) -> Result<(), Fault> {
    let lexer_for = |span: &Range<usize>| {
        let text = &syntax.text[..span.end];
        Lexer::new(text, span.start, syntax.format, Letters::Quoted)
    };
    for span in &syntax.ranks {
        question::check_ranks(lexer_for(span)?, grammar)?;
    }
    for written in &syntax.questions {
        let question = question::read(written.kind, lexer_for(&written.span)?, grammar)?;
        if grammar.question.is_some() {
            let at = written.span.start;
            bail!(at, "this is a second automaton; ask one question at a time");
        }
        grammar.question = Some(question);
    }
    Ok(())
}

/// An option may repeat the file's question, but not differ from it.
fn add_question_of_option(ask: &Ask, grammar: &mut Grammar) -> Result<(), ReadError> {
    let (kind, bytes) = match ask {
        Ask::Within(pattern) => (Kind::Within, pattern.as_bytes()),
        Ask::Outside(pattern) => (Kind::Outside, pattern.as_bytes()),
        Ask::Automaton(bytes) => (Kind::Automaton, bytes.as_slice()),
        Ask::Member(tree) => (Kind::Member, tree.as_bytes()),
        // Its automaton is in the file.
        Ask::Property => return Ok(()),
    };
    let asked = read_question(kind, bytes, letters_in_option(kind, grammar), grammar)?;
    if let Some(of_file) = &grammar.question
        && *of_file != asked
    {
        let option = kind.name();
        let cause =
            format!("the file asks a question, and --{option} asks another; ask one at a time");
        return Err(Fault::new(None, cause).in_grammar(""));
    }
    grammar.question = Some(asked);
    Ok(())
}

/// On a command line, the letters of a word or of a pattern need no quotes.
fn letters_in_option(kind: Kind, grammar: &Grammar) -> Letters {
    if !grammar.is_of_words() {
        return Letters::Quoted;
    }
    match kind {
        Kind::Within | Kind::Outside => Letters::BareInPattern,
        Kind::Member => Letters::BareInWord,
        Kind::Automaton | Kind::Property | Kind::Alternating => Letters::Quoted,
    }
}

/// Reads a question that stands by itself, in an option or in a certificate.
fn read_question(
    kind: Kind,
    bytes: &[u8],
    letters: Letters,
    grammar: &Grammar,
) -> Result<Question, ReadError> {
    let mut text = text::decode(bytes).map_err(|fault| fault.in_question(""))?;
    if letters == Letters::BareInWord && EMPTY_WORDS.contains(&text.trim()) {
        text.clear();
    }
    let placed = |fault: Fault| fault.in_question(&text);
    let lexer = Lexer::new(&text, 0, Format::Hog, letters).map_err(placed)?;
    question::read(kind, lexer, grammar).map_err(placed)
}
