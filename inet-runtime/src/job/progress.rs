//! Telling the caller how a run is getting on.

use crate::Stats;
use crate::schedule::{Observer, Run};
use std::time::{Duration, Instant};

/// How often [`Job::on_progress`](crate::Job::on_progress) calls back. A `Duration` or a `u64` converts to one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interval {
    /// After this much time.
    Time(Duration),
    /// After at least this many interactions.
    Interactions(u64),
}

impl From<Duration> for Interval {
    fn from(time: Duration) -> Self {
        Self::Time(time)
    }
}

impl From<u64> for Interval {
    fn from(interactions: u64) -> Self {
        Self::Interactions(interactions)
    }
}

pub(super) struct Progress<F> {
    pub every: Interval,
    pub callback: F,
    pub last: Stats,
}

impl<F: FnMut(&Stats) + Send> Observer for Progress<F> {
    fn look(&mut self, run: &Run, now: Instant) -> bool {
        let is_due = match self.every {
            Interval::Time(time) => (now - run.started).saturating_sub(self.last.elapsed) >= time,
            Interval::Interactions(count) => run.stats().interactions - self.last.interactions >= count,
        };
        if is_due {
            self.last = run.stats();
            (self.callback)(&self.last);
        }
        false
    }
}
