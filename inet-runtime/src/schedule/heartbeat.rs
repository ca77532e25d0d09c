//! What a worker does when its fuel runs out.

use super::governor::Sample;
use super::{Run, Worker};
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

/// The fuel of a beat starts small and doubles while beats are quick, so slow rules get short beats.
const FUEL: (i64, i64) = (16, 8192);
const BEAT: Duration = Duration::from_micros(100);
/// With other threads about, totals are written this often, or when memory has changed this much.
const REPORT_EVERY: (Duration, isize) = (Duration::from_micros(200), 256 << 10);

pub(super) struct Pulse {
    /// Calls are suspending, and the worker will rearrange its tasks before it refuels.
    pub unwinding: bool,
    pub last_beat: Instant,
    slice: i64,
    /// All the fuel ever granted. Less what is left, it is the count of interactions.
    granted: i64,
    /// This worker's live bytes at the last beat.
    live_bytes: isize,
    reported: Report,
    last_report: Instant,
    random: Option<u64>,
}

#[derive(Clone, Copy, Default)]
struct Report {
    interactions: u64,
    live_bytes: isize,
    footprint: usize,
}

impl Pulse {
    pub fn new(run: &Run) -> Self {
        Self {
            unwinding: false,
            last_beat: run.started,
            slice: FUEL.0,
            granted: 0,
            live_bytes: 0,
            reported: Report::default(),
            last_report: run.started,
            random: run.limits.chaos,
        }
    }

    pub fn has_slow_rules(&self) -> bool {
        self.slice < FUEL.0
    }

    /// A number below 64, if the run suspends at random.
    fn roll(&mut self) -> Option<i64> {
        let state = self.random.as_mut()?;
        *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        Some((*state >> 58) as i64)
    }
}

impl Worker {
    /// Refuels, or starts to unwind.
    pub(super) fn heartbeat(&mut self) {
        let now = Instant::now();
        self.pulse.slice = match now - std::mem::replace(&mut self.pulse.last_beat, now) {
            beat if beat < BEAT => (self.pulse.slice * 2).min(FUEL.1),
            beat => (self.pulse.slice * BEAT.as_nanos() as i64 / beat.as_nanos() as i64)
                .max(self.pulse.slice / 64)
                .max(1),
        };

        let live_bytes = self.heap.live_bytes();
        let has_grown = live_bytes > std::mem::replace(&mut self.pulse.live_bytes, live_bytes);
        let unreported_bytes = live_bytes - self.pulse.reported.live_bytes;
        if self.alone
            || now - self.pulse.last_report > REPORT_EVERY.0
            || unreported_bytes.abs() > REPORT_EVERY.1
        {
            self.report_with(live_bytes);
        }

        let unreported = self.interactions() - self.pulse.reported.interactions;
        if let Some(error) = self.run.overrun(unreported).or_else(|| self.run.interruption(now)) {
            return self.stop(error);
        }
        self.observe(now);
        self.plan_relocation();
        let gives_way = self.weigh_memory(has_grown, now);
        let shares = self.offer_work(now);
        let takes_turns = self.run.limits.fair || self.pulse.roll().is_some_and(|roll| roll < 48);
        if gives_way || shares || takes_turns || self.must_leave() { self.unwind() } else { self.refuel() }
    }

    pub(super) fn observe(&mut self, now: Instant) {
        for observer in &mut self.observers {
            self.pausing |= observer.look(&self.run, now);
        }
        if let Some(governor) = self.governor.as_mut().filter(|governor| governor.is_due(now)) {
            let totals = &self.run.totals.0;
            let (interactions, wakes) = (totals.interactions.load(Relaxed), totals.wakes.load(Relaxed));
            governor.measure(Sample { when: now, interactions, wakes });
        }
    }

    /// Does what the worker unwound for, now that all its work is in tasks.
    pub(super) fn rearrange(&mut self) {
        self.pulse.unwinding = false;
        self.settle_held();
        self.share_after_unwinding();
        if self.run.limits.fair {
            self.tasks.end_turn();
            self.rescue_stranded();
        }
        self.refuel();
    }

    pub(super) fn unwind(&mut self) {
        self.pulse.unwinding = true;
        self.set_fuel(0);
    }

    pub(super) fn refuel(&mut self) {
        let fuel = self.pulse.roll().map_or(self.pulse.slice, |roll| 1 + roll * roll * roll / 4096);
        // Stop soon after a limit, so that a small one also bounds what the user's Rust does.
        let done = self.run.totals.0.interactions.load(Relaxed);
        let allowed = self.run.limits.interactions.map_or(u64::MAX, |limit| limit.saturating_sub(done));
        self.set_fuel((fuel as u64).min(allowed.saturating_add(1)) as i64);
    }

    fn set_fuel(&mut self, fuel: i64) {
        self.pulse.granted += fuel - self.fuel;
        self.fuel = fuel;
    }

    fn interactions(&self) -> u64 {
        (self.pulse.granted - self.fuel) as u64
    }

    /// Adds what has changed to the run's totals.
    pub(crate) fn report(&mut self) {
        let live_bytes = self.heap.live_bytes();
        self.report_with(live_bytes);
    }

    fn report_with(&mut self, live_bytes: isize) {
        let now = Report {
            interactions: self.interactions(),
            live_bytes,
            footprint: self.heap.footprint + self.tasks.bytes(),
        };
        let before = std::mem::replace(&mut self.pulse.reported, now);
        self.pulse.last_report = self.pulse.last_beat;
        let totals = &self.run.totals.0;
        totals.interactions.fetch_add(now.interactions - before.interactions, Relaxed);
        totals.live_bytes.fetch_add(now.live_bytes - before.live_bytes, Relaxed);
        totals.footprint.fetch_add(now.footprint - before.footprint, Relaxed);
        totals.reports.fetch_add(1, Relaxed);
        if !self.alone {
            totals.wakes.fetch_add(std::mem::take(&mut self.wakes), Relaxed);
            self.sharing.shared_writes += 1 + self.heap.share_surplus();
        }
    }
}
