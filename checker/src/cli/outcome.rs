//! What both programs say about one file: in full, in one line, or as JSON.

use super::console::{say, shown, warn};
use super::failure::Failure;
use super::files::grammar_text;
use super::json;
use crate::theorem::Theorem;
use crate::wording::claim::summary;
use crate::wording::theorem::field;
use hopump_kernel::limits::GRAMMAR_BYTES;
use std::path::{Path, PathBuf};

pub struct Outcome {
    pub file: PathBuf,
    pub result: Result<Theorem, Failure>,
    pub notes: Vec<String>,
    /// Why the prover's theorem is weaker than was asked for.
    pub shortfall: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// For people.
    Text,
    /// One object on one line.
    Json,
}

/// Ends the run with a failure that is not one file's outcome.
pub fn exit(failure: Failure, style: Style) -> ! {
    let status = failure.kind as i32;
    Outcome::failed(Path::new(""), failure).print(style);
    std::process::exit(status)
}

impl Outcome {
    pub fn failed(file: &Path, failure: Failure) -> Self {
        Outcome {
            file: file.into(),
            result: Err(failure),
            notes: Vec::new(),
            shortfall: None,
        }
    }

    pub fn print(&self, style: Style) {
        match (style, &self.result) {
            (Style::Json, _) => {
                let object = json::object(&self.file, &self.result, self.shortfall.as_deref());
                say(format_args!("{object}\n"));
                self.print_notes();
            }
            (Style::Text, Ok(theorem)) => {
                say_field("Accepted", &shown(&self.file));
                self.print_theorem(theorem);
            }
            (Style::Text, Err(failure)) => {
                warn(format_args!("{}: {}\n", failure.verdict(), failure.message));
                self.print_notes();
            }
        }
    }

    /// Prints as text, with the rules of the grammar that the theorem is about.
    pub fn print_with_rules(&self) {
        let Ok(theorem) = &self.result else {
            return self.print(Style::Text);
        };
        say_field("Accepted", &shown(&self.file));
        let rules = match theorem.translation() {
            Some(translation) => Some(translation.rules.join("\n")),
            None => grammar_text(theorem.grammar()),
        };
        let rules = rules.unwrap_or_else(|| {
            format!("not shown, as they are past the limit of {GRAMMAR_BYTES} bytes")
        });
        say_field("Rules", rules.trim_end());
        self.print_theorem(theorem);
    }

    fn print_theorem(&self, theorem: &Theorem) {
        say(format_args!("{theorem}\n"));
        for note in self.notes.iter().chain(&self.shortfall) {
            say(format_args!("Note       {note}\n"));
        }
    }

    /// Prints the notes to standard error.
    pub fn print_notes(&self) {
        for note in &self.notes {
            warn(format_args!("note: {}: {note}\n", shown(&self.file)));
        }
    }

    /// The file's line in the list of a folder.
    pub fn line(&self) -> String {
        match &self.result {
            Ok(theorem) => format!("accepted  {}: {}", shown(&self.file), summary(theorem)),
            Err(failure) => format!("{:8}  {}", failure.verdict(), failure.on_one_line()),
        }
    }
}

fn say_field(title: &str, text: &str) {
    say(format_args!("{}\n", field(title, text)));
}
