//! `hopump prove`.

mod batch;
mod flags;
mod progress;
mod single;

pub use flags::Prove;

use hopump_check::cli::failure::Failure;
use hopump_check::cli::outcome::exit;

impl Prove {
    /// Returns the exit status.
    pub fn run(&self) -> i32 {
        let [grammar] = self.grammars.as_slice() else {
            if let Some(output) = &self.output
                && !output.is_dir()
                && (output.exists()
                    || output
                        .extension()
                        .is_some_and(|extension| extension == "hopc"))
            {
                exit(
                    Failure::error("with several grammars, -o must name a folder").at(output),
                    self.json,
                );
            }
            return batch::run(self);
        };
        if self.in_batch {
            batch::join_parent();
        }
        let outcome = self.prove(grammar);
        outcome.print(self.json, false);
        let code = single::exit_status(&outcome);
        // The process is about to end, which frees a large proof faster.
        std::mem::forget(outcome);
        code
    }
}
