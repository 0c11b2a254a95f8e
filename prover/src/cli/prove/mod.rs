//! `hopump prove`.

mod batch;
mod flags;
mod progress;
mod single;

pub use flags::Prove;

use hopump_check::cli::failure::Failure;
use hopump_check::cli::outcome::{Outcome, exit};

impl Prove {
    /// Returns the exit status.
    pub fn run(&self) -> i32 {
        let [grammar] = self.grammars.as_slice() else {
            if let Some(output) = &self.output
                && !output.is_dir()
                && (output.exists() || output.extension().is_some_and(|extension| extension == "hopc"))
            {
                exit(Failure::error("with several grammars, -o must name a folder").at(output), self.json);
            }
            return batch::run(self);
        };
        if self.in_batch {
            batch::end_with_parent();
        }
        let outcome = self.prove(grammar).unwrap_or_else(|failure| Outcome::failed(grammar, failure));
        outcome.print(self.json, false);
        let code = outcome.result.as_ref().map_or_else(|failure| failure.kind as i32, |_| 0);
        // The process is about to end, which frees a large proof faster.
        std::mem::forget(outcome);
        code
    }
}
