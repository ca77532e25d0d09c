//! The other threads of a run: when they start, when they get work, and how they end.

use super::Worker;
use super::exchange::Exchange;
use super::run::cores;
use super::tasks::Task;
use crate::heap::Pool;
use crate::sync::lock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// A run must be this old to be worth a thread.
const EARNED: Duration = Duration::from_micros(300);
/// The least and most time to back off after sharing was in vain.
const BACK_OFF: (Duration, Duration) = (Duration::from_micros(100), Duration::from_millis(20));
const THREAD_STACK: usize = 16 << 20;

pub(super) struct Crew {
    pub exchange: Exchange<Vec<Task>>,
    /// The threads that run, with the caller's.
    size: AtomicUsize,
    /// Workers that count as busy, but have only held tasks.
    pub holding: AtomicUsize,
    dismissed: AtomicBool,
    roster: Mutex<Roster>,
}

struct Roster {
    threads: Vec<JoinHandle<()>>,
    /// Workers without a thread. They outlive it, since their heaps hold parts of the net.
    off_duty: Vec<Worker>,
}

impl Crew {
    pub fn is_dismissed(&self) -> bool {
        self.dismissed.load(Relaxed)
    }

    fn dismiss(&self) {
        self.dismissed.store(true, Relaxed);
        self.exchange.close();
    }
}

/// One worker's experience of sharing, which decides how eagerly it gives and takes.
pub(super) struct Sharing {
    /// When it started to unwind for a hand-over.
    unwinding_since: Option<Instant>,
    next_unwinding: Instant,
    unwinding_delay: Duration,
    pub took_at: Instant,
    /// How long it waits before it asks for work.
    pub rest: Duration,
    cannot_spawn: bool,
    pub hand_overs: u64,
    pub shared_writes: u64,
}

impl Sharing {
    pub fn new(started: Instant) -> Self {
        Self {
            unwinding_since: None,
            next_unwinding: started + EARNED,
            unwinding_delay: Duration::ZERO,
            took_at: started,
            rest: Duration::ZERO,
            cannot_spawn: false,
            hand_overs: 0,
            shared_writes: 0,
        }
    }
}

pub(super) fn backed_off(delay: Duration) -> Duration {
    (delay * 2).clamp(BACK_OFF.0, BACK_OFF.1)
}

impl Worker {
    /// Says whether to unwind, because another thread could use some of this one's work.
    pub(super) fn offer_work(&mut self, now: Instant) -> bool {
        let is_due = now >= self.sharing.next_unwinding || self.run.limits.chaos.is_some();
        let offers = is_due && (self.is_wanted() || self.may_spawn());
        self.sharing.unwinding_since = offers.then_some(now);
        offers
    }

    pub(super) fn share_after_unwinding(&mut self) {
        let Some(since) = self.sharing.unwinding_since.take() else { return };
        let now = Instant::now();
        if self.tasks.len() < 2 {
            self.sharing.unwinding_delay = backed_off(self.sharing.unwinding_delay);
        }
        while self.tasks.len() > 1 && (self.is_wanted() || (self.may_spawn() && self.spawn())) {
            let Some(crew) = &self.crew else { break };
            crew.exchange.give(self.tasks.split());
            self.sharing.hand_overs += 1;
            self.sharing.shared_writes += 3;
            self.sharing.unwinding_delay /= 2;
        }
        // Unwinding a deep stack is slow, and must stay a small part of the time.
        self.sharing.next_unwinding =
            now + self.sharing.unwinding_delay.max((now - since) * 50).min(BACK_OFF.1);
    }

    fn is_wanted(&self) -> bool {
        self.crew.as_ref().is_some_and(|crew| crew.exchange.wanted() > 0)
    }

    /// A new thread is of use only if every one that runs is busy.
    fn may_spawn(&self) -> bool {
        let (size, busy) =
            self.crew.as_ref().map_or((1, 1), |crew| (crew.size.load(Relaxed), crew.exchange.busy()));
        !self.sharing.cannot_spawn
            && !self.prefers_to_be_alone()
            && size <= busy
            && size < self.run.max_threads()
            && (size < cores() || self.may_be_blocking())
    }

    /// More threads than cores help only rules that wait for something, and those are slow.
    fn may_be_blocking(&self) -> bool {
        self.pulse.has_slow_rules() || self.run.limits.chaos.is_some()
    }

    /// Starts a thread that wants work. If the system refuses, the run goes on without it.
    fn spawn(&mut self) -> bool {
        let crew = Arc::clone(self.crew.get_or_insert_with(|| {
            Arc::new(Crew {
                exchange: Exchange::new(),
                size: AtomicUsize::new(1),
                holding: AtomicUsize::new(0),
                dismissed: AtomicBool::new(false),
                roster: Mutex::new(Roster {
                    threads: Vec::new(),
                    off_duty: std::mem::take(&mut self.helpers),
                }),
            })
        }));
        self.alone = false;
        let pool = Arc::clone(self.heap.pool.get_or_insert_with(|| Arc::new(Pool::new())));
        let (system, run, its_crew) = (self.system, Arc::clone(&self.run), Arc::clone(&crew));
        let help = move || {
            let returning = lock(&its_crew.roster).off_duty.pop();
            let mut worker = returning.unwrap_or_else(|| Self::new(system, run));
            (worker.alone, worker.heap.pool, worker.crew) = (false, Some(pool), Some(Arc::clone(&its_crew)));
            worker.guarded(|worker| {
                worker.rearrange();
                if worker.await_batch(&its_crew) {
                    worker.work();
                }
            });
            its_crew.dismiss();
            worker.crew = None;
            lock(&its_crew.roster).off_duty.push(worker);
        };

        let mut roster = lock(&crew.roster);
        let size = roster.threads.len() + 2;
        if size > self.run.max_threads() || crew.is_dismissed() {
            return false;
        }
        let Ok(thread) = thread::Builder::new().name("inet".into()).stack_size(THREAD_STACK).spawn(help)
        else {
            self.sharing.cannot_spawn = true;
            return false;
        };
        roster.threads.push(thread);
        crew.size.store(size, Relaxed);
        crew.exchange.want(1);
        self.run.threads_used.fetch_max(size, Relaxed);
        true
    }

    /// Ends the other threads, and takes over their tasks.
    pub(super) fn dismiss_crew(&mut self) {
        let Some(crew) = self.crew.take() else { return };
        crew.dismiss();
        let threads = std::mem::take(&mut lock(&crew.roster).threads);
        if threads.into_iter().any(|thread| thread.join().is_err()) {
            // A worker catches every panic of the user's. If one was lost all the same, so is its heap,
            // which the others point into.
            std::process::abort();
        }
        self.alone = true;
        self.helpers = std::mem::take(&mut lock(&crew.roster).off_duty);
        self.sharing.next_unwinding = Instant::now() + EARNED;
        if self.run.has_failed() {
            return self.helpers.iter_mut().for_each(Self::report);
        }
        for helper in &mut self.helpers {
            helper.report();
            helper.release_held();
            self.tasks.absorb(&mut helper.tasks);
        }
        self.tasks.stack.extend(crew.exchange.unclaimed().flatten());
    }

    /// The hand-overs and shared writes of the whole run.
    pub(crate) fn sharing_counts(&self) -> (u64, u64) {
        let all = self.helpers.iter().chain([self]);
        all.fold((0, 0), |sum, worker| {
            (sum.0 + worker.sharing.hand_overs, sum.1 + worker.sharing.shared_writes)
        })
    }
}
