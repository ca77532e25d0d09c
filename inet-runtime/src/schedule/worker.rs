//! One thread's part of a run, and its loop.

use super::crew::{Crew, Sharing};
use super::governor::Governor;
use super::heartbeat::Pulse;
use super::pressure::Held;
use super::run::{Fault, Observer, Run};
use super::tasks::Tasks;
use crate::Error;
use crate::heap::{Heap, OutOfMemory};
use crate::net::port::Port;
use crate::net::system::System;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::Instant;

/// Rules may use half of the stack that they find, and no more than this. The rest is for the user's Rust.
const MAX_STACK: usize = 4 << 20;
/// A thread with less stack than this works on a new one.
const MIN_STACK: usize = 128 << 10;

/// Interactions that a function will pay for when it calls or returns. Unlike the fuel, it stays in a register.
#[derive(Default)]
pub struct Tab(pub i64);

/// What every generated function is given. No user's code can reach one.
pub struct Worker {
    /// Interactions until the next heartbeat.
    pub(super) fuel: i64,
    /// A call whose frame lies below this address suspends.
    stack_limit: usize,
    /// No other thread is running, so wires need no atomic operation.
    pub(crate) alone: bool,
    /// How many agents of `#[shared]` data to copy before trying to freeze one again.
    pub(crate) search_debt: usize,
    /// How much shared data the current read has copied.
    thawed_bytes: usize,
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

    #[inline(always)]
    pub fn spend(&mut self, interactions: i64) {
        self.fuel -= interactions;
    }

    /// Pays before a call, so that a deep recursion cannot run on credit.
    #[inline(always)]
    pub fn settle(&mut self, tab: &mut Tab) {
        self.spend(std::mem::take(&mut tab.0));
    }

    #[inline(always)]
    pub(crate) fn has_fuel(&self, tab: &Tab) -> bool {
        tab.0 < self.fuel
    }

    /// Whether a consumer may fire. If not, it suspends. One that `calls` others needs stack, too.
    #[inline(always)]
    pub fn may_fire(&mut self, tab: &mut Tab, calls: bool) -> bool {
        !(calls && self.is_deep()) && (self.has_fuel(tab) || self.go_on(std::mem::take(&mut tab.0)))
    }

    /// The agent on a consumer's principal port if it may fire, and else the port to suspend on.
    ///
    /// # Safety
    /// The port contract.
    #[inline(always)]
    pub unsafe fn meet(&mut self, tab: &mut Tab, port: Port, calls: bool) -> Result<Port, Port> {
        // SAFETY: the caller's contract.
        if self.may_fire(tab, calls) { unsafe { self.arrived(port) } } else { Err(port) }
    }

    #[inline(always)]
    fn is_tired(&self) -> bool {
        self.fuel <= 0
    }

    #[inline(always)]
    fn is_deep(&self) -> bool {
        stack_pointer() < self.stack_limit
    }

    #[cold]
    #[inline(never)]
    fn go_on(&mut self, unpaid: i64) -> bool {
        self.spend(unpaid);
        if !self.pulse.unwinding {
            self.heartbeat();
        }
        !self.pulse.unwinding
    }

    #[inline(always)]
    pub fn next_pair(&mut self) -> Option<(Port, Port)> {
        if self.is_tired() { None } else { self.tasks.stack.pop() }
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

/// Taking a variable's address would do, but costs each frame a slot and its tail calls.
#[inline(always)]
fn stack_pointer() -> usize {
    let pointer;
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    // SAFETY: it only reads a register.
    unsafe {
        std::arch::asm!("mov {}, rsp", out(reg) pointer, options(pure, nomem, nostack, preserves_flags));
    }
    #[cfg(not(all(target_arch = "x86_64", not(miri))))]
    {
        let variable = 0_u8;
        pointer = (&raw const variable).addr();
    }
    pointer
}
