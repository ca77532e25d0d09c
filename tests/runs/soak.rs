//! Many short runs on several threads: no wrong result, no hang, and no growth in memory or threads.
//!
//! `cargo test --release --test runs soak -- --ignored` runs the long version.

use crate::workloads::{countdown, leaves, sort, triangle, words};
use crate::{PATIENCE, alone, assert_fails, status};

/// Sizes lie around the point where a run starts its threads, so that starting and ending race.
fn one_run(seed: u64) -> usize {
    let mut random = fastrand::Rng::with_seed(seed);
    let threads = random.usize(2..=8);
    let (depth, length) = (random.u32(12..=17), random.u64(..200_000));
    let stats = match random.u8(..8) {
        0..=2 => {
            let (result, stats) = leaves(depth).threads(threads).timeout(PATIENCE).run_with_stats().unwrap();
            assert_eq!((result, stats.interactions()), (1 << depth, (4 << depth) - 3), "seed {seed}");
            stats
        }
        3 => {
            let (result, stats) =
                triangle(length).threads(threads).timeout(PATIENCE).run_with_stats().unwrap();
            assert_eq!(
                (result, stats.interactions()),
                (length * (length + 1) / 2, 2 * length + 2),
                "seed {seed}"
            );
            stats
        }
        4 | 5 => {
            let mut input = words(seed, random.usize(..700));
            let (result, stats) =
                sort(input.clone()).threads(threads).timeout(PATIENCE).run_with_stats().unwrap();
            input.sort();
            assert!(result == input, "seed {seed}");
            stats
        }
        6 => {
            assert_fails!(leaves(40).threads(threads).max_interactions(2 * length).run(), InteractionLimit);
            return 0;
        }
        _ => {
            let stream = countdown(u64::MAX).threads(threads).timeout(PATIENCE).stream();
            assert_eq!(
                stream.skip(length as usize / 8).map(Result::unwrap).next(),
                Some(u64::MAX - length / 8)
            );
            return 0;
        }
    };
    assert_eq!(stats.leftover(), 0, "seed {seed}");
    stats.threads_used()
}

fn soak(runs: u64) {
    let warm_up = runs / 10;
    let mut threaded = (0..warm_up).filter(|&seed| one_run(seed) > 1).count();
    let (memory, threads) = (status("VmRSS"), status("Threads"));
    threaded += (warm_up..runs).filter(|&seed| one_run(seed) > 1).count();
    assert!(threaded as u64 > runs / 10, "only {threaded} runs used threads");
    assert!(status("VmRSS") <= memory.map(|kib| kib + (16 << 10)), "memory grew from {memory:?} KiB");
    // A thread that has been joined can still be listed for a moment.
    assert!(status("Threads") <= threads.map(|count| count + 8), "threads grew from {threads:?}");
}

#[test]
fn a_few_hundred_runs() {
    alone(&[], || soak(300));
}

#[test]
#[ignore = "takes minutes"]
fn a_hundred_thousand_runs() {
    alone(&[], || soak(100_000));
}
