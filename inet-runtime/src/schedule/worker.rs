//! One thread's part of a run, and its loop.

use super::crew::{Crew, Sharing};
use super::governor::Governor;
use super::heartbeat::Pulse;
use super::locality::Locality;
use super::pressure::Held;
use super::run::{Fault, Observer, Run};
use super::tasks::Tasks;
use crate::Error;
use crate::heap::Heap;
use crate::net::system::System;
use std::sync::Arc;
use std::time::Instant;

/// What every generated function is given. No user's code can reach one.
pub struct Worker {
    /// Interactions until the next heartbeat.
    pub(super) fuel: i64,
    /// A call whose frame lies below this address suspends.
    pub(super) stack_limit: usize,
    /// No other thread is running, so wires need no atomic operation.
    pub(crate) alone: bool,
    /// How many agents of `#[shared]` data to copy before trying to freeze one again.
    pub(crate) search_debt: usize,
    /// How much shared data the current read has copied.
    pub(super) thawed_bytes: usize,
    pub(super) locality: Locality,
    pub(crate) tasks: Tasks,
    pub(crate) heap: Heap,
    pub(crate) system: &'static System,
    pub(crate) run: Arc<Run>,
    pub(super) pulse: Pulse,
    pub(super) held: Held,
    pub(super) sharing: Sharing,
    /// Only the caller's worker has one.
    pub(super) governor: Option<Governor>,
    /// Closures resumed since the last report.
    pub(crate) wakes: u64,
    pub(super) crew: Option<Arc<Crew>>,
    /// The caller's worker keeps the others here while the run is paused or over.
    pub(crate) helpers: Vec<Worker>,
    /// Only the caller's worker has any.
    pub(crate) observers: Vec<Box<dyn Observer>>,
    /// An observer has asked for a pause.
    pub(super) pausing: bool,
}

impl Worker {
    pub(crate) fn new(system: &'static System, run: Arc<Run>) -> Self {
        let mut worker = Self {
            fuel: 0,
            stack_limit: 0,
            alone: true,
            search_debt: 0,
            thawed_bytes: 0,
            locality: Locality::new(),
            tasks: Tasks::new(run.limits.fair),
            heap: Heap::new(),
            system,
            pulse: Pulse::new(&run),
            held: Held::default(),
            sharing: Sharing::new(run.started),
            run,
            governor: None,
            wakes: 0,
            crew: None,
            helpers: Vec::new(),
            observers: Vec::new(),
            pausing: false,
        };
        worker.refuel();
        worker
    }

    /// Ends the run. Calls in progress suspend.
    pub(crate) fn stop(&mut self, error: Error) {
        self.run.fail(Fault::Error(error));
        self.unwind();
    }

    /// Makes `drive` return at the next heartbeat.
    pub(crate) fn pause(&mut self) {
        self.pausing = true;
    }

    /// Tells the worker that it has been idle until now.
    pub(crate) fn resume_at(&mut self, now: Instant) {
        self.pulse.last_beat = now;
    }

    /// Works until the net is in normal form, the run fails, or an observer pauses it.
    pub(super) fn work(&mut self) {
        loop {
            // SAFETY: every task was made by this system's code.
            unsafe { (self.system.reduce)(self) };
            if self.is_tired() && !self.go_on(0) {
                if self.must_leave() {
                    return;
                }
                self.rearrange();
            }
            if !self.tasks.next_from_backlog() && !self.find_work() {
                return;
            }
        }
    }

    pub(super) fn must_leave(&self) -> bool {
        self.pausing
            || self.run.has_failed()
            || self.crew.as_ref().is_some_and(|crew| crew.is_dismissed() || self.prefers_to_be_alone())
    }

    pub(super) fn prefers_to_be_alone(&self) -> bool {
        self.governor.as_ref().is_some_and(|governor| !governor.allows_threads())
    }
}
