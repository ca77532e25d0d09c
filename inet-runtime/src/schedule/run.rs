//! What all the workers of one run share.

use super::pressure::FIRST_WATERMARK;
use crate::heap::allowance;
use crate::sync::{Apart, lock};
use crate::{Cancel, Error, Stats};
use std::any::Any;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicU64, AtomicUsize};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

#[derive(Default)]
pub(crate) struct Limits {
    /// 0 for the default.
    pub threads: usize,
    pub interactions: Option<u64>,
    pub memory: Option<usize>,
    pub timeout: Option<Duration>,
    pub cancels: Vec<Cancel>,
    /// Every task gets its turn, because the run may be ended before the net is.
    pub fair: bool,
    /// A seed for suspending at random, so that tests take the rare paths.
    pub chaos: Option<u64>,
}

/// Looks on from the caller's thread, at its heartbeats and while it is idle.
pub(crate) trait Observer: Send {
    /// Says whether to pause the run.
    fn look(&mut self, run: &Run, now: Instant) -> bool;
}

pub(crate) enum Fault {
    Error(Error),
    Panic(Box<dyn Any + Send>),
}

/// The sums of what workers have reported.
#[derive(Default)]
pub(super) struct Totals {
    pub interactions: AtomicU64,
    pub live_bytes: AtomicIsize,
    pub footprint: AtomicUsize,
    pub reports: AtomicU64,
    pub wakes: AtomicU64,
}

pub(crate) struct Run {
    pub limits: Limits,
    pub started: Instant,
    pub(super) totals: Apart<Totals>,
    /// The live bytes above which producers give way.
    pub(super) watermark: AtomicIsize,
    pub(super) threads_used: AtomicUsize,
    threads: OnceLock<usize>,
    failed: AtomicBool,
    faults: Mutex<Vec<Fault>>,
}

pub(super) fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}

impl Run {
    pub fn new(limits: Limits) -> Self {
        let watermark = limits.memory.map_or(FIRST_WATERMARK, |limit| FIRST_WATERMARK.min(limit / 4));
        Self {
            limits,
            started: Instant::now(),
            totals: Apart::default(),
            watermark: AtomicIsize::new(watermark as isize),
            threads_used: AtomicUsize::new(1),
            threads: OnceLock::new(),
            failed: AtomicBool::new(false),
            faults: Mutex::default(),
        }
    }

    pub(super) fn max_threads(&self) -> usize {
        *self.threads.get_or_init(|| {
            let from_environment =
                || std::env::var("INET_THREADS").ok()?.trim().parse().ok().filter(|n| *n > 0);

            Some(self.limits.threads).filter(|n| *n > 0).or_else(from_environment).unwrap_or_else(cores)
        })
    }

    pub(super) fn max_memory(&self) -> usize {
        self.limits.memory.unwrap_or_else(allowance::default_limit)
    }

    pub fn has_failed(&self) -> bool {
        self.failed.load(Relaxed)
    }

    /// Keeps every fault, since dropping one runs the user's code, which may panic.
    pub(super) fn fail(&self, fault: Fault) {
        lock(&self.faults).push(fault);
        self.failed.store(true, Relaxed);
    }

    /// The first fault, but a panic before any error: after one the net is not whole.
    pub(super) fn take_fault(&self) -> Option<Fault> {
        let mut faults = self.has_failed().then(|| std::mem::take(&mut *lock(&self.faults)))?;
        let first = faults.iter().position(|fault| matches!(fault, Fault::Panic(_))).unwrap_or(0);
        (!faults.is_empty()).then(|| faults.swap_remove(first))
    }

    /// The limit on work or memory that is passed, with `unreported` more interactions.
    pub(super) fn overrun(&self, unreported: u64) -> Option<Error> {
        let Totals { interactions, footprint, .. } = &self.totals.0;
        if let Some(limit) =
            self.limits.interactions.filter(|limit| interactions.load(Relaxed) + unreported > *limit)
        {
            return Some(Error::InteractionLimit { limit });
        }
        // Finding the default reads files, which a small job should not pay for.
        let footprint = footprint.load(Relaxed);
        let limit = (self.limits.memory.is_some() || footprint > FIRST_WATERMARK).then(|| self.max_memory());
        limit.filter(|limit| footprint > *limit).map(|limit| Error::MemoryLimit { limit: Some(limit) })
    }

    /// The reason to stop that has come from outside.
    pub(super) fn interruption(&self, now: Instant) -> Option<Error> {
        if self.limits.cancels.iter().any(Cancel::is_cancelled) {
            return Some(Error::Cancelled {});
        }
        self.limits.timeout.filter(|limit| now - self.started > *limit).map(|limit| Error::TimedOut { limit })
    }

    pub fn live_bytes(&self) -> isize {
        self.totals.0.live_bytes.load(Relaxed)
    }

    pub fn stats(&self) -> Stats {
        Stats {
            interactions: self.totals.0.interactions.load(Relaxed),
            peak_bytes: self.totals.0.footprint.load(Relaxed),
            threads_used: self.threads_used.load(Relaxed),
            elapsed: self.started.elapsed(),
            ..Stats::default()
        }
    }
}
