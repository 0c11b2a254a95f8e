//! Word grammars: context-free, macro and indexed. They are translated to `.hog` text, which the checker's reader
//! then reads. Nothing here is trusted.

mod doubts;
mod emit;
mod fault;
mod habits;
mod naming;
mod options;
mod outline;
mod resolve;
mod scan;
mod stacks;
mod syntax;
mod translation;

pub use translation::{Original, Translation, expect_line};

use fault::Fault;
use hopump_check::cli::console::shown;
use hopump_check::cli::failure::Failure;
use hopump_check::cli::files::{WORD_EXTENSIONS, has_extension, named_as_grammar};
use hopump_check::cli::reading::Reading;
use hopump_check::grammar::names::{END_MARK, name_of};
use hopump_check::reader::text::decode;
use hopump_check::{ReadOptions, Source, limits, read_grammar};
use resolve::{Resolved, resolve};
use std::path::Path;

const AS_WORDS: &str = "if it is a word grammar, give the file a name that ends in .cfg";

/// A grammar file of any notation that has been read.
pub struct Input {
    pub source: Source,
    pub translation: Option<Translation>,
}

/// Reads the file with this path and these bytes. `docs/reference/grammars.md` says how its notation is told.
pub fn read_input(path: &Path, bytes: &[u8], reading: &Reading) -> Result<Input, Failure> {
    let native = || {
        reading.source(path, bytes).map(|source| Input {
            source,
            translation: None,
        })
    };
    let is_valid = || read_grammar(bytes, &ReadOptions::default()).is_ok();
    if named_as_grammar(path) && !reading.letters {
        return native().map_err(|failure| {
            match decode(bytes).is_ok_and(|text| is_words(&text)) && !is_valid() {
                true => Failure::error(format!("{}\n  {AS_WORDS}", failure.message)),
                false => failure,
            }
        });
    }
    let Ok(text) = decode(bytes) else {
        return native();
    };
    let refusal = |fault: Fault| Failure::error(format!("{}:{}", shown(path), fault.placed(&text)));
    let is_named = has_extension(path, &WORD_EXTENSIONS);
    let words = resolve(&text, reading.letters);
    // Valid or not, such a file is no word grammar, so it is read once.
    if !is_named && !reading.letters && words.as_ref().is_err_and(|fault| fault.is_foreign) {
        return native();
    }
    match (words, !reading.letters && is_valid()) {
        (Ok(words), false) => translate(path, &text, words, reading),
        // Quotes came to `.hog` with the word grammars, so no older file has them.
        (Ok(words), true) if has_quotes(&text) && is_named => {
            translate(path, &text, words, reading)
        }
        (
            Ok(Resolved {
                quotes: Some(at), ..
            }),
            true,
        ) if has_quotes(&text) => {
            let cause = format!(
                "this may be a grammar of words or of trees; {AS_WORDS}, and else one that ends in .hog"
            );
            Err(refusal(Fault::new(at, cause)))
        }
        (Err(fault), false) => Err(refusal(fault)),
        (Err(fault), true) if is_named && !fault.is_foreign && has_quotes(&text) => {
            Err(refusal(fault))
        }
        (words, _) => native().map(|mut input| {
            let cause = "1:1: this is a valid .hog file, and is read as a grammar of trees; \
                         for one of words, remove its full stops";
            let is_odd = (is_named || has_extension(path, &["txt"]))
                && !words.is_err_and(|fault| fault.is_foreign);
            input
                .source
                .warnings
                .splice(..0, is_odd.then(|| cause.into()));
            input
        }),
    }
}

/// Whether a file that is no `.hog` file has more than a missing full stop to suggest a word grammar.
fn is_words(text: &str) -> bool {
    let has_stop = |line: &str| {
        line.split('#')
            .next()
            .is_some_and(|code| code.trim_end().ends_with('.'))
    };
    match resolve(text, false) {
        Ok(words) => words.quotes.is_some() || !text.lines().any(has_stop),
        Err(fault) => !fault.is_foreign && !text.lines().any(has_stop),
    }
}

fn has_quotes(text: &str) -> bool {
    text.lines().any(|line| {
        line.split('#')
            .next()
            .is_some_and(|code| code.contains('"'))
    })
}

fn translate(
    path: &Path,
    text: &str,
    words: Resolved,
    reading: &Reading,
) -> Result<Input, Failure> {
    let Resolved {
        grammar, warnings, ..
    } = words;
    let too_large =
        |cause: String| Failure::error(format!("its translation is too large: {cause}")).at(path);
    let too_long = || {
        too_large(format!(
            "a grammar has at most {} bytes and {} nodes",
            limits::GRAMMAR_BYTES,
            limits::GRAMMAR_NODES
        ))
    };
    let rules = emit::rules(&grammar).ok_or_else(too_long)?;
    let letters = || grammar.letters.iter().map(|letter| name_of(letter));
    // The file cannot ask a question, so what it expects is about its whole language.
    let asks = [&reading.within, &reading.outside, &reading.member]
        .iter()
        .any(|it| it.is_some())
        || reading.automaton.is_some();
    let head = expect_line(grammar.expect.filter(|_| !asks))
        + &translation::list(
            "%terminals",
            letters()
                .map(|it| it + "/1")
                .chain([format!("{END_MARK}/0")]),
        );
    let whole = format!("{head}{}{rules}", translation::list("%count", letters()));

    let options = options::restated(reading, &grammar.letters)
        .map_err(|cause| Failure::error(cause).at(path))?;
    let mut source = options.source(path, whole.as_bytes()).map_err(|failure| {
        read_grammar(whole.as_bytes(), &ReadOptions::default())
            .map_or_else(|it| too_large(it.to_string()), |_| failure)
    })?;
    source.warnings = warnings
        .iter()
        .map(|warning| warning.placed(text))
        .collect();
    let translation = Translation::new(
        grammar.notation(),
        [text, &head, &rules],
        &source.grammar,
        reading,
    );
    // The comments of its file need room too, and the longest holds the question once more.
    if translation.file(path.into()).len() > limits::GRAMMAR_BYTES - 4096 {
        return Err(too_long());
    }
    Ok(Input {
        source,
        translation: Some(translation),
    })
}
