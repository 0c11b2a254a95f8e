//! `hopump prove`. One grammar is proved in this process, by `single`. For several, `batch` starts
//! this command again for each.

mod batch;
mod child;
mod clashes;
mod flags;
mod progress;
mod single;

pub use flags::Prove;

use child::CERTIFIED;
use hopump_check::cli::failure::Failure;
use hopump_check::cli::outcome::{Outcome, Style, exit};
use std::path::Path;

impl Prove {
    /// Returns the exit status.
    pub fn run(&self) -> i32 {
        match self.grammars.as_slice() {
            [grammar] => self.run_single(grammar),
            _ => self.run_batch(),
        }
    }

    fn run_single(&self, grammar: &Path) -> i32 {
        if self.in_batch {
            child::tie_to_parent();
        }
        let outcome = single::prove(self, grammar);
        let status = self.report(&outcome);
        // The process is about to end, which frees a large proof faster.
        std::mem::forget(outcome);
        status
    }

    fn run_batch(&self) -> i32 {
        if let Some(output) = &self.output
            && names_a_file(output)
        {
            let failure = Failure::error("with several grammars, -o must name a folder");
            exit(failure.at(output), self.style());
        }
        batch::run(self)
    }

    fn style(&self) -> Style {
        if self.json { Style::Json } else { Style::Text }
    }

    /// Prints the outcome for one grammar, and gives its exit status.
    fn report(&self, outcome: &Outcome) -> i32 {
        outcome.print(self.style());
        match &outcome.result {
            Ok(_) => CERTIFIED,
            Err(failure) => failure.kind as i32,
        }
    }
}

/// Whether the path is a file, or is named as a certificate and is no folder.
fn names_a_file(path: &Path) -> bool {
    let is_named_as_certificate = path
        .extension()
        .is_some_and(|extension| extension == "hopc");
    !path.is_dir() && (path.exists() || is_named_as_certificate)
}
