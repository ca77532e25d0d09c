//! Limits, cancellation and progress.

use std::fmt::Debug;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use inet::{Cancel, Job};

use crate::workloads::{GROWING, LOOPING, countdown, leaves, sort, triangle, visit, words};
use crate::{PATIENCE, THREADS, assert_fails};

#[track_caller]
fn assert_exact_limit<T: PartialEq + Debug + Send + 'static>(job: impl Fn() -> Job<T>) {
    let (expected, stats) = job().threads(1).run_with_stats().unwrap();
    let needed = stats.interactions();
    for threads in THREADS {
        for enough in [needed, needed + 1, u64::MAX] {
            assert_eq!(job().threads(threads).max_interactions(enough).run().unwrap(), expected);
        }
        for too_few in [0, needed / 2, needed - 1] {
            assert_fails!(job().threads(threads).max_interactions(too_few).run(), InteractionLimit);
        }
    }
}

#[test]
fn the_interaction_limit_is_exact_for_every_shape_and_size() {
    for depth in [0, 1, 9, 16] {
        assert_exact_limit(|| leaves(depth));
    }
    for length in [0, 2_047, 2_048, 100_000] {
        assert_exact_limit(|| triangle(length));
    }
    assert_exact_limit(|| sort(words(1, 600)));
}

#[test]
fn a_net_in_normal_form_needs_no_interaction() {
    inet::inet! {
        system Still;
        net same(xs: List<u8>) -> (r: List<u8>) { r ~ xs }
    }
    assert_eq!(same([1]).max_interactions(0).run().unwrap(), [1]);
}

#[test]
fn every_endless_net_stops_at_its_interaction_limit() {
    for threads in THREADS {
        for job in LOOPING.into_iter().chain(GROWING) {
            assert_fails!(job().threads(threads).max_interactions(100_000).run(), InteractionLimit);
        }
    }
}

#[test]
fn every_endless_net_times_out() {
    for threads in THREADS {
        for job in LOOPING.into_iter().chain(GROWING) {
            for timeout in [Duration::ZERO, Duration::from_millis(10)] {
                assert_fails!(job().threads(threads).timeout(timeout).run(), TimedOut);
            }
        }
    }
}

#[test]
fn every_growing_net_stops_at_its_memory_limit() {
    for threads in THREADS {
        for job in GROWING {
            for bytes in [0, 8 << 20] {
                assert_fails!(job().threads(threads).max_memory(bytes).timeout(PATIENCE).run(), MemoryLimit);
            }
        }
    }
}

#[test]
fn no_looping_net_grows() {
    for threads in THREADS {
        for job in LOOPING {
            let job = job().threads(threads).max_memory(32 << 20);
            assert_fails!(job.max_interactions(3_000_000).run(), InteractionLimit);
        }
    }
}

#[test]
fn an_endless_input_stops_at_the_memory_limit() {
    assert_fails!(sort(std::iter::repeat_n(String::new(), 2_000_000)).max_memory(4 << 20).run(), MemoryLimit);
}

#[test]
fn the_largest_limits_are_no_limits() {
    let job = leaves(15).timeout(Duration::MAX).max_memory(usize::MAX).threads(usize::MAX);
    assert_eq!(job.on_progress(Duration::MAX, |_| panic!("too early")).run().unwrap(), 1 << 15);
}

#[test]
fn peak_memory_follows_the_size_of_the_net() {
    let peak = |length| countdown(length).threads(1).run_with_stats().unwrap().1.peak_bytes();
    let (small, large) = (peak(10), peak(1_000_000));
    assert!(small < 1 << 20 && (16_000_000..64_000_000).contains(&large), "{small} and {large}");
}

#[test]
fn every_looping_net_is_cancelled_from_another_thread() {
    for threads in THREADS {
        for job in LOOPING {
            let (cancel, (running, started)) = (Cancel::new(), mpsc::channel());
            let job = job().threads(threads).cancel_on(&cancel).timeout(PATIENCE);
            let job = job.on_progress(Duration::from_millis(1), move |_| _ = running.send(()));
            let run = std::thread::spawn(move || job.run());
            started.recv().unwrap();
            cancel.clone().cancel();
            assert_fails!(run.join().unwrap(), Cancelled);
        }
    }
}

#[test]
fn a_cancel_stays_set_and_reaches_only_its_own_jobs() {
    let (used, unused) = (Cancel::new(), Cancel::new());
    used.cancel();
    for _ in 0..2 {
        assert_fails!(leaves(1).cancel_on(&used).run(), Cancelled);
        assert_eq!(leaves(1).cancel_on(&unused).run().unwrap(), 2);
    }
}

/// How many more rules fire after one of them has cancelled the run.
fn rules_after_cancelling(threads: usize, at: u64, pause: Duration) -> u64 {
    let (cancel, visits) = (Cancel::new(), Arc::new(AtomicU64::new(0)));
    let (trigger, counter) = (cancel.clone(), visits.clone());
    let job = visit(60, move |_| {
        if counter.fetch_add(1, Relaxed) == at {
            trigger.cancel();
        }
        std::thread::sleep(pause);
        true
    });
    assert_fails!(job.threads(threads).cancel_on(&cancel).run(), Cancelled);
    visits.load(Relaxed) - at
}

#[test]
fn little_work_follows_a_cancel() {
    for threads in THREADS {
        let late = rules_after_cancelling(threads, 200_000, Duration::ZERO);
        assert!(late < 1_000_000, "{late} rules fired on {threads} threads");
    }
}

#[test]
fn slow_rules_do_not_delay_a_cancel() {
    let late = rules_after_cancelling(1, 20, Duration::from_millis(1));
    assert!(late < 200, "{late} rules of a millisecond each fired");
}

#[test]
fn progress_only_moves_forwards_and_ends_with_the_run() {
    for threads in THREADS {
        let (cancel, (sender, reports)) = (Cancel::new(), mpsc::channel());
        let (trigger, calls) = (cancel.clone(), AtomicU64::new(0));
        let job = leaves(63).threads(threads).cancel_on(&cancel).timeout(PATIENCE);
        let job = job.on_progress(Duration::from_millis(1), move |stats| {
            sender.send(stats.interactions()).unwrap();
            if stats.interactions() > 100_000 && calls.fetch_add(1, Relaxed) == 5 {
                trigger.cancel();
            }
        });
        assert_fails!(job.run(), Cancelled);
        let counts = Vec::from_iter(reports.try_iter());
        assert!(counts.len() > 5 && counts.is_sorted(), "{counts:?}");
        assert_eq!(reports.try_recv(), Err(mpsc::TryRecvError::Disconnected), "the callback is dropped");
    }
}

#[test]
fn watching_a_run_does_not_change_it() {
    let unwatched = leaves(17).run_with_stats().unwrap().1.interactions();
    let job = leaves(17).on_progress(Duration::ZERO, move |stats| assert!(stats.interactions() <= unwatched));
    let (result, stats) = job.run_with_stats().unwrap();
    assert_eq!((result, stats.interactions()), (1 << 17, unwatched));
}
