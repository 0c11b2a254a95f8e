//! Reads a grammar of trees, in the `.hog`, `.hrs` or `.inf` format, and its question.

use crate::error::{Fault, ReadError, Site, bail};
use crate::expectation::Expectation;
use crate::lexer::{Letters, Lexer};
use crate::origin::Origin;
use crate::question::strangers;
use crate::source::{Ask, Format, ReadOptions, Remark, Source};
use crate::syntax::Syntax;
use crate::warning::{self, Warning};
use crate::words::{EMPTY_WORDS, unescaped};
use crate::{advice, elaborate, formats, missing_branch, question, sorts, terminals, text};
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
    let in_file = |fault: Fault| fault.in_grammar(&text);
    let (mut source, choices) = read_text(&text, options).map_err(in_file)?;
    if let Some(ask) = &options.ask {
        let mut remarks = source.remarks.clone();
        let origin = options.origin.as_ref();
        remarks.extend(add_question_of_option(
            ask,
            origin,
            &mut source.grammar,
            &choices,
        )?);
        source.set_remarks(remarks);
    }
    Ok(source)
}

/// Reads the text of a stored question again. The kernel compares the result with what is stored.
pub fn reread_question(question: &Question, grammar: &Grammar) -> Result<Question, String> {
    let read = |text: &str| {
        let lexer = Lexer::new(text, 0, Format::Hog, Letters::Quoted)?;
        question::read(question.kind, lexer, grammar)
    };
    let refusal = |fault: Fault, text: &str| fault.in_question(text).to_string();
    let text = text::decode(question.text.as_bytes()).map_err(|fault| refusal(fault, ""))?;
    let (question, _) = read(&text).map_err(|fault| refusal(fault, &text))?;
    Ok(question)
}

/// Also gives the names of the file's terminals that are read as choice.
fn read_text(text: &str, options: &ReadOptions) -> Result<(Source, Vec<String>), Fault> {
    let syntax = formats::parse(text, options)?;
    let has_property = syntax.has_property();
    if options.asks_property() && !has_property {
        bail!(
            None,
            "--property needs an automaton in the file: `%BEGINA`, `%BEGINATA` or `%property`"
        );
    }
    let sorting = sorts::infer(&syntax)?;
    let alphabet = terminals::settle(&syntax, &sorting, options)?;
    let mut grammar = elaborate::elaborate(&syntax, &sorting, &alphabet)?;
    let mut notes = syntax.notes.clone();
    if let Some(overflow) = &sorting.overflow {
        notes.push(missing_branch::settle(&syntax, overflow, &mut grammar));
    }
    let mut warnings = advice::warnings(&syntax, &alphabet, &grammar);
    warnings.extend(add_question_of_file(
        &syntax,
        &mut grammar,
        &alphabet.choices,
    )?);

    notes.extend_from_slice(&alphabet.notes);
    let says_no_choice = options.choice.as_ref().is_some_and(Vec::is_empty);
    if !says_no_choice
        && !has_property
        && let Some(hint) = advice::choice_hint(&syntax, &alphabet)
    {
        notes.push(hint);
    }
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
    source.set_remarks(warning::placed(warnings, text, Site::Grammar));
    Ok((source, alphabet.choices))
}

/// A question speaks of the grammar's terminals, so it is read only once the grammar is complete.
fn add_question_of_file(
    syntax: &Syntax,
    grammar: &mut Grammar,
    choices: &[String],
) -> Result<Vec<Warning>, Fault> {
    let lexer_for = |span: &Range<usize>| {
        let text = &syntax.text[..span.end];
        Lexer::new(text, span.start, syntax.format, Letters::Quoted)
    };
    for span in &syntax.ranks {
        question::check_ranks(lexer_for(span)?, grammar)?;
    }
    let mut warnings = Vec::new();
    for written in &syntax.questions {
        let lexer = lexer_for(&written.span)?;
        warnings.extend(declare_strangers(written.kind, lexer, grammar, choices)?);
        let (question, doubts) = question::read(written.kind, lexer, grammar)?;
        warnings.extend(doubts);
        if grammar.question.is_some() {
            let at = written.span.start;
            bail!(at, "this is a second automaton; ask one question at a time");
        }
        grammar.question = Some(question);
    }
    Ok(warnings)
}

/// An option may repeat the file's question, but not differ from it.
fn add_question_of_option(
    ask: &Ask,
    origin: Option<&Origin>,
    grammar: &mut Grammar,
    choices: &[String],
) -> Result<Vec<Remark>, ReadError> {
    let (kind, bytes) = match ask {
        Ask::Within(pattern) => (Kind::Within, pattern.as_bytes()),
        Ask::Outside(pattern) => (Kind::Outside, pattern.as_bytes()),
        Ask::Automaton(bytes) => (Kind::Automaton, bytes.as_slice()),
        Ask::Member(tree) => (Kind::Member, tree.as_bytes()),
        // Its automaton is in the file.
        Ask::Property => return Ok(Vec::new()),
    };
    let letters = letters_in_option(kind, grammar);
    let text = text_of_option(kind, bytes, letters).map_err(|fault| fault.in_question(""))?;
    let placed = |fault: Fault| match origin {
        Some(origin) => origin.placed(fault),
        None => fault.in_question(&text),
    };
    let lexer = Lexer::new(&text, 0, Format::Hog, letters).map_err(placed)?;
    let mut warnings = declare_strangers(kind, lexer, grammar, choices).map_err(placed)?;
    let (asked, doubts) = question::read(kind, lexer, grammar).map_err(placed)?;
    warnings.extend(doubts);
    if let Some(of_file) = &grammar.question
        && *of_file != asked
    {
        let option = kind.name();
        let cause =
            format!("the file asks a question, and --{option} asks another; ask one at a time");
        return Err(Fault::new(None, cause).in_grammar(""));
    }
    grammar.question = Some(asked);
    match origin {
        Some(origin) => Ok(warning::placed_in_origin(warnings, origin)),
        None => Ok(warning::placed(warnings, &text, Site::Question)),
    }
}

/// A tree may have terminals that the grammar lacks. In a pattern or an automaton, such a terminal
/// is refused, since a misspelling there would change the answer for other trees.
fn declare_strangers(
    kind: Kind,
    lexer: Lexer,
    grammar: &mut Grammar,
    choices: &[String],
) -> Result<Vec<Warning>, Fault> {
    match kind {
        Kind::Member => strangers::declare(lexer, grammar, choices),
        Kind::Within | Kind::Outside | Kind::Automaton => Ok(Vec::new()),
        Kind::Property | Kind::Alternating => Ok(Vec::new()),
    }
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

/// The text for the lexer, which knows neither `ε` nor the escapes that letters are printed with.
fn text_of_option(kind: Kind, bytes: &[u8], letters: Letters) -> Result<String, Fault> {
    let text = text::decode(bytes)?;
    if letters == Letters::BareInWord && EMPTY_WORDS.contains(&text.trim()) {
        return Ok(String::new());
    }
    // The lexer refuses an escape in quotes. What looks like one in a bare letter is none.
    let plain = unescaped(&text);
    if !kind.has_lines() && plain != text && check_tokens(&text, letters).is_err() {
        return Ok(plain);
    }
    Ok(text)
}

fn check_tokens(text: &str, letters: Letters) -> Result<(), Fault> {
    let mut lexer = Lexer::new(text, 0, Format::Hog, letters)?;
    while !lexer.at_end() {
        lexer.advance()?;
    }
    Ok(())
}
