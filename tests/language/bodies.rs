//! The Rust in a rule: guards, value patterns, statements, branches and the order of evaluation.

use std::sync::{Arc, Mutex};

use inet::inet;

use crate::result;

#[derive(Debug, Clone)]
enum Shape {
    Dot,
    Circle(u32),
    Rectangle { wide: u32, high: u32 },
}

const LUCKY: i32 = 7;

type Log = Arc<Mutex<Vec<u8>>>;

fn note(log: &Log, step: u8) -> u8 {
    log.lock().unwrap().push(step);
    step
}

inet! {
    system Bodies;

    agent Classify(r: out &'static str) on i32;
    Classify(r) >< 0 | 1           => r ~ "bit";
    Classify(r) >< self::LUCKY     => r ~ "lucky";
    Classify(r) >< n if n % 2 == 0 => r ~ "even";
    Classify(r) >< ..0             => r ~ "negative";
    Classify(r) >< n @ 2..=9       => r ~ if n > 4 { "high" } else { "low" };
    Classify(r) >< _               => r ~ "other";
    net classify(n: i32) -> (r: &'static str) { Classify(r) ~ n }

    agent Area(r: out u32) on Option<Shape>;
    Area(r) >< None | Some(Shape::Dot)               => r ~ 0;
    Area(r) >< Some(Shape::Circle(radius))           => r ~ 3 * radius.pow(2);
    Area(r) >< Some(Shape::Rectangle { wide, high }) => r ~ wide * high;
    net area(shape: Option<Shape>) -> (r: u32) { Area(r) ~ shape }

    // A guard that fails must leave its values for the next rule.
    agent Longest(best: String, r: out String) on List<String>;
    Longest(best, r) >< []                               => r ~ best;
    Longest(best, r) >< [w | ws] if w.len() > best.len() => Longest(w, r) ~ ws;
    Longest(best, r) >< [w | ws] if w == best            => Longest(best + &w, r) ~ ws;
    Longest(best, r) >< [_ | ws]                         => Longest(best, r) ~ ws;
    net longest(words: List<String>) -> (r: String) { Longest(String::new(), r) ~ words }

    agent Flags(r: out List<u8>) on List<u8>;
    Flags(r) >< []             => r ~ [];
    Flags(r) >< [(0 | 1) | xs] => Flags(r) ~ xs;
    Flags(r) >< [x | xs]       => r ~ [(x | 1), { x | 2 } | t], Flags(t) ~ xs;
    net flags(xs: List<u8>) -> (r: List<u8>) { Flags(r) ~ xs }

    agent Digits(r: out List<u8>, sum: out u32) on u32;
    Digits(r, sum) >< n => {
        fn digit(c: char) -> u8 { c as u8 - b'0' }
        let n = n.to_string();
        let mut total = 0;
        for c in n.chars() {
            total += u32::from(digit(c));
        }
        sum ~ total;
        let (first, last) = (n.chars().next(), n.chars().last());
        if n.len() == 1 {
            r ~ [first.map_or(0, digit)]
        } else if first == last {
            r ~ []
        } else {
            let [a, b] = [first, last].map(|c| c.map_or(0, digit));
            r ~ [a, b]
        }
    }
    net digits(n: u32) -> (ends: List<u8>, sum: u32) { Digits(ends, sum) ~ n }

    agent Collatz(steps: u32, r: out u32) on u64;
    Collatz(steps, r) >< n => match (n, n % 2) {
        (1, _)               => r ~ steps,
        (_, 0)               => Collatz(steps + 1, r) ~ n / 2,
        (odd, _) if odd < 99 => { let next = 3 * odd + 1; Collatz(steps + 1, r) ~ next }
        (odd, _)             => Collatz(steps + 2, r) ~ (3 * odd).div_ceil(2),
    }
    net collatz(n: u64) -> (r: u32) { Collatz(0, r) ~ n }

    agent Pass(r: out u8) on u8;
    Pass(r) >< n => r ~ n;
    agent Ordered(r: out List<u8>, s: out u8) on Log;
    Ordered(r, s) >< log => {
        r ~ [note(&log, 1), note(&log, 2) | t];
        note(&log, 3);
        Pass(s) ~ note(&log, 4);
        let five = note(&log, 5);
        t ~ [five, note(&log, 6)]
    }
    net ordered(log: Log) -> (r: List<u8>, s: u8) { Ordered(r, s) ~ log }

    agent Sink on u8;
    Sink >< _ => {}
    net sink() { Sink ~ 1, Sink() ~ 2 }

    net arrays(n: u8) -> (r: [u8; 2], v: Vec<u8>) { r ~ { [n, n + 1] }, v ~ vec![n; 3] }
}

#[test]
fn rules_of_one_shape_are_tried_in_order() {
    let cases =
        [(1, "bit"), (7, "lucky"), (-2, "even"), (-3, "negative"), (3, "low"), (9, "high"), (11, "other")];
    for (n, class) in cases {
        assert_eq!(result(|| classify(n)), class);
    }
}

#[test]
fn a_value_pattern_is_any_rust_pattern() {
    let shapes =
        [None, Some(Shape::Dot), Some(Shape::Circle(2)), Some(Shape::Rectangle { wide: 2, high: 5 })];
    assert_eq!(shapes.map(|shape| result(|| area(shape.clone()))), [0, 0, 12, 10]);
}

#[test]
fn a_failed_guard_moves_nothing() {
    assert_eq!(result(|| longest(["a", "bc", "d", "bc", "efg"].map(String::from))), "bcbc");
}

#[test]
fn only_a_top_level_bar_belongs_to_the_list() {
    assert_eq!(result(|| flags([0, 4, 1])), [5, 6]);
}

#[test]
fn statements_mix_with_equations_and_a_branch_ends_the_block() {
    assert_eq!(result(|| digits(7)), (vec![7], 7));
    assert_eq!(result(|| digits(121)), (vec![], 4));
    assert_eq!(result(|| digits(2048)), (vec![2, 8], 14));
}

#[test]
fn a_body_can_match_a_rust_expression() {
    assert_eq!(result(|| collatz(27)), 111);
}

#[test]
fn expressions_are_evaluated_in_the_order_written() {
    let log = Log::default();
    assert_eq!(ordered(log.clone()).run().unwrap(), (vec![1, 2, 5, 6], 4));
    assert_eq!(*log.lock().unwrap(), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_body_and_a_field_list_may_be_empty() {
    assert_eq!(crate::counted(sink), ((), 2));
}

#[test]
fn braces_make_a_rust_expression() {
    assert_eq!(result(|| arrays(1)), ([1, 2], vec![1, 1, 1]));
}
