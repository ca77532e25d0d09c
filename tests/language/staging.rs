//! Bodies that go on after a wait: each part sees the values that it was written beside.

use inet::inet;

use crate::{counted, result};

inet! {
    system Staging;

    agent Inc(r: out u32) on u32;
    Inc(r) >< n => r ~ n + 1;

    agent Name(r: out String) on char;
    Name(r) >< c => r ~ c.to_string();

    net hidden(n: u32) -> (r: List<u32>) {
        Inc(a) ~ n;
        r ~ [a + n | t];
        let n = n * 100;
        t ~ [n | u];
        let (a, n) = (7, n + 1);
        u ~ [a, n]
    }

    net changed(n: u32) -> (before: u32, after: u32) {
        let mut total = n;
        Inc(a) ~ n;
        before ~ a + total;
        total += 100;
        after ~ total
    }

    net stepwise(n: u32) -> (early: u32, r: List<u32>) {
        Inc(a) ~ n;
        early ~ a * 10;
        let doubled = a * 2;
        Inc(b) ~ doubled;
        if b > 5 { r ~ [a, b] } else { Inc(c) ~ b; r ~ [c] }
    }

    net answered_later(n: u32) -> (r: u32) {
        r ~ late + 1;
        Inc(a) ~ n;
        match a { 1 => late ~ 10, other => late ~ other }
    }

    net triangle(tag: String) -> (ab: String, bc: String, ca: String) {
        Name(a) ~ 'a', Name(b) ~ 'b', Name(c) ~ 'c';
        ab ~ format!("{tag}{a}{b}"), bc ~ format!("{tag}{b}{c}"), ca ~ format!("{tag}{c}{a}")
    }

    // Each rule waits only for the ports that it, or a rule before it, tests.
    agent Choose(a: in u32, b: in u32, r: out u32) on bool;
    Choose(_, _, r) >< true           => r ~ 1;
    Choose(0, _, r) >< false          => r ~ 2;
    Choose(a, b, r) >< false if a < b => r ~ 3;
    Choose(a, _, r) >< false          => r ~ a;
    net fed_by_itself() -> (r: u32) { Choose(w, w, Dup(w, r)) ~ true }
    net half_fed_by_itself() -> (r: u32) { Choose(0, w, Dup(w, r)) ~ false }
    net choose(a: u32, b: u32) -> (r: u32) { Choose(a, b, r) ~ false }

    data Open { Hole(List<u32>, out List<u32>) }
    net erase_open() -> (r: List<u32>) { Erase ~ Hole([1], end), r ~ [2 | end] }
}

#[test]
fn a_later_let_does_not_reach_an_equation_that_waits() {
    assert_eq!(result(|| hidden(2)), [5, 200, 7, 201]);
}

#[test]
fn a_later_assignment_does_not_reach_an_equation_that_waits() {
    assert_eq!(result(|| changed(2)), (5, 102));
}

#[test]
fn a_statement_may_wait_for_an_equation_before_it() {
    assert_eq!(result(|| stepwise(2)), (30, vec![3, 7]));
    assert_eq!(result(|| stepwise(0)), (10, vec![4]));
    assert_eq!([0, 4].map(|n| result(|| answered_later(n))), [11, 6]);
}

#[test]
fn a_value_counts_once_however_many_equations_read_it() {
    let strings = ["-ab", "-bc", "-ca"].map(String::from).into();
    assert_eq!(counted(|| triangle("-".into())), (strings, 6));
}

#[test]
fn rules_of_one_shape_wait_no_sooner_than_they_must() {
    assert_eq!([result(fed_by_itself), result(half_fed_by_itself)], [1, 2]);
    assert_eq!([(4, 5), (5, 4)].map(|(a, b)| result(|| choose(a, b))), [3, 5]);
}

#[test]
fn erasing_an_open_list_closes_its_hole() {
    assert_eq!(result(erase_open), [2]);
}
