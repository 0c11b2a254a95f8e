//! The user's own files in an archive, and the origin by which the checker finds them there.

use crate::report::origin::Original;
use hopump_check::cli::files::has_extension;
use hopump_check::cli::origin::{Origin, seal};
use hopump_check::cli::reading::Reading;
use hopump_check::{Grammar, Notation, ReadOptions, Theorem, read_grammar};
use hopump_kernel::grammar::SourceText;
use hopump_kernel::grammar::names::is_harmful;
use hopump_kernel::grammar::question::Kind;
use hopump_reader::text::decode;
use std::path::PathBuf;

/// A word of more bytes than this gets a file, and stays out of the origin's line.
const WORD_BYTES: usize = 200;

/// A word grammar as it lies beside its translation.
pub struct Sources {
    pub origin: Origin,
    /// Each file's name and bytes.
    pub files: Vec<(PathBuf, Vec<u8>)>,
}

/// The word grammar that the certificate keeps, or else the one that was found beside it.
pub fn sources(stem: &str, theorem: &Theorem, found: Option<&Original>) -> Option<Sources> {
    let grammar = theorem.grammar();
    match &grammar.source {
        Some(text) => Some(named(stem, &kept(text, grammar, found))),
        None => found.map(|original| named(stem, original)),
    }
}

/// Names the files after the proof. A proof's name has no full stop, so no two proofs share a file.
fn named(stem: &str, original: &Original) -> Sources {
    let extension = extension(&original.origin);
    let source = PathBuf::from(format!("{stem}.{extension}"));
    let mut files = vec![(source.clone(), original.bytes.clone())];

    let mut options = original.origin.options.clone();
    options.with.clear();
    for (number, bytes) in (1..).zip(&original.with) {
        let name = PathBuf::from(format!("{stem}.with-{number}.{extension}"));
        options.with.push(name.clone());
        files.push((name, bytes.clone()));
    }
    options.member_file = None;
    if let Some(bytes) = &original.member {
        let name = PathBuf::from(format!("{stem}.member.txt"));
        options.member_file = Some(name.clone());
        files.push((name, bytes.clone()));
    }

    let origin = Origin {
        source,
        options,
        sha256: original.origin.sha256.clone(),
    };
    Sources { origin, files }
}

fn extension(origin: &Origin) -> &'static str {
    let notation = origin.options.notation.as_deref();
    let notation = notation.and_then(Notation::from_name);
    match notation {
        Some(Notation::Plain) | None if has_extension(&origin.source, &["bnf"]) => "bnf",
        Some(notation) => notation.extension(),
        None => Notation::Plain.extension(),
    }
}

/// The files and the options that a certificate keeps. It has no names and no encodings, so those
/// come from the grammar that was `found` beside it, if any was.
fn kept(text: &SourceText, grammar: &Grammar, found: Option<&Original>) -> Original {
    let (main, with) = text.files.split_first().expect("the checker wants a file");
    let usual_name = if main.contains("::=") {
        "g.bnf"
    } else {
        "g.cfg"
    };
    let mut original = Original {
        origin: Origin {
            source: usual_name.into(),
            options: options(text, grammar),
            sha256: seal(main, grammar),
        },
        bytes: main.clone().into_bytes(),
        with: with.iter().map(|file| file.clone().into_bytes()).collect(),
        member: None,
    };

    let options = &mut original.origin.options;
    let needs_file = |word: &mut String| word.len() > WORD_BYTES || word.contains(is_harmful);
    original.member = options.member.take_if(needs_file).map(String::into_bytes);

    let Some(found) = found else {
        return original;
    };
    options.automaton = found.origin.options.automaton.clone();
    original.origin.source = found.origin.source.clone();
    let ours = std::iter::once(&mut original.bytes).chain(&mut original.with);
    let theirs = std::iter::once(&found.bytes).chain(&found.with);
    for (ours, theirs) in ours.zip(theirs) {
        if decode(theirs).is_ok_and(|text| text.as_bytes() == ours.as_slice()) {
            ours.clone_from(theirs);
        }
    }
    original
}

/// The flags with which the grammar was read, but for those that name files.
fn options(text: &SourceText, grammar: &Grammar) -> Reading {
    let mut options = Reading {
        start: text.start.clone(),
        letters: text.letters,
        count: text.count.clone().map(|list| vec![list]),
        ..Reading::default()
    };
    let is_plain = text.notation == Notation::Plain.name();
    options.characters = text.characters && is_plain;
    if !is_plain || could_be_of_trees(&text.files[0]) {
        options.notation = Some(text.notation.clone());
    }
    if !text.characters && !grammar.weighs_all() {
        options.count = Some(grammar.counted().into_iter().map(String::from).collect());
    }

    if let Some(question) = &grammar.question {
        let asked = text.question.as_ref().unwrap_or(&question.text).clone();
        match question.kind {
            Kind::Within => options.within = Some(asked),
            Kind::Outside => options.outside = Some(asked),
            Kind::Member => options.member = Some(asked),
            // The translation holds the automaton.
            Kind::Automaton | Kind::Property | Kind::Alternating => {}
        }
    }
    options
}

fn could_be_of_trees(text: &str) -> bool {
    read_grammar(text.as_bytes(), &ReadOptions::default()).is_ok()
}
