//! What a run cost.

use std::fmt;
use std::time::Duration;

/// The counts of a run, at its end or so far.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub(crate) interactions: u64,
    pub(crate) peak_bytes: usize,
    pub(crate) threads_used: usize,
    pub(crate) leftover: usize,
    pub(crate) elapsed: Duration,
    pub(crate) hand_overs: u64,
    pub(crate) shared_writes: u64,
    pub(crate) cells_left: usize,
}

impl Stats {
    /// One for each rule fired, nested agent matched, value read from a wire, and agent copied or
    /// erased. Threads and optimisations do not change it.
    pub fn interactions(&self) -> u64 {
        self.interactions
    }

    /// The most memory that the net itself has taken. What its values own is not counted.
    pub fn peak_bytes(&self) -> usize {
        self.peak_bytes
    }

    /// The most threads that worked at once, with the caller's.
    pub fn threads_used(&self) -> usize {
        self.threads_used
    }

    /// The agents with fields that no output reaches when the run has ended: vicious circles.
    pub fn leftover(&self) -> usize {
        self.leftover
    }

    /// The time since the run started.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// Batches of work given to another thread. For the benchmark; no part of the API.
    #[doc(hidden)]
    pub fn hand_overs(&self) -> u64 {
        self.hand_overs
    }

    /// Times that the scheduler or allocator wrote to what all workers share. No part of the API.
    #[doc(hidden)]
    pub fn shared_writes(&self) -> u64 {
        self.shared_writes
    }

    /// Cells of any kind that were never freed: wires and boxes too. For tests; no part of the API.
    #[doc(hidden)]
    pub fn cells_left(&self) -> usize {
        self.cells_left
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let plural = |count: u64| if count == 1 { "" } else { "s" };
        let Self { interactions, threads_used, leftover, .. } = *self;
        write!(f, "{interactions} interaction{} on ", plural(interactions))?;
        write!(f, "{threads_used} thread{}, ", plural(threads_used as u64))?;
        match self.peak_bytes {
            bytes @ ..1_000_000 => write!(f, "{:.1} kB at most", bytes as f64 / 1e3)?,
            bytes => write!(f, "{:.1} MB at most", bytes as f64 / 1e6)?,
        }
        if leftover > 0 {
            write!(f, ", {leftover} agent{} left over", plural(leftover as u64))?;
        }
        Ok(())
    }
}
