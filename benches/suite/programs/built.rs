//! A net that is put together at run time, an agent at a time. Building it is timed too.

use super::{Outcome, Program, run};

pub const CHAIN: Program = Program {
    name: "builder",
    title: "a built net of {} agents",
    size: 1_000_000,
    small_size: 10_000,
    scaling: [100_000, 1_000_000],
    net: chain,
    plain: None,
    expected: |n| n * (n + 1) / 2,
    inpla: None,
};

inet::inet! {
    system Chain;

    agent Add(k: u64, r: out u64) on u64;
    Add(k, r) >< n => r ~ n + k;
}

fn chain(length: u64, threads: usize) -> Outcome {
    run(Chain::build(|net| net.output((1..=length).fold(net.value(0), |sum, k| net.Add(sum, k)))), threads)
}
