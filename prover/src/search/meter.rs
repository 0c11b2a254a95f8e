//! Counts work, and stops a search at its limits.
//!
//! Searches share out effort by units of work alone. The clock can end a run but never steers it,
//! so a certificate does not depend on timing.

use super::options::{Options, Unknown};
use std::time::{Duration, Instant};

/// Units of work between two looks at the clock.
const STRIDE: u64 = 1 << 14;
const PROGRESS_EVERY: Duration = Duration::from_millis(250);

/// How a share of work ends.
pub enum Outcome<T> {
    Found(T),
    /// There is none to find.
    Exhausted,
    /// The work allowed has been done.
    Paused,
}

pub struct Meter<'a> {
    options: &'a Options,
    started: Instant,
    reported: Instant,
    next_look: u64,
    pub work: u64,
    /// What the search is doing, for progress lines and for the reason of an `unknown`.
    pub activity: &'static str,
}

impl<'a> Meter<'a> {
    pub fn new(options: &'a Options) -> Self {
        let now = Instant::now();
        Meter { options, started: now, reported: now, next_look: 0, work: 0, activity: "starting" }
    }

    pub fn tick(&mut self, work: usize) -> Result<(), Unknown> {
        self.work += work as u64;
        if self.work < self.next_look { Ok(()) } else { self.look() }
    }

    #[cold]
    fn look(&mut self) -> Result<(), Unknown> {
        let Options { timeout, memory_mb, work, progress, .. } = self.options;
        let stop = |limit: String| Err(Unknown(format!("the {limit} was reached while {}", self.activity)));
        let elapsed = self.started.elapsed();
        if elapsed >= *timeout {
            return stop(format!("time limit of {} s", timeout.as_secs_f64()));
        }
        if let Some(work) = work.filter(|&work| self.work > work) {
            return stop(format!("limit of {work} units of work"));
        }
        let used_mb = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64 / 1_000_000);
        if used_mb >= *memory_mb {
            return stop(format!("memory limit of {memory_mb} MB"));
        }
        if let Some(progress) = progress.as_ref().filter(|_| self.reported.elapsed() >= PROGRESS_EVERY) {
            progress(&format!("{}: {} s, {used_mb} MB", self.activity, elapsed.as_secs()));
            self.reported = Instant::now();
        }
        self.next_look = self.work + STRIDE;
        Ok(())
    }
}
