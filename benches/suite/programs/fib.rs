//! Doubly recursive Fibonacci on integers.

use super::{Program, Source, run};

pub const FIB: Program = Program {
    name: "fib",
    title: "fib {}",
    size: 38,
    small_size: 20,
    scaling: [38, 43],
    net: |n, threads| run(fib(n), threads),
    plain: Some(plain),
    expected: by_iteration,
    inpla: Some(Source::Comparison("fib-38")),
};

inet::inet! {
    system Fibonacci;

    agent Fib(r: out u64) on u64;
    Fib(r) >< 0 => r ~ 0;
    Fib(r) >< 1 => r ~ 1;
    Fib(r) >< n => Fib(a) ~ n - 1, Fib(b) ~ n - 2, r ~ a + b;

    net fib(n: u64) -> (r: u64) { Fib(r) ~ n }
}

fn plain(n: u64) -> u64 {
    if n < 2 { n } else { plain(n - 1) + plain(n - 2) }
}

pub fn by_iteration(n: u64) -> u64 {
    (0..n).fold((0, 1), |(this, next), _| (next, this + next)).0
}
