//! A word grammar's translation, and the file that keeps it.

use clap::ValueEnum;
use hopump_check::cli::files::has_extension;
use hopump_check::cli::origin::{MARK, Origin, seal};
use hopump_check::cli::reading::Reading;
use hopump_check::{Expectation, Grammar};
use std::path::PathBuf;

const WIDTH: usize = 100;

pub struct Translation {
    /// Such as "a macro grammar".
    pub notation: &'static str,
    /// The directives and the rules.
    text: String,
    options: Reading,
    sha256: String,
}

/// The line that states an expectation, if there is one.
pub fn expect_line(expect: Option<Expectation>) -> String {
    let claim = expect.and_then(|expect| expect.to_possible_value());
    claim.map_or(String::new(), |claim| {
        format!("%expect {}.\n", claim.get_name())
    })
}

/// A directive with a list, in lines that fit on a page.
pub(super) fn list(directive: &str, items: impl Iterator<Item = String>) -> String {
    let (mut text, mut line) = (directive.to_owned(), 0);
    for item in items {
        if text.len() - line + item.len() > WIDTH {
            line = text.len();
            text += "\n ";
        }
        text.extend([" ", &item]);
    }
    text + ".\n"
}

/// The word grammar that a translation names, and still matches.
pub struct Original {
    pub origin: Origin,
    pub bytes: Vec<u8>,
}

impl Original {
    /// For a copy with this stem: its name, and the last line of the translation beside it.
    pub(crate) fn renamed(&self, stem: &str) -> (String, String) {
        let Origin {
            source,
            options,
            sha256,
        } = &self.origin;
        let name = format!(
            "{stem}.{}",
            if has_extension(source, &["bnf"]) {
                "bnf"
            } else {
                "cfg"
            }
        );
        let line = origin_line(&Origin {
            source: (&name).into(),
            options: options.clone(),
            sha256: sha256.clone(),
        });
        (name, line)
    }
}

/// The last line of a translation.
fn origin_line(origin: &Origin) -> String {
    let mut value = serde_json::to_value(origin).unwrap_or_default();
    if let Some(options) = value["options"].as_object_mut() {
        options.retain(|_, value| !value.is_null() && *value != false);
    }
    // These would end the line.
    format!(
        "{MARK}{}\n",
        value
            .to_string()
            .replace('\u{2028}', r"\u2028")
            .replace('\u{2029}', r"\u2029")
    )
}

impl Translation {
    /// `grammar` has been read from `head` and `rules`, with the options. The file then needs none.
    pub(super) fn new(
        notation: &'static str,
        [source, head, rules]: [&str; 3],
        grammar: &Grammar,
        options: &Reading,
    ) -> Self {
        let counted = grammar
            .terminals
            .iter()
            .filter(|it| it.counted)
            .map(|it| it.name.clone());
        let question = grammar.question.iter().map(|it| it.directive());
        let text = format!(
            "{head}{}{}\n{rules}",
            list("%count", counted),
            String::from_iter(question)
        );
        Translation {
            notation,
            text,
            options: options.clone(),
            sha256: seal(source, grammar),
        }
    }

    /// The text of its file, from whose folder the path `source` leads to the word grammar.
    pub fn file(&self, source: PathBuf) -> String {
        let mut options = self.options.clone();
        options.automaton = options
            .automaton
            .map(|path| path.to_string_lossy().into_owned().into());
        let origin = Origin {
            source: source.to_string_lossy().into_owned().into(),
            options,
            sha256: self.sha256.clone(),
        };
        format!(
            "# hopump has translated this from {}, and the checker does not vouch for that.\n\
             # Edit the file that the last line names, or remove that line to make this one your own.\n{}\n{}",
            self.notation,
            self.text,
            origin_line(&origin)
        )
    }
}
