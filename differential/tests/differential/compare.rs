//! Runs one job on the reference machine and on the runtime, in many ways.

use crate::source::{Source, random_net};
use crate::values::Live;
use inet::{Error, Job, Term};
use std::fmt::Debug;

/// A net that takes more interactions counts as endless.
const PATIENCE: u64 = 20_000;
const INPUTS: u64 = 12;

/// How the runtime's count must relate to the reference machine's, which never shares.
#[derive(Clone, Copy, PartialEq)]
pub enum Counts {
    Equal,
    AtMost,
}

#[derive(Debug, PartialEq)]
enum Expected<T> {
    Output {
        output: T,
        interactions: u64,
        leftover: bool,
    },
    Deadlock,
    /// Which of several faults ends a run depends on the schedule.
    Faults {
        no_rule: bool,
        rule: bool,
    },
    Endless,
}

/// Goes on past faults, so as to meet them all.
fn reference<T>(job: Job<T>) -> Expected<T> {
    let mut inspector = match job.inspect() {
        Ok(inspector) => inspector,
        // What else the net might have done is unknown.
        Err(Error::Rule { .. } | Error::NoRule { .. }) => {
            return Expected::Faults { no_rule: true, rule: true };
        }
        Err(error) => panic!("{error}"),
    };
    let mut rule = false;
    while let Some(fired) = inspector.step().transpose() {
        rule |= fired.is_err();
        if inspector.interactions() > PATIENCE {
            return Expected::Endless;
        }
    }
    let no_rule = !inspector.stuck_pairs().is_empty();
    if no_rule || rule {
        return Expected::Faults { no_rule, rule };
    }
    match inspector.finish_with_stats() {
        Ok((output, stats)) => {
            Expected::Output { output, interactions: stats.interactions(), leftover: stats.leftover() > 0 }
        }
        Err(Error::Deadlock { .. }) => Expected::Deadlock,
        Err(error) => panic!("{error}"),
    }
}

/// Starts a job that has a result with some pairs chosen at random.
fn in_random_order<T>(job: Job<T>) -> (T, u64) {
    let (mut inspector, mut rng) = (job.inspect().unwrap(), fastrand::Rng::with_seed(0));
    for _ in 0..50 {
        let Some(pair) = rng.choice(inspector.active_pairs()) else { break };
        inspector.fire(&pair).unwrap();
    }
    inspector.finish_with_stats().map(|(output, stats)| (output, stats.interactions())).unwrap()
}

impl<T: Debug + PartialEq> Expected<T> {
    fn check(&self, job: Job<T>, counts: Counts, case: &str) {
        let limit = if matches!(self, Self::Endless) { PATIENCE / 10 } else { PATIENCE * 10 };
        let found = match (self, job.max_interactions(limit).run_with_stats()) {
            (Self::Endless, Ok(_)) if counts == Counts::AtMost => return,
            (Self::Output { interactions, .. }, Ok((output, stats))) if counts == Counts::AtMost => {
                Self::Output {
                    output,
                    interactions: stats.interactions().max(*interactions),
                    leftover: stats.leftover() > 0,
                }
            }
            (_, Ok((output, stats))) => {
                Self::Output { output, interactions: stats.interactions(), leftover: stats.leftover() > 0 }
            }
            (Self::Endless, Err(Error::Deadlock { .. })) if counts == Counts::AtMost => return,
            (Self::Deadlock, Err(Error::Deadlock { .. }))
            | (Self::Faults { no_rule: true, .. } | Self::Endless, Err(Error::NoRule { .. }))
            | (Self::Faults { rule: true, .. } | Self::Endless, Err(Error::Rule { .. }))
            | (Self::Endless, Err(Error::InteractionLimit { .. })) => return,
            (_, Err(error)) => panic!("{case}: expected {self:?}, found {error:?}"),
        };
        assert_eq!(*self, found, "{case}: the reference machine is on the left");
    }
}

/// `job` must make the same job each time. True if that job has a result.
pub fn compare<T: Debug + PartialEq>(name: &str, job: impl Fn() -> Job<T>) -> bool {
    compare_with(name, Counts::Equal, job)
}

pub fn succeeds<T: Debug + PartialEq>(name: &str, job: impl Fn() -> Job<T>) {
    assert!(compare(name, job), "{name} has no result");
}

fn compare_with<T: Debug + PartialEq>(name: &str, counts: Counts, job: impl Fn() -> Job<T>) -> bool {
    let expected = reference(job());
    expected.check(job().threads(1), counts, &format!("{name}, undisturbed"));
    for (seed, threads) in (0..).zip([1, 1, 1, 2, 2, 8]) {
        let case = format!("{name}, {threads} threads, suspension seed {seed}");
        expected.check(job().threads(threads).suspend_randomly(seed), counts, &case);
    }
    let Expected::Output { output, interactions, .. } = &expected else { return false };
    let shuffled = in_random_order(job());
    assert_eq!(
        (&shuffled.0, shuffled.1),
        (output, *interactions),
        "{name}: the order of interactions matters"
    );

    let disturbed = || job().threads(2).suspend_randomly(*interactions);
    let ready = disturbed().until_ready().run();
    assert_eq!(ready.as_ref().ok(), Some(output), "{name}, until ready: {ready:?}");
    let within = disturbed().max_interactions(*interactions).run();
    assert_eq!(within.as_ref().ok(), Some(output), "{name}, at its exact limit: {within:?}");
    if let Some(fewer) = interactions.checked_sub(1).filter(|_| counts == Counts::Equal) {
        let beyond = disturbed().max_interactions(fewer).run();
        assert!(
            matches!(beyond, Err(Error::InteractionLimit { .. })),
            "{name}, beyond its limit: {beyond:?}"
        );
    }
    true
}

pub fn compare_on_random_inputs<T: Debug + PartialEq>(
    name: &str,
    live: &'static Live,
    counts: Counts,
    job: impl Fn(&mut Source) -> Job<T>,
) {
    for seed in 0..INPUTS {
        compare_with(&format!("{name}, input {seed}"), counts, || job(&mut Source::new(seed, live)));
        assert_eq!(live.count(), 0, "{name}, input {seed}: a value leaked or was dropped twice");
    }
}

/// Also reads the list as a stream.
pub fn compare_lists_on_random_inputs<T: Debug + PartialEq>(
    name: &str,
    live: &'static Live,
    counts: Counts,
    job: impl Fn(&mut Source) -> Job<Vec<T>>,
) {
    for seed in 0..INPUTS {
        let job = || job(&mut Source::new(seed, live));
        if let Expected::Output { output, .. } = reference(job()) {
            let streamed: Result<Vec<_>, _> = job().threads(2).suspend_randomly(seed).stream().collect();
            assert_eq!(streamed.as_ref().ok(), Some(&output), "{name}, input {seed}, streamed: {streamed:?}");
        }
    }
    compare_on_random_inputs(name, live, counts, job);
}

pub fn compare_on_random_nets<T: Debug + PartialEq>(job: impl Fn(Term) -> Job<T>) {
    for net in (0..3 * INPUTS).map(random_net) {
        compare(&net.to_string(), || job(net.clone()));
    }
}
