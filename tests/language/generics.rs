//! Generic `data` and agents.

use std::fmt::Display;
use std::ops::Add;

use inet::inet;

use crate::{counted, result};

inet! {
    system Generics;

    #[derive(Debug, Clone, PartialEq)]
    data Either<L, R> { Left(L), Right(R) }

    #[derive(Debug, Clone, PartialEq)]
    data Peano { Z, S(Peano) }

    agent Reverse<T>(done: List<T>, r: out List<T>) on List<T>;
    Reverse(done, r) >< []       => r ~ done;
    Reverse(done, r) >< [x | xs] => Reverse([x | done], r) ~ xs;

    agent Split<L, R>(ls: out List<L>, rs: out List<R>) on List<Either<L, R>>;
    Split(ls, rs) >< []                => ls ~ [], rs ~ [];
    Split(ls, rs) >< [Left(x) | rest]  => ls ~ [x | t], Split(t, rs) ~ rest;
    Split(ls, rs) >< [Right(x) | rest] => rs ~ [x | t], Split(ls, t) ~ rest;

    agent Repeat<T>(x: T, r: out List<T>) on u32;
    Repeat(_, r) >< 0 => r ~ [];
    Repeat(x, r) >< n => Dup(a, b) ~ x, r ~ [a | t], Repeat(b, t) ~ n - 1;

    agent Total<T: Add<Output = T> + Default>(r: out T) on List<T>;
    Total(r) >< []       => r ~ T::default();
    Total(r) >< [x | xs] => Total(rest) ~ xs, r ~ x + rest;

    agent Show<T: Display>(r: out List<String>) on List<T>;
    Show(r) >< []       => r ~ [];
    Show(r) >< [x | xs] => r ~ [x.to_string() | t], Show(t) ~ xs;

    net reverse_values(xs: List<String>) -> (r: List<String>) { Reverse([], r) ~ xs }
    net reverse_nets(xs: List<List<u8>>) -> (r: List<List<u8>>) { Reverse([], r) ~ xs }
    net split(xs: List<Either<char, Peano>>) -> (ls: List<char>, rs: List<Peano>) { Split(ls, Reverse([], rs)) ~ xs }
    net grid(x: String) -> (r: List<List<String>>) { Repeat(x, row) ~ 2, Repeat(row, r) ~ 3 }
    net totals(a: List<u8>, b: List<f64>) -> (x: u8, y: f64) { Total(x) ~ a, Total(y) ~ b }
    net show(a: List<bool>) -> (r: List<String>) { Reverse([], Show(Show(r))) ~ a }
}

#[test]
fn a_parameter_stands_for_values_and_net_types_alike() {
    assert_eq!(counted(|| reverse_values(["a", "b"].map(String::from))), (vec!["b".into(), "a".into()], 3));
    assert_eq!(counted(|| reverse_nets([vec![1, 2], vec![]])), (vec![vec![], vec![1, 2]], 3));
}

#[test]
fn generic_data_is_one_generic_enum() {
    let one = Peano::S(Peano::Z.into());
    let items = [Either::Right(Peano::Z), Either::Left('x'), Either::Right(one.clone())];
    assert_eq!(result(|| split(items.clone())), (vec!['x'], vec![one, Peano::Z]));
}

#[test]
fn one_net_can_use_an_agent_at_several_types() {
    assert_eq!(result(|| grid("#".into())), [["#"; 2]; 3]);
}

#[test]
fn a_bound_gives_rules_its_methods() {
    assert_eq!(result(|| totals([1, 2], [0.5, 0.25])), (3, 0.75));
    assert_eq!(result(|| show([true, false])), ["false", "true"]);
}
