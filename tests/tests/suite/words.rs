//! Word grammars: how they are read, and what is proved and listed of them.

mod notation;
mod random;
mod refusals;

use crate::lists::listed;
use hopump::{Grammar, Source};
use hopump_check::cli::reading::Reading;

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
