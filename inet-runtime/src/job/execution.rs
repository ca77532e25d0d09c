//! A job while it runs. It owns the net, and drops what is left of it on every way out.

use super::start::Start;
use crate::convert::watch::Watch;
use crate::heap::{Class, Heap, drop_remaining};
use crate::net::port::Port;
use crate::schedule::{Halt, Limits, Observer, Run, Worker};
use crate::{Error, Stats};
use std::sync::Arc;
use std::time::{Duration, Instant};

const BYTES_AHEAD: isize = 256 << 10;

pub(super) struct Execution<T> {
    pub worker: Worker,
    pub start: Box<dyn Start<T>>,
    pub root: Port,
}

/// Pauses the run once an output is whole.
struct Goal {
    watch: Watch,
    not_before: Instant,
    /// It does not wait for that time once the net is larger than this.
    bytes_ahead: isize,
}

impl Observer for Goal {
    fn look(&mut self, run: &Run, now: Instant) -> bool {
        if now < self.not_before && run.live_bytes() < self.bytes_ahead {
            return false;
        }
        self.bytes_ahead = isize::MAX;
        let is_whole = self.watch.is_whole();
        // A term with many open wires is slow to look at.
        self.not_before = if is_whole { now } else { now + 8 * now.elapsed() };
        is_whole
    }
}

impl<T> Execution<T> {
    pub fn new(start: Box<dyn Start<T>>, limits: Limits, observers: Vec<Box<dyn Observer>>) -> Self {
        let mut worker = Worker::new(start.system(), Arc::new(Run::new(limits)));
        worker.observers = observers;
        Self { worker, start, root: Port::EMPTY }
    }

    /// Builds the net, and reduces it to normal form.
    pub fn run_to_end(&mut self) -> Result<(), Halt> {
        self.worker.drive(|worker| self.root = self.start.build(worker))
    }

    /// Builds the net, and fires only a few pairs.
    pub fn begin(&mut self) -> Result<(), Halt> {
        self.worker.drive(|worker| {
            worker.pause();
            self.root = self.start.build(worker);
        })
    }

    /// Reduces for at least `at_least`, and then until `watch` finds its output whole or nothing can fire.
    pub fn run_until(&mut self, watch: Watch, at_least: Duration) -> Result<(), Halt> {
        let (now, bytes_ahead) = (Instant::now(), self.worker.run.live_bytes() + BYTES_AHEAD);
        self.worker.observers.push(Box::new(Goal { watch, not_before: now + at_least, bytes_ahead }));
        let outcome = self.worker.drive(|worker| worker.resume_at(now));
        self.worker.observers.pop();
        outcome
    }

    /// Takes the outputs. The run has not failed, and this is called once.
    pub fn read(&mut self) -> Result<T, Error> {
        // SAFETY: the root is the one that `start` built, and the net is whole.
        let output = self.worker.read(|worker| unsafe { self.start.read(worker, self.root) })?;
        output.map_err(|blocked| self.deadlock(blocked))
    }

    pub fn heaps(&self) -> impl Iterator<Item = &Heap> {
        self.worker.helpers.iter().chain([&self.worker]).map(|worker| &worker.heap)
    }

    /// The live cells of the classes that `counts` picks.
    fn live(&mut self, counts: fn(Class) -> bool) -> usize {
        let in_heap = |heap: &mut Heap| {
            heap.live().filter(|(class, _)| counts(*class)).map(|(_, cells)| cells).sum::<isize>()
        };
        let elsewhere: isize = self.worker.helpers.iter_mut().map(|helper| in_heap(&mut helper.heap)).sum();
        (elsewhere + in_heap(&mut self.worker.heap)) as usize
    }

    /// The counts of a run whose outputs have been taken.
    pub fn stats(&mut self) -> Stats {
        let cells_left = self.live(|_| true);
        let mut leftover = 0;
        if cells_left > 0 {
            // SAFETY: no other worker is running.
            let tracked = self.heaps().flat_map(|heap| unsafe { heap.tracked() });
            leftover = tracked.filter(|(_, header)| header.kind().resume.is_some()).count();
            leftover += self.live(Class::is_agent);
        }
        let (hand_overs, shared_writes) = self.worker.sharing_counts();
        Stats { leftover, cells_left, hand_overs, shared_writes, ..self.worker.run.stats() }
    }
}

impl<T> Drop for Execution<T> {
    fn drop(&mut self) {
        if self.live(Class::is_tracked) > 0 {
            // SAFETY: `drive` has ended the other threads, and nothing uses the net after this.
            unsafe { drop_remaining(self.heaps()) };
        }
    }
}
