//! `hopump prove` on one grammar.

use super::flags::{Chain, Prove};
use super::progress::StatusLine;
use crate::cli::memory::{Ending, Watch};
use crate::cli::{input, output};
use hopump::{ChainMode, Input, Interim, Proved, Theorem};
use hopump_check::cli::console::{shown, warn};
use hopump_check::cli::failure::Failure;
use hopump_check::cli::outcome::Outcome;
use hopump_check::cli::{files, judge};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// The work on one grammar that has been read.
struct Job {
    flags: Prove,
    grammar: PathBuf,
    input: Input,
    /// Where the translation of a word grammar goes.
    translation: Option<PathBuf>,
    status: Arc<StatusLine>,
    watch: Watch,
    /// The bound that `--tight` has already written.
    first: OnceLock<Theorem>,
}

fn not_least(cause: &str) -> Option<String> {
    Some(format!("this may not be the least bound: {cause}"))
}

impl Prove {
    pub fn prove(&self, grammar: &Path) -> Outcome {
        let status = Arc::new(StatusLine::new());
        let watch = Watch::start(
            self.limits.memory,
            self.ending(self.out_of_memory(grammar, ""), &status),
        );
        let read = input::read(grammar, &self.reading);
        let outcome = match read.and_then(|input| Ok((self.check_target(grammar, &input)?, input)))
        {
            Ok((translation, input)) => {
                let (flags, watch) = (self.clone(), watch.clone());
                Arc::new(Job {
                    flags,
                    grammar: grammar.into(),
                    input,
                    translation,
                    status,
                    watch,
                    first: OnceLock::new(),
                })
                .run()
            }
            Err(failure) => Outcome::failed(grammar, failure),
        };
        watch.ending().take();
        outcome
    }

    fn out_of_memory(&self, grammar: &Path, advice: &str) -> Outcome {
        Outcome::failed(
            grammar,
            Failure::unknown(self.limits.memory_reached() + advice).at(grammar),
        )
    }

    fn ending(&self, outcome: Outcome, status: &Arc<StatusLine>) -> Ending {
        let (json, status) = (self.json, Arc::clone(status));
        Box::new(move || {
            status.clear();
            outcome.print(json, false);
            exit_status(&outcome)
        })
    }

    /// Finds a bad target before the search rather than after it. Gives the place for a translation.
    fn check_target(&self, grammar: &Path, input: &Input) -> Result<Option<PathBuf>, Failure> {
        let target = &self.target(grammar);
        output::spare(target, &self.grammars)?;
        output::spare(target, self.reading.automaton.as_slice())?;
        match target.parent() {
            Some(parent)
                if self.folder().is_none() && parent != Path::new("") && !parent.is_dir() =>
            {
                Err(Failure::error(format!(
                    "cannot write: there is no folder {}",
                    shown(parent)
                ))
                .at(target))
            }
            _ if input.translation.is_some() => input::place_for_translation(grammar, target),
            _ => Ok(None),
        }
    }
}

impl Job {
    fn run(self: Arc<Self>) -> Outcome {
        let Job {
            grammar,
            input: Input { source, .. },
            watch,
            ..
        } = &*self;
        self.prepare_unknown("");
        let found = match (self.search(), self.first.get()) {
            (
                Ok(Proved {
                    theorem, shortfall, ..
                }),
                _,
            ) => Ok((theorem, shortfall)),
            (Err(failure), Some(first)) => Ok((first.clone(), not_least(&failure.message))),
            (Err(failure), None) => Err(failure.at(grammar)),
        };
        let stored = found.and_then(|(theorem, shortfall)| {
            let bytes = theorem.certificate().to_bytes();
            watch.ending().take();
            self.store(theorem, &bytes, shortfall)
        });
        let outcome =
            stored.unwrap_or_else(|failure| self.with_notes(Outcome::failed(grammar, failure)));
        if let Ok(Err(unmet)) = outcome
            .result
            .as_ref()
            .map(|it| judge::meets(it, source.expectation, "%expect"))
        {
            warn(format_args!(
                "warning: {}: {unmet}, so a check of its folder will fail\n",
                shown(grammar)
            ));
        }
        outcome
    }

    fn with_notes(&self, outcome: Outcome) -> Outcome {
        Outcome {
            notes: input::notes(&self.input),
            ..outcome
        }
    }

    /// Sets what is said if the memory runs out from now on.
    fn prepare_unknown(&self, advice: &str) {
        let outcome = self.with_notes(self.flags.out_of_memory(&self.grammar, advice));
        *self.watch.ending() = Some(self.flags.ending(outcome, &self.status));
    }

    fn store(
        &self,
        theorem: Theorem,
        bytes: &[u8],
        shortfall: Option<String>,
    ) -> Result<Outcome, Failure> {
        if let Some(folder) = self.flags.folder() {
            std::fs::create_dir_all(folder).map_err(|error| {
                Failure::error(format!("cannot make the folder: {error}")).at(folder)
            })?;
        }
        let (file, mut notes) = (
            self.flags.target(&self.grammar),
            judge::notes_on(&self.input.source, &theorem),
        );
        notes.extend(
            input::translated(&self.input)
                .filter(|_| self.translation.is_none() || self.flags.json),
        );
        if let Some((translation, place)) = self
            .input
            .translation
            .as_ref()
            .zip(self.translation.as_ref())
        {
            files::write(
                place,
                input::translation_file(translation, &self.grammar, place).as_bytes(),
            )?;
            let (notation, place) = (translation.notation, shown(place));
            notes.push(format!(
                "the theorem is about {place}, which untrusted code has translated from {notation}"
            ));
        }
        files::write(&file, bytes).map(|()| Outcome {
            file,
            notes,
            result: Ok(theorem),
            shortfall,
        })
    }

    /// The memory limit leaves no time to write a file, so `--tight` writes its first bound beforehand.
    fn keep(&self, first: Theorem) {
        let target = self.flags.target(&self.grammar);
        if target.exists() && !target.is_file() {
            return;
        }
        let (bytes, mut ending) = (first.certificate().to_bytes(), self.watch.ending());
        if let Ok(outcome) = self.store(
            first.clone(),
            &bytes,
            not_least(&self.flags.limits.memory_reached()),
        ) {
            _ = self.first.set(first);
            *ending = Some(self.flags.ending(outcome, &self.status));
        }
    }

    fn search(self: &Arc<Self>) -> Result<Proved, Failure> {
        let mut options = self.flags.limits.options();
        options.chain = match self.flags.chain {
            Chain::Auto => ChainMode::Auto,
            Chain::Require => ChainMode::Require,
            Chain::Skip => ChainMode::Skip,
        };
        options.tight = self.flags.tight;
        let (line, job) = (Arc::clone(&self.status), Arc::clone(self));
        options.progress = Some(Arc::new(move |text| line.show(text)));
        options.interim = Some(Arc::new(move |interim| match interim {
            Interim::Pump => {
                job.prepare_unknown("; a pump was found, and --chain skip certifies it")
            }
            Interim::Bound(theorem) => job.keep(*theorem),
        }));

        let result = catch_unwind(AssertUnwindSafe(|| {
            hopump::prove(&self.input.source.grammar, &options)
        }));
        self.status.clear();
        match result {
            Ok(result) => result.map_err(Failure::unknown),
            Err(_) => Err(Failure::unknown("the search stopped on a bug in hopump")),
        }
    }
}

pub fn exit_status(outcome: &Outcome) -> i32 {
    outcome
        .result
        .as_ref()
        .map_or_else(|failure| failure.kind as i32, |_| 0)
}
