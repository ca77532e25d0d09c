//! A long list that is consumed as it is made, so that it never has to exist at once.

use super::{Outcome, Program, run};

pub const PIPELINE: Program = Program {
    name: "pipeline",
    title: "producer and consumer, {} items",
    size: 100_000_000,
    small_size: 100_000,
    scaling: [10_000_000, 100_000_000],
    net: |n, threads| run(total(n), threads),
    plain: None,
    expected: triangle,
    inpla: None,
};

pub const STREAM: Program =
    Program { name: "stream", title: "`.stream()`, {} items", net: total_in_rust, ..PIPELINE };

inet::inet! {
    system Pipeline;

    agent Countdown(r: out List<u64>) on u64;
    Countdown(r) >< 0 => r ~ [];
    Countdown(r) >< n => r ~ [n | t], Countdown(t) ~ n - 1;

    agent Sum(so_far: u64, r: out u64) on List<u64>;
    Sum(so_far, r) >< []       => r ~ so_far;
    Sum(so_far, r) >< [n | ns] => Sum(so_far + n, r) ~ ns;

    net countdown(n: u64) -> (r: List<u64>) { Countdown(r) ~ n }
    net total(n: u64) -> (r: u64) { Countdown(Sum(0, r)) ~ n }
}

fn total_in_rust(n: u64, threads: usize) -> Outcome {
    Ok((countdown(n).threads(threads).stream().sum::<Result<u64, _>>()?, None))
}

fn triangle(n: u64) -> u64 {
    n * (n + 1) / 2
}
