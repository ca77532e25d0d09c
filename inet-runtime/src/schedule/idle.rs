//! A worker that has nothing to run: it sleeps until it is given work, or may leave.

use super::Worker;
use super::crew::{Crew, backed_off};
use super::exchange::Offer;
use super::governor::WINDOW;
use super::tasks::Task;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

/// Work that lasts less than this did not pay for its hand-over.
const WORTHWHILE: Duration = Duration::from_micros(150);
/// How often a worker that waits looks at its observers and held tasks.
const TICK: Duration = Duration::from_micros(250);

impl Worker {
    /// For a worker that has no task to run. False if it should leave its loop.
    pub(super) fn find_work(&mut self) -> bool {
        let Some(crew) = self.crew.clone() else {
            return self.held.len() > 0 && {
                self.report();
                self.try_release(false, self.pulse.last_beat)
            };
        };
        self.report();
        if self.held.len() > 0 {
            return self.await_relief(&crew);
        }
        self.sharing.shared_writes += 2;
        if crew.exchange.finish() {
            return false;
        }

        // Waking for scraps slows the worker that gives them, so ask less often if they keep coming.
        let paid = self.sharing.took_at.elapsed() > WORTHWHILE || self.run.limits.chaos.is_some();
        self.sharing.rest = if paid { self.sharing.rest / 4 } else { backed_off(self.sharing.rest) };
        // The caller's thread has observers and the governor to look after.
        let rest = if self.governor.is_some() { self.sharing.rest.min(WINDOW) } else { self.sharing.rest };
        let offer = if paid { Offer::Nothing } else { crew.exchange.take(Some(rest)) };
        crew.exchange.want(1);
        self.accept(offer).unwrap_or_else(|| self.await_batch(&crew))
    }

    pub(super) fn await_batch(&mut self, crew: &Crew) -> bool {
        loop {
            let tick = if self.observers.is_empty() {
                self.governor.as_ref().map(|_| WINDOW / 2)
            } else {
                Some(TICK)
            };
            let offer = crew.exchange.take(tick);
            if let Some(found) = self.accept(offer) {
                return found;
            }
        }
    }

    /// Waits for the others to shrink the net, and helps them if it can.
    fn await_relief(&mut self, crew: &Crew) -> bool {
        crew.holding.fetch_add(1, Relaxed);
        crew.exchange.want(1);
        let found = loop {
            if self.try_release(crew.exchange.busy() > crew.holding.load(Relaxed), Instant::now()) {
                crew.exchange.want(-1);
                break true;
            }
            if let Some(found) = self.accept(crew.exchange.take(Some(TICK))) {
                // This worker was counted as busy all along, so the batch's count is one too many.
                break found && !crew.exchange.finish();
            }
        };
        crew.holding.fetch_sub(1, Relaxed);
        found
    }

    /// Takes a batch that nobody wants any more, since in a fair run no worker may ever come idle.
    pub(super) fn rescue_stranded(&mut self) {
        let Some(crew) = self.crew.clone().filter(|crew| crew.exchange.wanted() < 0) else { return };
        if let Offer::Batch(batch) = crew.exchange.take(Some(Duration::ZERO)) {
            batch.into_iter().for_each(|(one, other)| self.tasks.push(one, other));
            self.tasks.end_turn();
            crew.exchange.want(1);
            crew.exchange.finish();
        }
    }

    /// Whether the worker now has work or should leave. `None` if it should go on waiting.
    fn accept(&mut self, offer: Offer<Vec<Task>>) -> Option<bool> {
        let now = Instant::now();
        self.resume_at(now);
        match offer {
            Offer::Batch(batch) => {
                batch.into_iter().for_each(|(one, other)| self.tasks.push(one, other));
                self.sharing.took_at = now;
                Some(true)
            }
            Offer::Closed => Some(false),
            Offer::Nothing => {
                self.observe(now);
                self.must_leave().then_some(false)
            }
        }
    }
}
