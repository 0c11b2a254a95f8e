//! Counts work, and stops a search at its limits.
//!
//! Searches share out effort by units of work alone. The clock can end a run but never steers it,
//! so a certificate does not depend on timing.

use super::options::{Options, Unknown};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Units of work between two looks at the clock.
const STRIDE: u64 = 1 << 14;
const PROGRESS_EVERY: Duration = Duration::from_millis(250);

/// A search that gives way rests this many times as long as it works.
const REST: u32 = 15;

/// How a share of work ends.
pub enum Outcome<T> {
    Found(T),
    /// There is none to find.
    Exhausted,
    /// The work allowed has been done.
    Paused,
}

#[derive(Default)]
struct Pair {
    /// Whether one of the two has succeeded.
    settled: AtomicBool,
    /// Whether each is unlikely to succeed, and should leave the memory to the other.
    gives_way: [AtomicBool; 2],
}

pub struct Meter<'a> {
    options: &'a Options,
    started: Instant,
    reported: Instant,
    next_look: u64,
    /// What this search shares with one on another thread, and which of the two it is.
    pair: Arc<Pair>,
    side: usize,
    rested: Instant,
    pub work: u64,
    /// What the search is doing, for progress lines and for the reason of an `unknown`.
    pub activity: &'static str,
}

impl<'a> Meter<'a> {
    pub fn new(options: &'a Options) -> Self {
        let now = Instant::now();
        Meter {
            options,
            started: now,
            reported: now,
            next_look: 0,
            pair: Arc::default(),
            side: 0,
            rested: now,
            work: 0,
            activity: "starting",
        }
    }

    /// Runs two searches at once, of which one at most can succeed, so that timing cannot choose the result.
    /// Each counts its own work, and stops when the other has succeeded.
    pub fn both<A, B: Send>(
        &mut self,
        here: impl FnOnce(&mut Self) -> Result<Option<A>, Unknown>,
        beside: impl FnOnce(&mut Self) -> Result<Option<B>, Unknown> + Send,
    ) -> (Result<Option<A>, Unknown>, Result<Option<B>, Unknown>) {
        let mut other = Meter {
            pair: self.pair.clone(),
            side: 1,
            ..*self
        };
        let (this, mut work) = (std::thread::current(), 0);
        let beside = || {
            let result = other.alongside(beside);
            work = other.work;
            drop(other);
            this.unpark();
            result
        };
        let results = std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().spawn_scoped(scope, beside);
            let own = self.alongside(here);
            let joined = thread.map(|thread| {
                self.expect_success(false);
                thread.thread().unpark();
                thread
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            (
                own,
                joined.unwrap_or_else(|error| {
                    Err(Unknown(format!("no thread can be started: {error}")))
                }),
            )
        });
        self.pair = Arc::default();
        if let (_, Ok(Some(_))) = results {
            self.work = work;
        }
        self.next_look = self.work;
        results
    }

    fn alongside<T>(
        &mut self,
        search: impl FnOnce(&mut Self) -> Result<Option<T>, Unknown>,
    ) -> Result<Option<T>, Unknown> {
        let result = search(self);
        self.pair
            .settled
            .fetch_or(matches!(result, Ok(Some(_))), Ordering::Relaxed);
        result
    }

    /// Says which of two searches is all but sure to be the one that succeeds. The other then gives way.
    pub fn expect_success(&self, here: bool) {
        self.pair.gives_way[self.side].store(!here, Ordering::Relaxed);
        self.pair.gives_way[1 - self.side].store(here, Ordering::Relaxed);
    }

    pub fn tick(&mut self, work: usize) -> Result<(), Unknown> {
        self.work += work as u64;
        if self.work < self.next_look && !self.pair.settled.load(Ordering::Relaxed) {
            Ok(())
        } else {
            self.look()
        }
    }

    #[cold]
    fn look(&mut self) -> Result<(), Unknown> {
        let Options {
            timeout,
            memory_mb,
            work,
            progress,
            ..
        } = self.options;
        let stop = |limit: String| {
            Err(Unknown(format!(
                "the {limit} was reached while {}",
                self.activity
            )))
        };
        // The pair has a second owner for as long as the other search runs.
        if self.pair.gives_way[self.side].load(Ordering::Relaxed)
            && Arc::strong_count(&self.pair) > 1
        {
            let left = timeout.saturating_sub(self.started.elapsed());
            std::thread::park_timeout(left.min(REST * self.rested.elapsed()));
        }
        self.rested = Instant::now();
        if self.pair.settled.load(Ordering::Relaxed) {
            return stop("other search's result".into());
        }
        let elapsed = self.started.elapsed();
        if elapsed >= *timeout {
            return stop(format!("time limit of {} s", timeout.as_secs_f64()));
        }
        if let Some(work) = work.filter(|&work| self.work > work) {
            return stop(format!("limit of {work} units of work"));
        }
        let used_mb =
            memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64 / 1_000_000);
        if used_mb >= *memory_mb {
            return stop(format!("memory limit of {memory_mb} MB"));
        }
        if let Some(progress) = progress
            .as_ref()
            .filter(|_| self.reported.elapsed() >= PROGRESS_EVERY)
        {
            progress(&format!(
                "{}: {} s, {used_mb} MB",
                self.activity,
                elapsed.as_secs()
            ));
            self.reported = Instant::now();
        }
        self.next_look = self.work + STRIDE;
        Ok(())
    }
}
