//! Back-pressure: a producer does not run far ahead of its consumers.
//!
//! When the net outgrows a watermark, the task that is growing it is held back and the others run.
//! If they shrink the net, it was a pipeline, and it goes on in that much memory. If they cannot,
//! the net needs the room, and the watermark doubles.

use super::Worker;
use super::tasks::Task;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

pub(super) const FIRST_WATERMARK: usize = 2 << 20;
/// When more tasks than this grow the net one after the other, holding them back is no help.
const MAX_HELD: usize = 8;

#[derive(Default)]
pub(super) struct Held {
    /// In the order held. The first is taken to be furthest upstream.
    tasks: Vec<Task>,
    plan: Plan,
    lowest: Option<Low>,
}

/// What to do once the worker has unwound.
#[derive(Default, Clone, Copy)]
enum Plan {
    #[default]
    Nothing,
    Hold,
    Release,
}

/// The smallest that the net has been since a task was held.
#[derive(Clone, Copy)]
struct Low {
    bytes: isize,
    when: Instant,
    reports: u64,
}

impl Held {
    pub fn len(&self) -> usize {
        self.tasks.len()
    }
}

impl Worker {
    /// Says whether to unwind, to hold the running task back or to let the held ones go on.
    pub(super) fn weigh_memory(&mut self, has_grown: bool, now: Instant) -> bool {
        let (live, watermark) = self.live_and_watermark();
        let presses = has_grown && live > watermark;
        self.held.plan = if presses && self.held.len() < MAX_HELD {
            Plan::Hold
        } else if presses || (self.run.limits.fair && self.is_out_of_patience(now)) {
            self.raise_watermark();
            Plan::Release
        } else if self.held.len() > 0 && self.run.limits.fair && self.is_relieved() {
            Plan::Release
        } else {
            return false;
        };
        true
    }

    pub(super) fn settle_held(&mut self) {
        match std::mem::take(&mut self.held.plan) {
            Plan::Nothing => {}
            Plan::Hold => self.held.tasks.extend(self.tasks.stack.pop()),
            Plan::Release => self.release_held(),
        }
    }

    pub(super) fn release_held(&mut self) {
        self.held.lowest = None;
        // They are not the current task's work, and must not split its share.
        self.tasks.end_turn();
        while let Some((one, other)) = self.held.tasks.pop() {
            self.tasks.push(one, other);
        }
    }

    /// For a worker with only held tasks: lets them go if the net has shrunk, or will not.
    pub(super) fn try_release(&mut self, others_are_working: bool, now: Instant) -> bool {
        if !self.is_relieved() {
            if others_are_working && !self.is_out_of_patience(now) {
                return false;
            }
            self.raise_watermark();
        }
        self.release_held();
        true
    }

    fn live_and_watermark(&self) -> (isize, isize) {
        (self.run.live_bytes(), self.run.watermark.load(Relaxed))
    }

    fn is_relieved(&self) -> bool {
        let (live, watermark) = self.live_and_watermark();
        live < watermark / 4 * 3
    }

    /// Whether every other task has had a turn, and time enough, without shrinking the net.
    fn is_out_of_patience(&mut self, now: Instant) -> bool {
        if self.held.len() == 0 {
            return false;
        }
        let (bytes, watermark) = self.live_and_watermark();
        let reports = self.run.totals.0.reports.load(Relaxed);
        let Some(low) = self.held.lowest.filter(|low| low.bytes <= bytes) else {
            self.held.lowest = Some(Low { bytes, when: now, reports });
            return false;
        };
        now - low.when > Duration::from_nanos(2 * watermark as u64)
            && reports > low.reports + 4 + self.tasks.len() as u64
    }

    fn raise_watermark(&self) {
        let (live, watermark) = self.live_and_watermark();
        let needed = live.max(watermark);
        let room = isize::try_from(self.run.max_memory()).unwrap_or(isize::MAX) - needed;
        self.run.watermark.fetch_max(needed + needed.min(room / 2).max(needed / 16 + 1), Relaxed);
    }
}
