//! What a run takes from its process, and how it copes when the process has little to give.

use crate::workloads::{GROWING, countdown, leaves, triangle};
use crate::{PATIENCE, alone, assert_fails, status};

const MIB: u64 = 1 << 10;

fn kib(field: &str) -> u64 {
    status(field).unwrap()
}

/// Lets the address space grow by only so many KiB.
fn limit_address_space(spare: u64) {
    let bytes = (kib("VmSize") + spare) << 10;
    let limit = libc::rlimit { rlim_cur: bytes, rlim_max: bytes };
    // SAFETY: the pointer is to a live `rlimit`.
    assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_AS, &limit) }, 0);
}

#[test]
fn the_environment_sets_the_default_number_of_threads() {
    alone(&[("INET_THREADS", "1")], || {
        for job in [leaves(19), leaves(19).threads(0)] {
            assert_eq!(job.run_with_stats().unwrap().1.threads_used(), 1);
        }
    });
}

#[test]
fn a_runs_memory_goes_back_when_it_ends() {
    alone(&[], || {
        let before = kib("VmRSS");
        for job in GROWING {
            assert_fails!(job().threads(2).max_memory(40 << 20).timeout(PATIENCE).run(), MemoryLimit);
            assert!(kib("VmRSS") < before + 20 * MIB, "{} KiB are kept", kib("VmRSS") - before);
        }
        assert!(
            kib("VmHWM") < before + 100 * MIB,
            "the limit of 40 MiB allowed {} KiB",
            kib("VmHWM") - before
        );
    });
}

#[test]
fn a_pipeline_and_a_stream_run_in_bounded_memory() {
    alone(&[], || {
        const ITEMS: u64 = 6_000_000;
        let (before, total) = (kib("VmHWM"), ITEMS * (ITEMS + 1) / 2);
        for threads in [1, 2] {
            assert_eq!(triangle(ITEMS).threads(threads).run().unwrap(), total);
            assert_eq!(countdown(ITEMS).threads(threads).stream().map(Result::unwrap).sum::<u64>(), total);
            assert!(kib("VmHWM") < before + 48 * MIB, "{} KiB on {threads} threads", kib("VmHWM") - before);
        }
    });
}

#[test]
fn a_refused_allocation_is_a_memory_limit() {
    alone(&[], || {
        limit_address_space(24 * MIB);
        for job in GROWING {
            assert_fails!(job().threads(1).timeout(PATIENCE).run(), MemoryLimit);
            assert_fails!(job().threads(1).max_memory(usize::MAX).timeout(PATIENCE).run(), MemoryLimit);
        }
        assert_eq!(leaves(10).run().unwrap(), 1 << 10);
    });
}

#[test]
fn a_run_goes_on_when_no_thread_can_be_started() {
    alone(&[], || {
        // The limit on processes does not bind the superuser, so this process stops being one.
        // SAFETY: `setuid` takes no pointer, and the other is to a live `rlimit`.
        unsafe {
            libc::setuid(65_534);
            libc::setrlimit(libc::RLIMIT_NPROC, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
        }
        assert!(std::thread::Builder::new().spawn(|| ()).is_err());
        let (result, stats) = leaves(18).threads(8).run_with_stats().unwrap();
        assert_eq!((result, stats.threads_used()), (1 << 18, 1));
        assert_eq!(countdown(100_000).threads(8).stream().map(Result::unwrap).count(), 100_000);
    });
}
