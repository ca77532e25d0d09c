//! Fibonacci and Ackermann on unary numbers, where all the work is building, copying and matching.

use super::{Program, Source, ackermann, fib, run};

pub const ACKERMANN: Program = Program {
    name: "unary-ack",
    title: "unary Ackermann (3, {})",
    size: 10,
    small_size: 5,
    scaling: [10, 12],
    net: |n, threads| run(unary_ack(3, n), threads),
    plain: None,
    expected: ackermann::of_three,
    inpla: Some(Source::Unary("AckSZ-3_10")),
};

pub const FIBONACCI: Program = Program {
    name: "unary-fib",
    title: "unary Fibonacci {}",
    size: 31,
    small_size: 18,
    scaling: [31, 36],
    net: |n, threads| run(unary_fib(n), threads),
    plain: None,
    expected: fib::by_iteration,
    inpla: Some(Source::Unary("FibSZ_31")),
};

inet::inet! {
    system Unary;

    data Nat { Z, S(Nat) }

    agent Add(y: Nat, r: out Nat) on Nat;
    Add(y, r) >< Z    => r ~ y;
    Add(y, r) >< S(x) => r ~ S(w), Add(y, w) ~ x;

    agent Fib(r: out Nat) on Nat;
    Fib(r) >< Z    => r ~ Z;
    Fib(r) >< S(n) => FibOfNext(r) ~ n;

    agent FibOfNext(r: out Nat) on Nat;
    FibOfNext(r) >< Z    => r ~ S(Z);
    FibOfNext(r) >< S(n) => Dup(n1, n2) ~ n, FibOfNext(a) ~ n1, Fib(b) ~ n2, Add(b, r) ~ a;

    agent Ack(n: Nat, r: out Nat) on Nat;
    Ack(n, r) >< Z    => r ~ S(n);
    Ack(n, r) >< S(m) => AckOfNext(m, r) ~ n;

    agent AckOfNext(m: Nat, r: out Nat) on Nat;
    AckOfNext(m, r) >< Z    => Ack(S(Z), r) ~ m;
    AckOfNext(m, r) >< S(n) => Dup(m1, m2) ~ m, AckOfNext(m1, w) ~ n, Ack(w, r) ~ m2;

    agent Make(r: out Nat) on u64;
    Make(r) >< 0 => r ~ Z;
    Make(r) >< n => r ~ S(w), Make(w) ~ n - 1;

    agent Count(so_far: u64, r: out u64) on Nat;
    Count(so_far, r) >< Z    => r ~ so_far;
    Count(so_far, r) >< S(n) => Count(so_far + 1, r) ~ n;

    net unary_fib(n: u64) -> (r: u64) { Make(Fib(Count(0, r))) ~ n }
    net unary_ack(m: u64, n: u64) -> (r: u64) { Make(y) ~ n, Make(Ack(y, Count(0, r))) ~ m }
}
