//! Four sorts on lists. As in Inpla's programs, making the input and checking the output are timed too.

use super::{Program, Source, boxed_sorts, run};

pub const BUBBLE: Program = Program {
    name: "bubble-sort",
    title: "bubble sort {}",
    size: 20_000,
    small_size: 300,
    scaling: [4_000, 40_000],
    net: |n, threads| run(bubble_sort(n), threads),
    plain: Some(|n| boxed_sorts::digest_after(boxed_sorts::bubble, n)),
    expected: by_counting,
    inpla: Some(Source::Sort("bsort-20000")),
};

pub const INSERTION: Program = Program {
    name: "insertion-sort",
    title: "insertion sort {}",
    net: |n, threads| run(insertion_sort(n), threads),
    plain: Some(|n| boxed_sorts::digest_after(boxed_sorts::insertion, n)),
    inpla: Some(Source::Sort("isort-20000")),
    ..BUBBLE
};

pub const QUICK: Program = Program {
    name: "quicksort",
    title: "quicksort {}",
    size: 800_000,
    small_size: 10_000,
    scaling: [300_000, 3_000_000],
    net: |n, threads| run(quicksort(n), threads),
    plain: Some(|n| boxed_sorts::digest_after(boxed_sorts::quick, n)),
    expected: by_counting,
    inpla: Some(Source::Sort("qsort-800000")),
};

pub const MERGE: Program = Program {
    name: "merge-sort",
    title: "merge sort {}",
    net: |n, threads| run(merge_sort(n), threads),
    plain: Some(|n| boxed_sorts::digest_after(boxed_sorts::merge, n)),
    inpla: Some(Source::Sort("msort-800000")),
    ..QUICK
};

inet::inet! {
    system Sorts;

    // Bubble sort: a pass for each item but one, each a step shorter than the last.
    agent Length(so_far: u64, r: out u64, same: out List<i64>) on List<i64>;
    Length(so_far, r, same) >< []       => r ~ so_far, same ~ [];
    Length(so_far, r, same) >< [x | xs] => same ~ [x | t], Length(so_far + 1, r, t) ~ xs;

    agent Passes(xs: List<i64>, r: out List<i64>) on u64;
    Passes(xs, r) >< 0     => r ~ xs;
    Passes(xs, r) >< steps => Pass(xs, w) ~ steps, Passes(w, r) ~ steps - 1;

    agent Pass(xs: List<i64>, r: out List<i64>) on u64;
    Pass(xs, r) >< 0     => r ~ xs;
    Pass(xs, r) >< steps => Swap(steps, r) ~ xs;

    agent Swap(steps: u64, r: out List<i64>) on List<i64>;
    Swap(_, r)     >< []                   => r ~ [];
    Swap(_, r)     >< [x]                  => r ~ [x];
    Swap(steps, r) >< [x, y | ys] if x < y => r ~ [x | t], Pass([y | ys], t) ~ steps - 1;
    Swap(steps, r) >< [x, y | ys]          => r ~ [y | t], Pass([x | ys], t) ~ steps - 1;

    // Insertion sort.
    agent InsertAll(r: out List<i64>) on List<i64>;
    InsertAll(r) >< []       => r ~ [];
    InsertAll(r) >< [x | xs] => InsertAll(Insert(x, r)) ~ xs;

    agent Insert(x: i64, r: out List<i64>) on List<i64>;
    Insert(x, r) >< []                 => r ~ [x];
    Insert(x, r) >< [y | ys] if x <= y => r ~ [x, y | ys];
    Insert(x, r) >< [y | ys]           => r ~ [y | t], Insert(x, t) ~ ys;

    // Quicksort.
    agent Quick(r: out List<i64>) on List<i64>;
    Quick(r) >< []       => r ~ [];
    Quick(r) >< [x | xs] => Part(x, lo, hi) ~ xs, Quick(front) ~ lo, Quick(back) ~ hi, Append([x | back], r) ~ front;

    agent Part(pivot: i64, lo: out List<i64>, hi: out List<i64>) on List<i64>;
    Part(_, lo, hi) >< []                => lo ~ [], hi ~ [];
    Part(p, lo, hi) >< [y | ys] if y < p => lo ~ [y | t], Part(p, t, hi) ~ ys;
    Part(p, lo, hi) >< [y | ys]          => hi ~ [y | t], Part(p, lo, t) ~ ys;

    agent Append(back: List<i64>, r: out List<i64>) on List<i64>;
    Append(back, r) >< []       => r ~ back;
    Append(back, r) >< [x | xs] => r ~ [x | t], Append(back, t) ~ xs;

    // Merge sort.
    agent Halve(r: out List<i64>) on List<i64>;
    Halve(r) >< []          => r ~ [];
    Halve(r) >< [x]         => r ~ [x];
    Halve(r) >< [x, y | ys] => Deal(a, b) ~ [x, y | ys], Halve(left) ~ a, Halve(right) ~ b, Merge(right, r) ~ left;

    agent Deal(a: out List<i64>, b: out List<i64>) on List<i64>;
    Deal(a, b) >< []       => a ~ [], b ~ [];
    Deal(a, b) >< [x | xs] => a ~ [x | t], Deal(b, t) ~ xs;

    agent Merge(other: List<i64>, r: out List<i64>) on List<i64>;
    Merge(other, r) >< []       => r ~ other;
    Merge(other, r) >< [x | xs] => Race(x, xs, r) ~ other;

    agent Race(x: i64, xs: List<i64>, r: out List<i64>) on List<i64>;
    Race(x, xs, r) >< []                 => r ~ [x | xs];
    Race(x, xs, r) >< [y | ys] if y <= x => r ~ [y | t], Race(x, xs, t) ~ ys;
    Race(x, xs, r) >< [y | ys]           => r ~ [x | t], Race(y, ys, t) ~ xs;

    // The input and the check.
    agent Random(bound: u64, r: out List<i64>) on u64;
    Random(_, r)     >< 0 => r ~ [];
    Random(bound, r) >< n => r ~ [item(n, bound) | t], Random(bound, t) ~ n - 1;

    agent Digest(so_far: u64, r: out u64) on List<i64>;
    Digest(so_far, r) >< []       => r ~ so_far;
    Digest(so_far, r) >< [x | xs] => Digest(digest(so_far, x), r) ~ xs;

    net bubble_sort(n: u64) -> (r: u64) {
        Random(bound_for(n), Length(0, length, xs)) ~ n;
        Passes(xs, Digest(0, r)) ~ length.saturating_sub(1)
    }
    net insertion_sort(n: u64) -> (r: u64) { Random(bound_for(n), InsertAll(Digest(0, r))) ~ n }
    net quicksort(n: u64) -> (r: u64) { Random(bound_for(n), Quick(Digest(0, r))) ~ n }
    net merge_sort(n: u64) -> (r: u64) { Random(bound_for(n), Halve(Digest(0, r))) ~ n }
}

/// Items are below 10,000, as Inpla's are. Beyond its sizes the bound grows, since quicksort is
/// quadratic in the number of equal items.
pub fn bound_for(length: u64) -> u64 {
    (length / 80).max(10_000)
}

/// The pseudo-random item at a position.
pub fn item(position: u64, bound: u64) -> i64 {
    let scramble = |x: u64| (x ^ (x >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (((scramble(scramble(scramble(position))) >> 32) * bound) >> 32) as i64
}

/// Adds an item to a hash that depends on the items' order.
pub fn digest(so_far: u64, item: i64) -> u64 {
    so_far.wrapping_mul(1_000_003).wrapping_add(item as u64 + 1)
}

/// A counting sort, which is too small to show in the peak memory.
fn by_counting(length: u64) -> u64 {
    let bound = bound_for(length);
    let mut counts = vec![0; bound as usize];
    (1..=length).for_each(|position| counts[item(position, bound) as usize] += 1);
    (0..).zip(counts).flat_map(|(value, count)| std::iter::repeat_n(value, count)).fold(0, digest)
}
