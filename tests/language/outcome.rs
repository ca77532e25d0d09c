//! Runs a job on several numbers of threads.

use std::fmt::Debug;

use inet::Job;

/// The result and interaction count of a job, which must be the same on any number of threads.
#[track_caller]
pub fn counted<T: PartialEq + Debug + Send + 'static>(job: impl Fn() -> Job<T>) -> (T, u64) {
    let (result, stats) = job().threads(1).run_with_stats().unwrap();
    assert_eq!(stats.leftover(), 0, "agents were left behind");
    for threads in [2, 8] {
        let (other, other_stats) = job().threads(threads).run_with_stats().unwrap();
        assert!(other == result, "the result differs on {threads} threads");
        assert_eq!(
            other_stats.interactions(),
            stats.interactions(),
            "the count differs on {threads} threads"
        );
        assert_eq!(other_stats.leftover(), 0, "agents were left behind on {threads} threads");
    }
    (result, stats.interactions())
}

#[track_caller]
pub fn result<T: PartialEq + Debug + Send + 'static>(job: impl Fn() -> Job<T>) -> T {
    counted(job).0
}
