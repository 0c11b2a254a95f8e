//! `hopump prove` on one grammar.

use super::flags::{Chain, Prove};
use super::progress::StatusLine;
use crate::cli::output;
use hopump::{ChainMode, Options, Proved};
use hopump_check::Source;
use hopump_check::cli::console::{shown, warn};
use hopump_check::cli::failure::Failure;
use hopump_check::cli::judge;
use hopump_check::cli::outcome::Outcome;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

impl Prove {
    pub fn prove(&self, grammar: &Path) -> Result<Outcome, Failure> {
        let source = judge::read_and_warn(grammar, &self.reading)?;
        let target = self.target(grammar);
        self.check_target(&target)?;
        let Proved { theorem, shortfall, .. } = match self.search(&source) {
            Ok(proved) => proved,
            Err(failure) => {
                return Ok(Outcome { notes: source.notes, ..Outcome::failed(grammar, failure.at(grammar)) });
            }
        };
        if let Some(folder) = self.folder() {
            std::fs::create_dir_all(folder)
                .map_err(|error| Failure::error(format!("cannot make the folder: {error}")).at(folder))?;
        }
        output::write(&target, &theorem.certificate().to_bytes())?;
        if let Err(unmet) = judge::meets(&theorem, source.expect, "%expect") {
            warn(format_args!("warning: {}: {unmet}, so a check of its folder will fail\n", shown(grammar)));
        }
        Ok(Outcome {
            file: target,
            notes: judge::notes_on(&source, &theorem),
            result: Ok(theorem),
            shortfall,
        })
    }

    /// Finds a bad target before the search rather than after it.
    fn check_target(&self, target: &Path) -> Result<(), Failure> {
        output::spare(target, &self.grammars)?;
        match target.parent() {
            Some(parent) if self.folder().is_none() && parent != Path::new("") && !parent.is_dir() => {
                Err(Failure::error(format!("cannot write: there is no folder {}", shown(parent))).at(target))
            }
            _ => Ok(()),
        }
    }

    fn search(&self, source: &Source) -> Result<Proved, Failure> {
        let status = Arc::new(StatusLine::new());
        let mut options = Options::default();
        options.chain = match self.chain {
            Chain::Auto => ChainMode::Auto,
            Chain::Require => ChainMode::Require,
            Chain::Skip => ChainMode::Skip,
        };
        options.tight = self.tight;
        options.timeout = Duration::from_secs_f64(self.timeout);
        options.memory_mb = self.memory.min(u32::MAX.into());
        let line = Arc::clone(&status);
        options.progress = Some(Arc::new(move |text| line.show(text)));

        let result = catch_unwind(AssertUnwindSafe(|| hopump::prove(&source.grammar, &options)));
        status.clear();
        result
            .map_err(|_| Failure::unknown("the search stopped on a bug in hopump"))?
            .map_err(Failure::unknown)
    }
}
