//! What the user wrote, where a grammar is the translation of a word grammar.
//!
//! No rule looks at this, and the digest leaves it out. `hopump-check` has the reader translate it
//! again, and shows it only if that gives the grammar which the proof is about.

use crate::stored::stored;

stored!(
    pub struct SourceText {
        /// As `--notation` takes it.
        pub notation: String,
        /// Whether `--letters` was given.
        pub letters: bool,
        /// Whether its words are strings of characters.
        pub characters: bool,
        /// The text of the grammar's file, and then of each `--with`.
        pub files: Vec<String>,
        /// The rule of `--start`.
        pub start: Option<String>,
        /// In a grammar of characters: the pattern, word or automaton that is asked about.
        pub question: Option<String>,
        /// In a grammar of characters: the list of `--count`.
        pub count: Option<String>,
    }
);
