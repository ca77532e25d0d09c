//! Threads within a run, and runs beside and inside each other.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};
use std::thread;

use inet::Cancel;

use crate::workloads::{LOOPING, leaves, sort, triangle, visit, words};
use crate::{PATIENCE, THREADS, assert_fails};

#[test]
fn a_run_spreads_over_no_more_threads_than_it_may() {
    for threads in [1, 2, 5] {
        let seen = Arc::new(Mutex::new(HashSet::new()));
        let visitors = seen.clone();
        // The tree has no end until that many threads have been in it, and then still a good way to go.
        let job = visit(60, move |depth| {
            let mut visitors = visitors.lock().unwrap();
            visitors.insert(thread::current().id());
            visitors.len() < threads || depth > 45
        });
        let (_, stats) = job.threads(threads).timeout(PATIENCE).run_with_stats().unwrap();
        // Threads may be ended and started again, so more can be seen than ever ran at once.
        assert!((threads.min(2)..=threads).contains(&stats.threads_used()), "{stats}");
        assert_eq!(seen.lock().unwrap().len() > 1, threads > 1);
    }
}

#[test]
fn a_small_job_stays_on_the_callers_thread() {
    let caller = thread::current().id();
    let (result, stats) =
        visit(2, move |_| thread::current().id() == caller).threads(8).run_with_stats().unwrap();
    assert_eq!((result, stats.threads_used()), (4, 1));
}

#[test]
fn many_runs_at_once_do_not_disturb_each_other() {
    let cancel = Cancel::new();
    thread::scope(|scope| {
        let endless = LOOPING[0]().cancel_on(&cancel).timeout(PATIENCE);
        let endless = scope.spawn(move || endless.run());
        let callers = Vec::from_iter((0..8).map(|caller| {
            scope.spawn(move || {
                for threads in THREADS {
                    let mut expected = words(caller, 300);
                    let sorted = sort(expected.clone()).threads(threads).run().unwrap();
                    expected.sort();
                    assert_eq!(sorted, expected);
                    assert_fails!(
                        leaves(40).threads(threads).max_interactions(50_000).run(),
                        InteractionLimit
                    );
                    assert_eq!(leaves(14).threads(threads).run().unwrap(), 1 << 14);
                }
            })
        }));
        let all_passed = callers.into_iter().all(|caller| caller.join().is_ok());
        cancel.cancel();
        assert!(all_passed);
        assert_fails!(endless.join().unwrap(), Cancelled);
    });
}

#[test]
fn a_rule_can_run_a_net_whose_interactions_are_its_own() {
    let alone = visit(13, |_| true).run_with_stats().unwrap().1.interactions();
    for threads in THREADS {
        let job = visit(13, move |depth| match depth {
            10 => triangle(20_000).threads(threads).run().unwrap() == 200_010_000,
            9 => leaves(9).max_interactions(5).run().is_err(),
            _ => true,
        });
        let (result, stats) = job.threads(threads).run_with_stats().unwrap();
        assert_eq!((result, stats.interactions()), (1 << 13, alone));
    }
}

#[test]
fn a_system_can_run_itself() {
    inet::inet! {
        system Nested;
        agent Factorial(r: out u64) on u64;
        Factorial(r) >< 0 => r ~ 1;
        Factorial(r) >< n => r ~ n * factorial(n - 1).run()?;
        net factorial(n: u64) -> (r: u64) { Factorial(r) ~ n }
    }
    assert_eq!(factorial(20).run().unwrap(), 2_432_902_008_176_640_000);
}

#[test]
fn a_net_can_run_while_its_thread_is_ending() {
    struct Last(std::sync::mpsc::Sender<u64>);
    impl Drop for Last {
        fn drop(&mut self) {
            self.0.send(triangle(4).run().unwrap()).unwrap();
        }
    }
    thread_local!(static LAST: std::cell::Cell<Option<Last>> = const { std::cell::Cell::new(None) });
    let (sender, receiver) = std::sync::mpsc::channel();
    thread::spawn(|| {
        // Set first, so that it outlives whatever the runtime keeps for this thread.
        LAST.set(Some(Last(sender)));
        triangle(4).run().unwrap()
    });
    assert_eq!(receiver.recv(), Ok(10));
}
