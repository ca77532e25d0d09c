//! The way into a worker and out again, where panics and faults are caught.

use super::Worker;
use super::fuel::stack_pointer;
use super::governor::Governor;
use super::run::Fault;
use crate::Error;
use crate::heap::OutOfMemory;
use std::panic::{self, AssertUnwindSafe};
use std::time::Instant;

/// Rules may use half of the stack that they find, and no more than this. The rest is for the user's Rust.
const MAX_STACK: usize = 4 << 20;
/// A thread with less stack than this works on a new one.
const MIN_STACK: usize = 128 << 10;

impl Worker {
    /// Runs `action` with a limit set on the stack. A panic in it ends the run.
    pub(super) fn guarded(&mut self, action: impl FnOnce(&mut Self)) {
        let left = stacker::remaining_stack().unwrap_or(0);
        let limited = |worker: &mut Self, left: usize| {
            worker.stack_limit = stack_pointer().saturating_sub((left / 2).min(MAX_STACK));
            action(worker);
        };
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| match left {
            MIN_STACK.. => limited(self, left),
            _ => stacker::grow(MAX_STACK, || limited(self, stacker::remaining_stack().unwrap_or(MIN_STACK))),
        }));
        if let Err(payload) = outcome {
            self.run.fail(Fault::Panic(payload));
        }
    }

    /// Runs `start` and then the net, on as many threads as it earns. They have all ended when this returns.
    ///
    /// # Panics
    /// With the panic of a rule, on whichever thread it was.
    pub(crate) fn drive(&mut self, start: impl FnOnce(&mut Self)) -> Result<(), Halt> {
        self.pausing = false;
        if self.run.limits.chaos.is_none() {
            self.governor.get_or_insert_with(|| Governor::new(self.run.started));
        }
        self.guarded(|worker| {
            worker.finish_unwinding();
            match worker.run.interruption(worker.run.started) {
                Some(error) => return worker.stop(error),
                None => start(worker),
            }
            worker.work();
            worker.dismiss_crew();
            // The governor has sent the other threads home.
            while !worker.is_done() && !worker.must_leave() {
                worker.finish_unwinding();
                worker.work();
                worker.dismiss_crew();
            }
        });
        self.dismiss_crew();
        self.report();
        self.take_fault()?;
        self.run.overrun(0).map_or(Ok(()), |error| Err(Halt::Stopped(error)))
    }

    /// Reads from the net. That may copy shared data, and so can fail as a run does.
    pub(crate) fn read<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> Result<T, Halt> {
        self.thawed_bytes = 0;
        match panic::catch_unwind(AssertUnwindSafe(|| read(self))) {
            Ok(output) => self.take_fault().map(|()| output),
            Err(payload) if payload.is::<OutOfMemory>() => Err(Halt::Torn),
            Err(payload) => panic::resume_unwind(payload),
        }
    }

    /// Whether reading may copy one more shared agent. A small net can unfold into any size.
    pub(crate) fn may_thaw(&mut self) -> bool {
        const AGENT_BYTES: usize = 16;
        self.thawed_bytes += AGENT_BYTES;
        if !self.thawed_bytes.is_multiple_of(AGENT_BYTES << 10) {
            return true;
        }
        let limit = Some(self.run.max_memory()).filter(|limit| self.thawed_bytes > *limit);
        let error =
            limit.map(|_| Error::MemoryLimit { limit }).or_else(|| self.run.interruption(Instant::now()));
        error.map(|error| self.stop(error)).is_none()
    }

    fn take_fault(&self) -> Result<(), Halt> {
        match self.run.take_fault() {
            Some(Fault::Error(error)) => Err(Halt::Stopped(error)),
            Some(Fault::Panic(payload)) if payload.is::<OutOfMemory>() => Err(Halt::Torn),
            Some(Fault::Panic(payload)) => panic::resume_unwind(payload),
            None => Ok(()),
        }
    }

    fn finish_unwinding(&mut self) {
        if self.pulse.unwinding {
            self.rearrange();
        }
    }

    /// Whether nothing is left to fire, once `drive` has returned.
    pub(crate) fn is_done(&self) -> bool {
        self.tasks.len() + self.held.len() == 0
    }
}

/// How a run failed.
pub(crate) enum Halt {
    /// Every call has suspended, so the net is whole.
    Stopped(Error),
    /// The system refused memory in the middle of a rule, so the net must not be read.
    Torn,
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped(error) => error,
            Halt::Torn => Self::MemoryLimit { limit: None },
        }
    }
}
