//! Lists so long that the runtime moves their cells into order.

use crate::THREADS;
use crate::workloads::{self, words};

#[path = "../../examples/sort/rules.rs"]
mod sort;

const LENGTH: usize = 100_000;

fn sorted<T: Ord + Clone>(items: &[T]) -> Vec<T> {
    let mut items = items.to_vec();
    items.sort();
    items
}

#[test]
fn moved_cells_keep_their_values() {
    let words = words(1, LENGTH);
    for threads in THREADS {
        let (result, stats) = sort::sort_lines(words.clone()).threads(threads).run_with_stats().unwrap();
        assert!(result == sorted(&words), "on {threads} threads");
        assert_eq!(stats.leftover(), 0);
    }
}

#[test]
fn a_run_near_its_memory_limit_keeps_no_spare_cells() {
    let mut random = fastrand::Rng::with_seed(2);
    let numbers: Vec<_> = (0..LENGTH).map(|_| random.u32(..)).collect();
    let job = || sort::sort_numbers(numbers.clone()).threads(1);
    let (_, roomy) = job().run_with_stats().unwrap();

    let (result, _) = job().max_memory(roomy.peak_bytes() / 10 * 9).run_with_stats().unwrap();
    assert!(result == sorted(&numbers));
}

#[test]
fn a_list_that_is_tidied_while_it_is_walked_keeps_its_values() {
    let words = words(3, 4_000);
    for threads in THREADS {
        let (result, stats) = workloads::sort(words.clone()).threads(threads).run_with_stats().unwrap();
        assert!(result == sorted(&words), "on {threads} threads");
        assert_eq!(stats.leftover(), 0);
    }
}
