//! A whole theorem as the checker prints it: what it is about, and then its claim.

use crate::theorem::Theorem;
use hopump_reader::words::letters;
use std::fmt::{self, Display};

/// A field's title takes this many columns.
const TITLE_WIDTH: usize = 11;

/// A title and its text, whose later lines are indented to stand under the first.
pub fn field(title: &str, text: &str) -> String {
    let line_break = format!("\n{:TITLE_WIDTH$}", "");
    format!("{title:TITLE_WIDTH$}{}", text.replace('\n', &line_break))
}

impl Display for Theorem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let grammar = self.grammar();
        let alphabet = if grammar.is_of_words() {
            field("Letters", &list_or_none(&letters(grammar)))
        } else {
            field("Terminals", &list_or_none(&grammar.alphabet()))
        };
        let fields = [
            field("Grammar", &format!("sha256 {}", self.digest())),
            field("Order", &self.order().to_string()),
            alphabet,
            field("Counted", &self.counted(|names| names.join(", "))),
            field("Theorem", &self.sentences().join("\n")),
        ];
        f.write_str(&fields.join("\n"))
    }
}

fn list_or_none(names: &[String]) -> String {
    if names.is_empty() {
        "none".into()
    } else {
        names.join(" ")
    }
}

#[doc(hidden)]
impl Theorem {
    /// Which terminals are counted, in words. `list` writes out their names.
    pub fn counted(&self, list: impl FnOnce(&[&str]) -> String) -> String {
        let grammar = self.grammar();
        let names = grammar.counted();
        // A word's end mark is no letter.
        let (total, noun) = if grammar.is_of_words() {
            (grammar.terminals.len() - 1, "letter")
        } else {
            (grammar.terminals.len(), "terminal")
        };
        // Names stand after a colon, so that no names can spell one of the other two phrases.
        match names.len() {
            all if all == total => format!("all {noun}s"),
            0 => format!("no {noun}"),
            some => format!("only {some} of the {total} {noun}s: {}", list(&names)),
        }
    }
}
