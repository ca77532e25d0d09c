//! Workers that hand tasks over and stop, using the exchange as the crew does.

use crate::schedule::exchange::{Exchange, Offer};
use loom::cell::UnsafeCell;
use loom::thread;
use std::sync::Arc;
use std::time::Duration;

/// A task is its index in a plan, which lists the tasks that each one hands over.
type Plan = &'static [&'static [usize]];

struct Team {
    exchange: Exchange<usize>,
    plan: Plan,
    /// How often each task has run. Loom fails if one is read without being published.
    runs: Vec<UnsafeCell<usize>>,
}

// SAFETY: loom checks each access to `runs`.
unsafe impl Sync for Team {}

impl Team {
    fn run(&self, task: usize) {
        self.plan[task].iter().for_each(|next| self.exchange.give(*next));
        // SAFETY: loom checks the access.
        self.runs[task].with_mut(|runs| unsafe { *runs += 1 });
    }

    fn runs(&self) -> Vec<usize> {
        // SAFETY: loom checks the access.
        self.runs.iter().map(|runs| runs.with(|runs| unsafe { *runs })).collect()
    }

    /// Works until the exchange closes. A busy worker that is `greedy` also takes a batch.
    fn work(&self, mut task: Option<usize>, greedy: bool) {
        loop {
            if let Some(task) = task {
                self.run(task);
                if greedy && let Offer::Batch(extra) = self.exchange.take(Some(Duration::ZERO)) {
                    assert!(!self.exchange.finish(), "the run ended with a worker busy");
                    self.run(extra);
                }
                if self.exchange.finish() {
                    return;
                }
            }
            let Offer::Batch(next) = self.exchange.take(None) else { return };
            task = Some(next);
        }
    }
}

/// Loom also fails if a thread is left waiting.
fn check(plan: Plan, helpers: usize, helper: fn(&Team), caller: fn(&Team), afterwards: fn(&Team)) {
    let mut model = loom::model::Builder::new();
    model.preemption_bound.get_or_insert(3);
    model.check(move || {
        let runs = plan.iter().map(|_| UnsafeCell::new(0)).collect();
        let team = Arc::new(Team { exchange: Exchange::new(), plan, runs });
        let spawn = |team: Arc<Team>| thread::spawn(move || helper(&team));
        let threads: Vec<_> = std::iter::repeat_n(Arc::clone(&team), helpers).map(spawn).collect();
        caller(&team);
        threads.into_iter().for_each(|thread| thread.join().unwrap());
        afterwards(&team);
    });
}

fn all_ran_once(team: &Team) {
    assert_eq!(team.runs(), vec![1; team.plan.len()]);
}

/// Whoever leaves must find all the work done, without waiting for the others.
fn work_to_the_end<const IS_CALLER: bool, const GREEDY: bool>(team: &Team) {
    team.work(IS_CALLER.then_some(0), GREEDY);
    all_ran_once(team);
}

fn nothing_is_left(team: &Team) {
    assert_eq!((team.exchange.busy(), team.exchange.unclaimed().count()), (0, 0));
}

#[test]
fn work_that_goes_back_and_forth_ends_exactly_when_it_is_done() {
    let plan: Plan = &[&[1], &[2], &[3], &[]];
    check(plan, 1, work_to_the_end::<false, false>, work_to_the_end::<true, false>, nothing_is_left);
}

#[test]
fn the_end_wakes_every_worker() {
    check(
        &[&[1, 2], &[], &[]],
        2,
        work_to_the_end::<false, false>,
        work_to_the_end::<true, false>,
        nothing_is_left,
    );
}

#[test]
fn a_busy_worker_may_take_a_batch() {
    let plan: Plan = &[&[1, 2], &[3], &[], &[]];
    check(plan, 1, work_to_the_end::<false, true>, work_to_the_end::<true, true>, nothing_is_left);
}

#[test]
fn a_pause_loses_no_batch() {
    let pause = |team: &Team| {
        team.run(0);
        team.exchange.close();
    };
    let take_over = |team: &Team| {
        team.exchange.unclaimed().for_each(|task| team.run(task));
        all_ran_once(team);
    };
    check(&[&[1, 2], &[3], &[], &[]], 1, |team| team.work(None, false), pause, take_over);
}
