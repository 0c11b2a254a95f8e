//! Tests that the source which a certificate keeps is the source of its grammar.

use super::files::Files;
use super::notations::{self, plain};
use super::stages::Lowered;
use crate::error::ReadError;
use crate::notation::Notation;
use crate::source::{Ask, ReadOptions, Source};
use crate::text::is_decoded;
use crate::translation::Translation;
use crate::words::word_as_option;
use hopump_kernel::grammar::names::text_of;
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::grammar::{Grammar, SourceText, digest};
use hopump_kernel::limits::{FILES, GRAMMAR_BYTES};
use std::sync::Arc;

/// Decoding turns a byte of Latin-1 into two at the most.
const DECODED_BYTES: usize = 2 * GRAMMAR_BYTES;

/// The translation of `text`, if that is this grammar, which must be valid. Else says what it is.
///
/// A grammar of letters states its question and its count in the user's own letters, so for those
/// there is nothing to compare.
pub fn reread_source(text: &SourceText, grammar: &Grammar) -> Result<Arc<Translation>, String> {
    let notation = check_fields(text, grammar)?;
    let source = translate(text, notation, grammar)
        .map_err(|error| format!("a source that is refused: {error}"))?;

    let mut fresh = source.grammar;
    if !text.characters && fresh.question.is_none() {
        fresh.question.clone_from(&grammar.question);
    }
    match source.translation {
        Some(translation) if fresh == *grammar || digest(&fresh) == digest(grammar) => {
            Ok(translation)
        }
        Some(_) | None => Err("the source of another grammar".into()),
    }
}

/// Refuses what no files and options can give.
fn check_fields(text: &SourceText, grammar: &Grammar) -> Result<Notation, &'static str> {
    let notation = Notation::from_name(&text.notation).ok_or("an unknown notation")?;
    let bytes: usize = text.files.iter().map(String::len).sum();
    if !(1..=FILES).contains(&text.files.len()) || bytes > DECODED_BYTES {
        return Err("no files, too many, or too much text");
    }
    if !text.files.iter().all(|file| is_decoded(file)) {
        return Err("a file with a zero byte, or with a line end other than LF");
    }
    if notation != Notation::Plain && (text.letters || !text.characters) {
        return Err("options that its notation does not have");
    }
    let must_have_question = text.characters && grammar.question.is_some();
    let has_stray_count = !text.characters && text.count.is_some();
    if text.question.is_some() != must_have_question || has_stray_count {
        return Err("a question or a count that does not fit");
    }
    Ok(notation)
}

fn translate(
    text: &SourceText,
    notation: Notation,
    grammar: &Grammar,
) -> Result<Source, ReadError> {
    let files = Files::new(&text.files, notations::built_in(notation));
    let settings = plain::Settings::of(&ReadOptions {
        letters: text.letters,
        characters: text.characters,
        ..ReadOptions::default()
    });
    let tree = notations::parse(&files, notation, settings).map_err(|it| files.placed(&it))?;
    let kind = grammar.question.as_ref().map(|question| question.kind);
    let lowered = Lowered::new(text, &files, &tree, notation, kind)?;
    if text.characters {
        return lowered.finish(&lowered.options_of_characters()?);
    }

    let letters = &lowered.productions.letters;
    let counted = grammar.counted().into_iter();
    let own = counted.filter(|name| letters.contains(&text_of(name)));
    // Only a word can add letters to the grammar, so no other question need be read again.
    let word = grammar
        .question
        .as_ref()
        .filter(|it| it.kind == Kind::Member);
    lowered.finish(&ReadOptions {
        count: Some(own.map(String::from).collect()),
        ask: word.map(|word| Ask::Member(word_as_option(&word.text))),
        ..ReadOptions::default()
    })
}
