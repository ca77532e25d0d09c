//! Equations and rules that wait for values.

use inet::inet;

use crate::result;

inet! {
    system Waiting;

    // Gives `n` back after `n` steps.
    agent Slow(steps: u64, r: out u64) on u64;
    Slow(steps, r) >< 0 => r ~ steps;
    Slow(steps, r) >< n => Slow(steps + 1, r) ~ n - 1;

    net written_backwards(n: u64) -> (r: u64) { r ~ c + 1, Slow(0, c) ~ b * 2, Slow(0, b) ~ a + 1, Slow(0, a) ~ n }
    net many_readers(n: u64) -> (sum: u64, both: List<u64>, text: String) {
        sum ~ a + b, both ~ [a, b], text ~ format!("{} {}", b, a);
        Slow(0, a) ~ n, Slow(0, b) ~ 2 * n
    }

    agent Captured(name: String, r: out String) on u64;
    Captured(name, r) >< n => {
        let parts = Vec::from([name, n.to_string()]);
        let finish = move |late: u64| format!("{}-{late}", parts.join("-"));
        Slow(1, late) ~ n;
        r ~ finish(late)
    }
    net captured(name: String, n: u64) -> (r: String) { Captured(name, r) ~ n }

    agent Spell(r: out String) on List<char>;
    Spell(r) >< []       => r ~ String::new();
    Spell(r) >< [c | cs] => Spell(rest) ~ cs, r ~ rest + c.encode_utf8(&mut [0; 4]);
    net backwards(text: List<char>) -> (r: String) { Spell(r) ~ text }

    agent Clamp(low: in u64, high: in u64, r: out u64) on u64;
    Clamp(low, _, r)  >< n if n < low => r ~ low;
    Clamp(_, high, r) >< n            => { let n = n.min(high); r ~ n }
    net clamp(n: u64, low: u64, high: u64) -> (r: u64) { Clamp(a, b, r) ~ n, Slow(0, a) ~ low, Slow(0, b) ~ high }

    // Only the equation that reads `back` waits, so the rule can feed it.
    agent Loop(back: in u64, early: out u64, late: out u64) on u64;
    Loop(back, early, late) >< n => early ~ n + 1, late ~ back * 10;
    net feedback(n: u64) -> (r: u64) { Loop(w, Slow(0, w), r) ~ n }

    // Replaces each item by the least, in one pass: the answer flows back into the list that gave it.
    agent Least(so_far: u32, all: in u32, least: out u32, r: out List<u32>) on List<u32>;
    Least(so_far, _, least, r)   >< []       => least ~ so_far, r ~ [];
    Least(so_far, all, least, r) >< [x | xs] => Dup(here, later) ~ all, r ~ [here | t], Least(so_far.min(x), later, least, t) ~ xs;
    net all_least(xs: List<u32>) -> (r: List<u32>) { Least(u32::MAX, w, w, r) ~ xs }

    // A list that is defined by itself: each item is the sum of the two before.
    agent Sums(left: u32, ys: List<u64>, r: out List<u64>) on List<u64>;
    Sums(_, _, r)        >< []       => r ~ [];
    Sums(left, ys, r)    >< [x | xs] => if left == 0 { Erase ~ xs, Erase ~ ys, r ~ [] } else { Next(left - 1, x, xs, r) ~ ys }
    agent Next(left: u32, x: u64, xs: List<u64>, r: out List<u64>) on List<u64>;
    Next(_, _, _, r)     >< []       => r ~ [];
    Next(left, x, xs, r) >< [y | ys] => r ~ [x.wrapping_add(y) | t], Sums(left, ys, t) ~ xs;
    net fibonacci(more: u32) -> (r: List<u64>) { Dup(r, Dup(a, b)) ~ [1 | t], Sums(more, b, t) ~ [0 | a] }

    agent Binomial(k: u64, r: out u64) on u64;
    Binomial(k, r) >< n if k == 0 || k == n => r ~ 1;
    Binomial(k, r) >< n                     => Binomial(k - 1, a) ~ n - 1, Binomial(k, b) ~ n - 1, r ~ a + b;
    net binomial(n: u64, k: u64) -> (r: u64) { Binomial(k, r) ~ n }
}

/// Long enough for a run to be suspended and handed over on the way.
const LONG: u64 = 100_000;

#[test]
fn equations_take_effect_in_the_order_of_their_values() {
    assert_eq!(result(|| written_backwards(LONG)), 2 * LONG + 3);
}

#[test]
fn many_equations_read_the_same_values() {
    assert_eq!(result(|| many_readers(LONG)), (3 * LONG, vec![LONG, 2 * LONG], "200000 100000".into()));
}

#[test]
fn a_waiting_equation_keeps_locals_of_any_type() {
    assert_eq!(result(|| captured("id".into(), LONG)), "id-100000-100001");
}

#[test]
fn the_one_reader_of_a_value_may_move_it() {
    let text = "évian ".repeat(10_000);
    assert!(result(|| backwards(text.chars())) == String::from_iter(text.chars().rev()));
}

#[test]
fn a_guard_or_let_on_an_input_makes_the_rule_wait() {
    assert_eq!(
        [5, LONG + 1, 3 * LONG].map(|n| result(|| clamp(n, LONG, 2 * LONG))),
        [LONG, LONG + 1, 2 * LONG]
    );
}

#[test]
fn an_equation_waits_alone() {
    assert_eq!(result(|| feedback(4)), 50);
}

#[test]
fn a_result_can_flow_back_into_its_own_computation() {
    assert_eq!(result(|| all_least([5, 3, 8])), [3, 3, 3]);
    assert!(result(|| all_least((7..30_007).rev())) == [7; 30_000]);
}

#[test]
fn a_list_can_be_defined_by_itself() {
    assert_eq!(result(|| fibonacci(6)), [1, 1, 2, 3, 5, 8, 13]);
    let expected = std::iter::successors(Some((1u64, 1u64)), |&(a, b)| Some((b, a.wrapping_add(b))));
    assert!(result(|| fibonacci(30_000)).into_iter().eq(expected.map(|pair| pair.0).take(30_001)));
}

#[test]
fn a_tree_of_sums_gives_one_answer_on_any_threads() {
    assert_eq!(result(|| binomial(21, 10)), 352_716);
}
