//! A net that is ready to run, and the settings of its run.

mod cancel;
mod deadlock;
mod execution;
mod progress;
pub(crate) mod start;
mod stream;

pub use cancel::Cancel;
pub use progress::Interval;
pub use stream::Stream;

use crate::schedule::{Limits, Observer};
use crate::{Error, Stats};
use execution::Execution;
use progress::Progress;
use start::Start;
use std::fmt;
use std::time::Duration;

/// A net with its inputs, which gives a `T` when it is run.
///
/// Each `net` and `pub fn` of a block returns one. The settings can be chained in any order.
///
/// Limits, cancellation and progress are looked at between interactions, about every 100 µs.
/// The Rust code inside one rule is never interrupted.
#[must_use = "a job does nothing until it is run"]
pub struct Job<T> {
    start: Box<dyn Start<T>>,
    limits: Limits,
    observers: Vec<Box<dyn Observer>>,
}

impl<T> Job<T> {
    pub(crate) fn new(start: Box<dyn Start<T>>) -> Self {
        Self { start, limits: Limits::default(), observers: Vec::new() }
    }

    /// Uses at most this many threads, with the caller's. They start only once the run is long enough
    /// to gain from them, and outnumber the cores only if rules are slow, as those that block are.
    ///
    /// By default, or with 0, it is the environment variable `INET_THREADS`, or else the number of cores.
    pub fn threads(mut self, threads: usize) -> Self {
        self.limits.threads = threads;
        self
    }

    /// Fails with [`Error::InteractionLimit`] exactly if the net needs more than this many interactions.
    pub fn max_interactions(mut self, interactions: u64) -> Self {
        self.limits.interactions = Some(interactions);
        self
    }

    /// Fails with [`Error::MemoryLimit`] if the net outgrows this. What its values own is not counted.
    ///
    /// By default it is half of what the process may use: the machine's memory, or a lower limit on its
    /// control group or address space. Where the system does not say, it is 4 GiB.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.limits.memory = Some(bytes);
        self
    }

    /// Fails with [`Error::TimedOut`] this long after the run starts.
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.limits.timeout = Some(limit);
        self
    }

    /// Fails with [`Error::Cancelled`] once `cancel` is used. A job can watch several.
    pub fn cancel_on(mut self, cancel: &Cancel) -> Self {
        self.limits.cancels.push(cancel.clone());
        self
    }

    /// Calls back on the caller's thread while the net runs. `every` is a [`Duration`], or a number of
    /// interactions.
    pub fn on_progress(
        mut self,
        every: impl Into<Interval>,
        callback: impl FnMut(&Stats) + Send + 'static,
    ) -> Self {
        self.observers.push(Box::new(Progress { every: every.into(), callback, last: Stats::default() }));
        self
    }

    /// Ends the run once the outputs are whole, even if other parts of the net would never stop.
    /// Every part gets its turn, so none can starve the outputs.
    pub fn until_ready(mut self) -> Self {
        self.limits.fair = true;
        self
    }

    /// Suspends and hands work over at random points. For tests; no part of the API.
    #[doc(hidden)]
    pub fn suspend_randomly(mut self, seed: u64) -> Self {
        self.limits.chaos = Some(seed);
        self
    }

    /// Reduces the net to normal form, and gives its outputs.
    ///
    /// # Errors
    /// If a pair has no rule, a rule fails, an output stays unfinished or a limit is passed.
    ///
    /// # Panics
    /// If a rule panics, on whichever thread.
    pub fn run(self) -> Result<T, Error> {
        self.execute(|_| ()).map(|(output, ())| output)
    }

    /// Like [`run`](Self::run), and also says what the run cost.
    ///
    /// # Errors
    /// As for `run`.
    pub fn run_with_stats(self) -> Result<(T, Stats), Error> {
        self.execute(Execution::stats)
    }

    /// Builds the net on the reference machine, to be stepped through and looked at. Needs the `inspect` feature.
    ///
    /// # Errors
    /// If an input term is bad, or the Rust in the net's own body fails.
    #[cfg(feature = "inspect")]
    pub fn inspect(self) -> Result<crate::inspect::Inspector<T>, Error> {
        Ok(crate::inspect::Inspector::new(self.start.inspect()?, self.limits))
    }

    fn execute<S>(self, measure: fn(&mut Execution<T>) -> S) -> Result<(T, S), Error> {
        let until_ready = self.limits.fair;
        let mut execution = Execution::new(self.start, self.limits, self.observers);
        if until_ready {
            execution.begin()?;
            // SAFETY: the root is left alone while the net runs.
            let watch = unsafe { execution.start.watch(execution.root) };
            execution.run_until(watch, Duration::ZERO)?;
        } else {
            execution.run_to_end()?;
        }
        Ok((execution.read()?, measure(&mut execution)))
    }
}

impl<T> Job<Vec<T>> {
    /// Gives the items of a list as they are made. The list may be endless.
    ///
    /// Every part of the net gets its turn, as with [`until_ready`](Self::until_ready), and the run
    /// ends with the list. The limits apply to the whole run, and its clock starts here.
    pub fn stream(self) -> Stream<T> {
        Stream::new(Execution::new(self.start, Limits { fair: true, ..self.limits }, self.observers))
    }
}

impl<T> fmt::Debug for Job<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Job").finish_non_exhaustive()
    }
}
