//! A whole theorem as the checker prints it: what it is about, and then its claim.

use super::claim::letter_noun;
use crate::theorem::Theorem;
use hopump_reader::words::{alphabet, letters, terminal};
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
        let mut fields = vec![field("Grammar", &format!("sha256 {}", self.digest()))];
        if let Some(start) = self.start() {
            fields.push(field("Start", &start));
        }
        fields.push(field("Order", &self.order().to_string()));
        // Classes of characters are the translation's business.
        if !grammar.is_of_words() {
            fields.push(field("Terminals", &list_or_none(&alphabet(grammar))));
        } else if !grammar.is_of_characters() {
            fields.push(field("Letters", &list_or_none(&letters(grammar))));
        }
        fields.push(field("Counted", &self.counted(|names| names.join(", "))));
        fields.push(field("Theorem", &self.sentences().join("\n")));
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
    /// The start rule. For a grammar of trees it goes without saying if it is the first.
    fn start(&self) -> Option<String> {
        let grammar = self.grammar();
        if let Some(translation) = self.translation() {
            let unit = letter_noun(grammar);
            let title = translation.title();
            return Some(format!("{}, in {title} over {unit}s", translation.start));
        }
        match grammar.start.at() {
            0 => None,
            later => Some(grammar.rules[later].name.clone()),
        }
    }

    /// Which terminals are counted, in words. `list` writes out their names.
    pub fn counted(&self, list: impl FnOnce(&[&str]) -> String) -> String {
        let grammar = self.grammar();
        let shown: Vec<String> = grammar.counted().into_iter().map(terminal).collect();
        let names: Vec<&str> = shown.iter().map(String::as_str).collect();
        // A word's end mark is no letter.
        let (total, noun) = if grammar.is_of_words() {
            (grammar.terminals.len() - 1, letter_noun(grammar))
        } else {
            (grammar.terminals.len(), "terminal")
        };
        // Names stand after a colon, so that no names can spell one of the other two phrases.
        match names.len() {
            all if all == total => format!("all {noun}s"),
            0 => format!("no {noun}"),
            _ if grammar.is_of_characters() => format!("only these {noun}s: {}", list(&names)),
            some => format!("only {some} of the {total} {noun}s: {}", list(&names)),
        }
    }
}
