//! `hopump prove` on one grammar: read it, search, and write the certificate.
//!
//! The memory [`Watch`] may end the process at any moment, with no room left to work out what to
//! say. So at each stage the outcome for that case is prepared beforehand.

use super::flags::Prove;
use super::progress::StatusLine;
use crate::cli::deadline::Deadline;
use crate::cli::memory::{Ending, Watch};
use crate::cli::{input, output};
use hopump::{Interim, Proved, Source, Theorem};
use hopump_check::cli::console::{shown, warn};
use hopump_check::cli::failure::Failure;
use hopump_check::cli::outcome::Outcome;
use hopump_check::cli::{files, judge};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Instant;

/// The work on one grammar that has been read. The search's callbacks share it.
struct Job {
    flags: Prove,
    grammar: PathBuf,
    source: Source,
    /// Where the translation of a word grammar goes.
    translation_path: Option<PathBuf>,
    status_line: Arc<StatusLine>,
    watch: Watch,
    started: Instant,
    /// Holds until there is a first proof. After that, the time limit must not cost the result.
    deadline: Mutex<Option<Deadline>>,
    /// The bound that `--tight` has already written.
    first_bound: OnceLock<Theorem>,
}

/// A theorem to write.
struct Found {
    theorem: Theorem,
    /// Why it is weaker than was asked for.
    shortfall: Option<String>,
}

impl Found {
    /// A bound that `--tight` could not go on from, for this cause.
    fn loose_bound(theorem: &Theorem, cause: &str) -> Self {
        Found {
            theorem: theorem.clone(),
            shortfall: Some(format!("this may not be the least bound: {cause}")),
        }
    }
}

pub fn prove(flags: &Prove, grammar: &Path) -> Outcome {
    let status_line = Arc::new(StatusLine::new());
    let at_limit = ending(flags, out_of_memory(flags, grammar, ""), &status_line);
    let watch = Watch::start(flags.limits.memory, at_limit);

    let outcome = match Job::new(flags, grammar, status_line, &watch) {
        Ok(job) => Arc::new(job).run(),
        Err(failure) => Outcome::failed(grammar, failure),
    };
    watch.stop();
    outcome
}

fn out_of_memory(flags: &Prove, grammar: &Path, advice: &str) -> Outcome {
    let message = flags.limits.memory_reached() + advice;
    Outcome::failed(grammar, Failure::unknown(message).at(grammar))
}

fn deadline(
    flags: &Prove,
    grammar: &Path,
    started: Instant,
    activity: &str,
    status_line: &Arc<StatusLine>,
) -> Deadline {
    let failure = Failure::unknown(flags.limits.time_reached(activity)).at(grammar);
    let ending = ending(flags, Outcome::failed(grammar, failure), status_line);
    Deadline::at(flags.limits.end(started), ending)
}

/// An ending that reports this outcome.
fn ending(flags: &Prove, outcome: Outcome, status_line: &Arc<StatusLine>) -> Ending {
    let flags = flags.clone();
    let status_line = Arc::clone(status_line);
    Box::new(move || {
        status_line.clear();
        flags.report(&outcome)
    })
}

/// Finds a bad place for the certificate before the search, rather than after it.
fn check_target(flags: &Prove, target: &Path) -> Result<(), Failure> {
    output::spare(target, &flags.grammars)?;
    output::spare(target, &flags.reading.files())?;

    // A folder that `-o` names is made when it is needed, but the folder of a file must exist.
    if flags.folder().is_none()
        && let Some(parent) = target.parent()
        && parent != Path::new("")
        && !parent.is_dir()
    {
        let cause = format!("cannot write: there is no folder {}", shown(parent));
        return Err(Failure::error(cause).at(target));
    }
    Ok(())
}

impl Job {
    fn new(
        flags: &Prove,
        grammar: &Path,
        status_line: Arc<StatusLine>,
        watch: &Watch,
    ) -> Result<Job, Failure> {
        let started = Instant::now();
        let deadline = deadline(flags, grammar, started, "reading the grammar", &status_line);
        let mut source = input::read(grammar, &flags.reading)?;
        drop(deadline);

        let target = flags.target(grammar);
        check_target(flags, &target)?;
        let translation_path = input::place_for_translation(&source, grammar, &target)?;
        if let Some(path) = &translation_path {
            input::keep_expectation(&mut source, grammar, &flags.reading, path);
        }
        Ok(Job {
            flags: flags.clone(),
            grammar: grammar.into(),
            source,
            translation_path,
            status_line,
            watch: watch.clone(),
            started,
            deadline: Mutex::new(None),
            first_bound: OnceLock::new(),
        })
    }

    fn run(self: Arc<Self>) -> Outcome {
        self.prepare_unknown("");
        let outcome = match self.find_and_store() {
            Ok(outcome) => outcome,
            Err(failure) => self.with_notes(Outcome::failed(&self.grammar, failure)),
        };
        if let Ok(theorem) = &outcome.result {
            self.warn_if_unexpected(theorem);
        }
        outcome
    }

    fn find_and_store(self: &Arc<Self>) -> Result<Outcome, Failure> {
        let found = match self.search() {
            Ok(proved) => Found {
                theorem: proved.theorem,
                shortfall: proved.shortfall,
            },
            Err(failure) => match self.first_bound.get() {
                Some(bound) => Found::loose_bound(bound, &failure.message),
                None => return Err(failure.at(&self.grammar)),
            },
        };
        // Encoding is the last step that takes much memory.
        let bytes = found.theorem.certificate().to_bytes();
        self.watch.stop();
        self.store(found, &bytes)
    }

    fn search(self: &Arc<Self>) -> Result<Proved, Failure> {
        let mut options = self.flags.search_options(self.started);
        let status_line = Arc::clone(&self.status_line);
        options.progress = Some(Arc::new(move |text| status_line.show(text)));
        let job = Arc::clone(self);
        options.interim = Some(Arc::new(move |interim| job.take_interim(interim)));

        let grammar = &self.source.grammar;
        let activity = "looking for a proof";
        let deadline = deadline(
            &self.flags,
            &self.grammar,
            self.started,
            activity,
            &self.status_line,
        );
        self.set_deadline(Some(deadline));
        let result = catch_unwind(AssertUnwindSafe(|| hopump::prove(grammar, &options)));
        self.set_deadline(None);
        self.status_line.clear();
        match result {
            Ok(result) => result.map_err(Failure::unknown),
            Err(_) => Err(Failure::unknown("the search stopped on a bug in hopump")),
        }
    }

    fn set_deadline(&self, deadline: Option<Deadline>) {
        *self.deadline.lock().unwrap_or_else(PoisonError::into_inner) = deadline;
    }

    fn take_interim(&self, interim: Interim) {
        match interim {
            Interim::Searched => self.set_deadline(None),
            Interim::Pump => {
                self.prepare_unknown("; a pump was found, and --chain skip certifies it")
            }
            Interim::Bound(theorem) => self.keep_first_bound(*theorem),
        }
    }

    /// Sets what is said if the memory runs out from now on.
    fn prepare_unknown(&self, advice: &str) {
        let outcome = self.with_notes(out_of_memory(&self.flags, &self.grammar, advice));
        *self.watch.ending() = Some(ending(&self.flags, outcome, &self.status_line));
    }

    /// The memory limit leaves no time to write a file, so `--tight` writes its first bound before
    /// it looks for a better one.
    fn keep_first_bound(&self, bound: Theorem) {
        // What goes to a pipe or a device could not be replaced later.
        let target = self.flags.target(&self.grammar);
        if target.exists() && !target.is_file() {
            return;
        }
        let bytes = bound.certificate().to_bytes();

        let mut at_limit = self.watch.ending();
        let found = Found::loose_bound(&bound, &self.flags.limits.memory_reached());
        if let Ok(outcome) = self.store(found, &bytes) {
            _ = self.first_bound.set(bound);
            *at_limit = Some(ending(&self.flags, outcome, &self.status_line));
        }
    }

    /// Writes the certificate, which has these bytes, and the translation of a word grammar.
    fn store(&self, found: Found, bytes: &[u8]) -> Result<Outcome, Failure> {
        if let Some(folder) = self.flags.folder() {
            std::fs::create_dir_all(folder).map_err(|error| {
                Failure::error(format!("cannot make the folder: {error}")).at(folder)
            })?;
        }
        let file = self.flags.target(&self.grammar);

        let mut notes = judge::notes_on(&self.source, &found.theorem);
        // In text, the printed theorem says how the grammar was read.
        if self.flags.json {
            notes.extend(input::reading_note(&self.source));
        }
        notes.extend(self.store_translation()?);
        files::write(&file, bytes)?;
        Ok(Outcome {
            file,
            notes,
            result: Ok(found.theorem),
            shortfall: found.shortfall,
        })
    }

    /// Writes the translation if it has a place, and gives the note on it.
    fn store_translation(&self) -> Result<Option<String>, Failure> {
        let Some(path) = &self.translation_path else {
            return Ok(None);
        };
        let reading = &self.flags.reading;
        let Some(text) = input::translation_file(&self.source, &self.grammar, reading, path) else {
            return Ok(None);
        };
        files::write(path, text.as_bytes())?;
        Ok(Some(format!(
            "the grammar's translation is in {}",
            shown(path)
        )))
    }

    fn with_notes(&self, outcome: Outcome) -> Outcome {
        Outcome {
            notes: input::notes(&self.source),
            ..outcome
        }
    }

    fn warn_if_unexpected(&self, theorem: &Theorem) {
        if let Err(unmet) = judge::meets(theorem, self.source.expectation, "%expect") {
            let file = shown(&self.grammar);
            warn(format_args!(
                "warning: {file}: {unmet}, so a check of its folder will fail\n"
            ));
        }
    }
}
