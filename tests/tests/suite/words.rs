//! Word grammars: how they are read, and what is proved and listed of them.

mod characters;
mod doubts;
mod files;
mod notation;
mod random;
mod refusals;
mod stacks;

use crate::lists::listed;
use hopump::{Grammar, Source};
use hopump_check::cli::reading::Reading;
use hopump_reader::Severity;

fn input(name: &str, text: &str, reading: &Reading) -> Result<Source, String> {
    let source = reading.source(name.as_ref(), text.as_bytes());
    source.map_err(|failure| failure.message)
}

fn by_letters() -> Reading {
    Reading {
        letters: true,
        ..Reading::default()
    }
}

#[track_caller]
fn translated(text: &str, reading: &Reading) -> Grammar {
    input("g.cfg", text, reading)
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .grammar
}

/// The doubts on a file that is read, each as `line:column: cause`.
#[track_caller]
fn doubts(text: &str, reading: &Reading) -> Vec<String> {
    let source = input("g.cfg", text, reading).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let mut remarks = source.remarks;
    remarks.retain(|remark| remark.severity == Severity::Doubt);
    remarks.into_iter().map(|remark| remark.text).collect()
}

#[track_caller]
fn refusal(text: &str, reading: &Reading) -> String {
    match input("g.cfg", text, reading) {
        Ok(_) => panic!("this is read:\n{text}"),
        Err(error) => error,
    }
}

/// The first four words, with bars between them, or `∅`. The empty text is the empty word alone.
#[track_caller]
fn first(text: &str, reading: &Reading) -> String {
    let (words, is_whole) = listed(&translated(text, reading), true, 4, |_| true);
    assert!(is_whole, "{text}");
    if words.is_empty() {
        return "∅".into();
    }
    words.join("|")
}
