//! Counts work, stops a search at its limits, and runs two searches side by side.
//!
//! Searches share out effort by units of work alone. The clock can end a run but never steers it,
//! so a certificate does not depend on timing.

use super::options::{Options, Unknown};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

/// Units of work between two checks of the limits. A check costs system calls, and a longer wait
/// lets a search run further past a limit.
const WORK_BETWEEN_CHECKS: u64 = 1 << 14;

const PROGRESS_EVERY: Duration = Duration::from_millis(250);

/// A search that gives way rests this many times as long as it works. It then takes little memory,
/// and still ends if it was the right one after all.
const REST: u32 = 15;

const BYTES_PER_MB: u64 = 1_000_000;

/// How a share of work ends.
pub enum Outcome<T> {
    Found(T),
    /// There is none to find.
    Exhausted,
    /// The work allowed has been done.
    Paused,
}

/// How a whole search ends: with a result, with none to find, or at a limit.
type Ending<T> = Result<Option<T>, Unknown>;

/// Which of two searches that run side by side.
#[derive(Clone, Copy)]
enum Thread {
    Calling,
    Spawned,
}

/// What two searches that run side by side tell each other.
#[derive(Default)]
struct Signals {
    /// Whether one of the two has succeeded.
    settled: AtomicBool,
    /// For each thread, whether it is unlikely to succeed and should leave the memory to the other.
    gives_way: [AtomicBool; 2],
}

pub struct Meter<'a> {
    options: &'a Options,
    work_limit: Option<u64>,
    started: Instant,
    last_report: Instant,
    last_rest: Instant,
    /// The work at which the limits are checked next.
    next_check: u64,
    signals: Arc<Signals>,
    thread: Thread,
    pub work: u64,
    /// What the search is doing, for progress lines and for the reason of an `unknown`.
    pub activity: &'static str,
}

impl Thread {
    fn other(self) -> Thread {
        match self {
            Thread::Calling => Thread::Spawned,
            Thread::Spawned => Thread::Calling,
        }
    }
}

impl Signals {
    fn is_settled(&self) -> bool {
        self.settled.load(Ordering::Relaxed)
    }

    fn gives_way(&self, thread: Thread) -> bool {
        self.gives_way[thread as usize].load(Ordering::Relaxed)
    }

    fn favour(&self, thread: Thread) {
        self.gives_way[thread as usize].store(false, Ordering::Relaxed);
        self.gives_way[thread.other() as usize].store(true, Ordering::Relaxed);
    }
}

impl<'a> Meter<'a> {
    pub fn new(options: &'a Options) -> Self {
        Meter::with_work_limit(options, None)
    }

    pub fn with_work_limit(options: &'a Options, work_limit: Option<u64>) -> Self {
        let now = Instant::now();
        Meter {
            options,
            work_limit,
            started: options.started.unwrap_or(now),
            last_report: now,
            last_rest: now,
            next_check: 0,
            signals: Arc::default(),
            thread: Thread::Calling,
            work: 0,
            activity: "starting",
        }
    }

    /// Runs two searches at once. At most one of them can succeed, so timing cannot choose the
    /// result. Each counts its own work, and stops when the other has succeeded.
    pub fn both<A, B: Send>(
        &mut self,
        here: impl FnOnce(&mut Self) -> Ending<A>,
        beside: impl FnOnce(&mut Self) -> Ending<B> + Send,
    ) -> (Ending<A>, Ending<B>) {
        let mut other = Meter {
            signals: self.signals.clone(),
            thread: Thread::Spawned,
            ..*self
        };
        let caller = thread::current();
        let mut work_beside = 0;
        let run_beside = || {
            let ending = other.run_and_signal(beside);
            work_beside = other.work;
            // The caller may be resting, and has nobody to give way to any more.
            drop(other);
            caller.unpark();
            ending
        };

        let (ending_here, ending_beside) = thread::scope(|scope| {
            let spawned = thread::Builder::new().spawn_scoped(scope, run_beside);
            let ending_here = self.run_and_signal(here);
            let ending_beside = match spawned {
                Ok(handle) => self.wait_for(handle),
                Err(error) => Err(Unknown(format!("no thread can be started: {error}"))),
            };
            (ending_here, ending_beside)
        });

        // Only the winner's count is the same in every run, so later stages go on from that.
        if let Ok(Some(_)) = ending_beside {
            self.work = work_beside;
        }
        self.signals = Arc::default();
        self.next_check = self.work;
        (ending_here, ending_beside)
    }

    fn run_and_signal<T>(&mut self, search: impl FnOnce(&mut Self) -> Ending<T>) -> Ending<T> {
        let ending = search(self);
        if let Ok(Some(_)) = ending {
            self.signals.settled.store(true, Ordering::Relaxed);
        }
        ending
    }

    /// Wakes the other search, in case it is resting, and waits for its end.
    fn wait_for<T>(&self, other: thread::ScopedJoinHandle<T>) -> T {
        self.expect_failure();
        other.thread().unpark();
        match other.join() {
            Ok(ending) => ending,
            Err(panic) => std::panic::resume_unwind(panic),
        }
    }

    /// Says that this search is all but sure to succeed. The other then gives way.
    pub fn expect_success(&self) {
        self.signals.favour(self.thread);
    }

    /// Says that this search is all but sure to fail. It then gives way to the other.
    pub fn expect_failure(&self) {
        self.signals.favour(self.thread.other());
    }

    /// Counts work, and fails if the search has to stop.
    pub fn tick(&mut self, work: usize) -> Result<(), Unknown> {
        self.work += work as u64;
        if self.work < self.next_check && !self.signals.is_settled() {
            Ok(())
        } else {
            self.check_limits()
        }
    }

    #[cold]
    fn check_limits(&mut self) -> Result<(), Unknown> {
        self.rest_if_giving_way();
        if self.signals.is_settled() {
            return self.stop_at("other search's result");
        }

        let elapsed = self.started.elapsed();
        let timeout = self.options.timeout;
        if elapsed >= timeout {
            return self.stop_at(&format!("time limit of {} s", timeout.as_secs_f64()));
        }
        if let Some(limit) = self.work_limit
            && self.work > limit
        {
            return self.stop_at(&format!("limit of {limit} units of work"));
        }
        let used_mb = resident_mb();
        let memory_mb = self.options.memory_mb;
        if used_mb >= memory_mb {
            return self.stop_at(&format!("memory limit of {memory_mb} MB"));
        }

        self.report_progress(elapsed, used_mb);
        self.next_check = self.work + WORK_BETWEEN_CHECKS;
        Ok(())
    }

    fn rest_if_giving_way(&mut self) {
        // The signals have a second owner for as long as the other search runs.
        let other_runs = Arc::strong_count(&self.signals) > 1;
        if other_runs && self.signals.gives_way(self.thread) {
            let time_left = self.options.timeout.saturating_sub(self.started.elapsed());
            thread::park_timeout(time_left.min(REST * self.last_rest.elapsed()));
        }
        self.last_rest = Instant::now();
    }

    fn report_progress(&mut self, elapsed: Duration, used_mb: u64) {
        if let Some(progress) = &self.options.progress
            && self.last_report.elapsed() >= PROGRESS_EVERY
        {
            let seconds = elapsed.as_secs();
            progress(&format!("{}: {seconds} s, {used_mb} MB", self.activity));
            self.last_report = Instant::now();
        }
    }

    fn stop_at(&self, limit: &str) -> Result<(), Unknown> {
        let activity = self.activity;
        Err(Unknown(format!("the {limit} was reached while {activity}")))
    }
}

/// The resident memory of the whole process, or 0 where the system does not tell.
fn resident_mb() -> u64 {
    match memory_stats::memory_stats() {
        Some(stats) => stats.physical_mem as u64 / BYTES_PER_MB,
        None => 0,
    }
}
