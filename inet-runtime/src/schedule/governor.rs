//! Whether threads help at all. A pipeline of cheap rules can spend more on moving cells between
//! caches than it gains, and nothing but a measurement tells. So while tasks keep waking each
//! other, the caller's thread now and then works alone, and the faster way is kept for a while.

use std::time::{Duration, Instant};

/// How long one rate is measured.
pub(super) const WINDOW: Duration = Duration::from_millis(4);
/// Threads get this long before they are judged, since a pipeline must fill.
const TRIAL: Duration = Duration::from_millis(14);
/// How long a verdict stands at first, and at most. It doubles each time that it is confirmed.
const TERM: (Duration, Duration) = (Duration::from_millis(12), Duration::from_millis(400));
/// Rules that fire fewer times in a second than this are too slow for caches to matter.
const SLOW_RATE: f64 = 2e6;
/// A smaller gain may be no more than what it cost to send the threads home for the measurement.
const WORTH_A_THREAD: f64 = 1.25;
/// With fewer closures resumed in a window than this, the threads work apart.
const FEW_WAKES: u64 = 8;

/// The run's totals at one moment.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub when: Instant,
    pub interactions: u64,
    pub wakes: u64,
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum Mode {
    Shared,
    /// Alone for one window, to compare with this shared rate.
    Probing(f64),
    Alone,
}

pub(super) struct Governor {
    mode: Mode,
    window: Sample,
    /// Interactions in a second when last measured alone.
    rate_alone: Option<f64>,
    /// The rate of the window before, if threads were allowed in it.
    last_shared: f64,
    /// The verdict stands until then.
    until: Instant,
    term: Duration,
    /// The last verdict on threads.
    helped: Option<bool>,
}

impl Governor {
    pub fn new(started: Instant) -> Self {
        Self {
            mode: Mode::Shared,
            window: Sample { when: started, interactions: 0, wakes: 0 },
            rate_alone: None,
            last_shared: 0.0,
            until: started + TRIAL,
            term: TERM.0,
            helped: None,
        }
    }

    pub fn allows_threads(&self) -> bool {
        self.mode == Mode::Shared
    }

    pub fn is_due(&self, now: Instant) -> bool {
        now >= self.window.when + WINDOW
    }

    /// Ends a window.
    pub fn measure(&mut self, now: Sample) {
        let before = std::mem::replace(&mut self.window, now);
        let rate = (now.interactions - before.interactions) as f64 / (now.when - before.when).as_secs_f64();
        let term_is_over = now.when >= self.until;
        match self.mode {
            Mode::Shared => {
                // A thread that is descheduled only ever lowers a rate, so the better of two counts.
                let rate = rate.max(std::mem::replace(&mut self.last_shared, rate));
                let has_slowed = self.rate_alone.is_some_and(|alone| rate < 0.6 * alone);
                if (term_is_over || has_slowed) && rate > SLOW_RATE && now.wakes - before.wakes >= FEW_WAKES {
                    self.mode = Mode::Probing(rate);
                }
            }
            Mode::Probing(rate_shared) => {
                let gain = rate_shared / rate;
                let (helps, is_clear) = (gain > WORTH_A_THREAD, !(0.7..1.4).contains(&gain));
                let is_confirmed = self.helped.replace(helps) == Some(helps);
                self.term = if is_confirmed { (2 * self.term).min(TERM.1) } else { TERM.0 };
                // Noise lowers a shared rate more often than a lone one, so a clear gain needs no second look.
                self.until = now.when + self.term * if is_clear && (is_confirmed || helps) { 4 } else { 1 };
                (self.rate_alone, self.last_shared) = (Some(rate), 0.0);
                // A new thread may not have had a core of its own yet, and a second chance costs little.
                let gets_another_chance = !is_confirmed && gain > 0.8;
                self.mode = if helps || gets_another_chance { Mode::Shared } else { Mode::Alone };
            }
            Mode::Alone => {
                // A very different rate means that the program has moved on to other work.
                let has_moved_on = self.rate_alone.is_some_and(|alone| !(0.4..2.5).contains(&(rate / alone)));
                if term_is_over || has_moved_on {
                    (self.mode, self.until, self.rate_alone) = (Mode::Shared, now.when + TRIAL, Some(rate));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The share of a thousand windows in which threads are allowed, given what a window achieves.
    fn share_with_threads(alone: u64, shared: u64, wakes: u64) -> f64 {
        let mut now = Sample { when: Instant::now(), interactions: 0, wakes: 0 };
        let (mut governor, mut allowed) = (Governor::new(now.when), 0);
        for _ in 0..1000 {
            allowed += u32::from(governor.allows_threads());
            now.when += WINDOW;
            now.interactions += if governor.allows_threads() { shared } else { alone };
            now.wakes += wakes;
            governor.measure(now);
        }
        f64::from(allowed) / 1000.0
    }

    #[test]
    fn the_faster_way_gets_nearly_all_the_time() {
        assert!(share_with_threads(1_000_000, 400_000, 100) < 0.03);
        assert!(share_with_threads(1_000_000, 900_000, 100) < 0.1);
        assert!(share_with_threads(1_000_000, 1_300_000, 100) > 0.97);
        assert!(share_with_threads(1_000_000, 1_900_000, 100) > 0.99);
    }

    #[test]
    fn slow_rules_and_separate_tasks_always_keep_their_threads() {
        assert!(share_with_threads(100, 50, 100) > 0.999);
        assert!(share_with_threads(1_000_000, 400_000, 0) > 0.999);
    }
}
