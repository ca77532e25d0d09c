//! The systems of `examples/`.
#![allow(dead_code, reason = "an example has more than its rules")]

#[path = "../../../examples/church/rules.rs"]
mod church;
#[path = "../../../examples/combinators/rules.rs"]
mod combinators;
#[path = "../../../examples/primes/rules.rs"]
mod primes;
#[path = "../../../examples/progress/rules.rs"]
mod progress;
#[path = "../../../examples/queens/rules.rs"]
mod queens;
#[path = "../../../examples/simplify/rules.rs"]
mod simplify;
#[path = "../../../examples/sort/rules.rs"]
mod sort;
#[path = "../../../examples/turing/table.rs"]
mod table;
#[path = "../../../examples/turing/rules.rs"]
mod turing;
#[path = "../../../examples/unary/rules.rs"]
mod unary;
#[path = "../../../examples/vending/rules.rs"]
mod vending;

use crate::compare::{compare, succeeds};
use fastrand::Rng;
use simplify::Expr;
use std::fmt::Debug;
use unary::Nat;

fn numbers(length: usize) -> impl Iterator<Item = u32> {
    let mut rng = Rng::with_seed(length as u64);
    (0..length).map(move |_| rng.u32(..100))
}

#[test]
fn church() {
    for sizes in [[0, 1, 2], [2, 2, 2], [3, 2, 1]] {
        let [a, b, c] = sizes.map(church::numeral);
        succeeds(&format!("church {sizes:?}"), || church::church(a.clone(), b.clone(), c.clone()));
    }
}

#[test]
fn combinators() {
    for (base, power) in [(0, 1), (2, 0), (2, 3), (3, 3)] {
        let apply = || combinators::apply(combinators::numeral(power, 1), [combinators::numeral(base, 2)]);
        succeeds(&format!("{base} to the {power}"), apply);
        let numeral = apply().run().unwrap();
        succeeds(&format!("count {numeral}"), || combinators::count(numeral.clone()));
    }
}

#[test]
fn primes() {
    assert!(!compare("primes", primes::primes));
    let mut inspector = primes::primes().inspect().unwrap();
    (0..200).for_each(|_| drop(inspector.round().unwrap()));
    for threads in [1, 2, 8] {
        let stream = primes::primes().threads(threads).suspend_randomly(threads as u64).stream();
        let first: Vec<_> = stream.take(20).map(|prime| prime.unwrap().to_string()).collect();
        assert!(inspector.to_string().starts_with(&format!("r ~ [{}", first.join(", "))), "{first:?}");
    }
}

#[test]
fn progress() {
    (0..14).for_each(|n| succeeds(&format!("fib {n}"), || progress::fib(n)));
}

#[test]
fn queens() {
    (0..7).for_each(|size| succeeds(&format!("queens {size}"), || queens::queens(size)));
}

fn expression(rng: &mut Rng, depth: u64) -> Expr {
    let choice = rng.u8(if depth == 0 { 0..2 } else { 2..4 });
    let mut operand = || {
        let depth = rng.u64(depth / 2..depth);
        expression(rng, depth).into()
    };
    match choice {
        0 => Expr::Num(rng.i64(-1..4)),
        1 => Expr::Var(rng.char('x'..='z').into()),
        2 => Expr::Add(operand(), operand()),
        _ => Expr::Mul(operand(), operand()),
    }
}

#[test]
fn simplify() {
    for depth in 0..9 {
        let input = expression(&mut Rng::with_seed(depth), depth);
        succeeds(&format!("simplify {input:?}"), || simplify::simplify(input.clone()));
        succeeds(&format!("derive {input:?}"), || simplify::derive(input.clone(), "x".into()));
    }
}

#[test]
fn sort() {
    for length in [0, 1, 2, 3, 10, 200] {
        succeeds(&format!("{length} numbers"), || sort::sort_numbers(numbers(length)));
        succeeds(&format!("{length} lines"), || sort::sort_lines(numbers(length).map(|n| n.to_string())));
    }
}

#[test]
fn turing() {
    for table in ["1RB1LB_1LA1RZ", "1RB1LB_1LA0LC_1RZ1LD_1RD0RA"] {
        succeeds(table, || turing::turing(table.parse().unwrap()));
    }
}

impl PartialEq for Nat {
    fn eq(&self, other: &Self) -> bool {
        self.count() == other.count()
    }
}

impl Debug for Nat {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.count().fmt(f)
    }
}

#[test]
fn unary() {
    for (m, n) in [(0, 0), (1, 4), (2, 5), (3, 2)] {
        succeeds(&format!("add {m} {n}"), || unary::add(Nat::new(m), Nat::new(n)));
        succeeds(&format!("mul {m} {n}"), || unary::mul(Nat::new(m), Nat::new(n)));
        succeeds(&format!("ack {m} {n}"), || unary::ack(Nat::new(m), Nat::new(n)));
        succeeds(&format!("fib {}", m * n), || unary::fib(Nat::new(m * n)));
    }
}

#[test]
fn vending() {
    let action = |n: u32| if n < 20 { vending::Action::Cancel } else { vending::Action::Coin(n as u16 / 2) };
    for length in [0, 5, 300] {
        succeeds(&format!("{length} actions"), || vending::vend(numbers(length).map(action)));
    }
}
