//! The first arm that matches wins.

use crate::result;

#[derive(Clone, Debug, PartialEq)]
struct Point {
    x: i32,
    y: i32,
}

inet::inet! {
    system Patterns;

    #[derive(Clone, Debug, PartialEq)]
    data Expr { Num(i64), Var, Add(Expr, Expr), Mul(Expr, Expr) }
    data Labelled<T> { Label(String, T) }

    pub fn simplify(e: Expr) -> Expr {
        match e {
            Add(Num(0), e) | Add(e, Num(0)) | Mul(Num(1), e) => simplify(e),
            Mul(Num(0), _) => Expr::Num(0),
            Add(Num(a), Num(b)) if a.checked_add(b).is_some() => Num(a + b),
            Add(sum @ Add(..), e) => Add(e, sum),
            other => other,
        }
    }

    // No port is matched by every arm, so no set of rules could say this.
    pub fn gustave(a: List<u8>, b: List<u8>, c: List<u8>) -> u8 {
        match (a, b, c) {
            ([], [_], _) => 1,
            (_, [], [_]) => 2,
            ([_], _, []) => 3,
            _ => 4,
        }
    }

    pub fn flags(flag: bool, l: List<u8>) -> u8 {
        match (flag, l) { (true, _) => 1, (false, []) => 2, (false, [_ | _]) => 3 }
    }

    fn is_prime(n: u64) -> bool { (2..n).all(|d| !n.is_multiple_of(d)) }
    pub fn first_prime(l: List<Option<u64>>) -> Option<u64> {
        match l {
            [] => None,
            [Some(n @ 2..) | _] if is_prime(n) => Some(n),
            [_ | rest] => first_prime(rest),
        }
    }

    pub fn unlabel(l: List<u8>) -> (String, List<u8>) { open(Label("name".to_owned(), (1u8, l))) }
    fn open<T>(labelled: Labelled<(u8, T)>) -> (String, T) {
        let Label(name, (count, inner)) = labelled;
        (format!("{name}{count}"), inner)
    }

    fn swap<A, B>((a, b): (A, B)) -> (B, A) { (b, a) }
    pub fn swaps(n: u8, l: List<u8>) -> ((char, u8), (List<u8>, u8)) { (swap((n, 'x')), swap((n, l))) }

    fn counted(l: List<u8>) -> (u8, List<u8>) {
        match l { [] => (0, []), [x | t] => { let rest = counted(t); (rest.0 + 1, [x | rest.1]) } }
    }
    pub fn with_count(l: List<u8>) -> List<u8> { [counted(l).0 | swap(counted(l)).0] }

    pub fn on_axis(points: List<Point>) -> List<i32> {
        match points {
            [] => [],
            [Point { x, y: 0 } | rest] | [Point { x: 0, y: x } | rest] => [x | on_axis(rest)],
            [_ | rest] => on_axis(rest),
        }
    }

    pub fn words(text: String) -> List<usize> {
        match text.split_once(' ') {
            Some((word, rest)) => [word.len() | words(rest.to_owned())],
            None => [text.len()],
        }
    }
}

#[test]
fn arms_may_overlap() {
    use Expr::{Num, Var};
    let add = |a: Expr, b: Expr| Expr::Add(a.into(), b.into());
    let mul = |a: Expr, b: Expr| Expr::Mul(a.into(), b.into());
    let cases = [
        (add(Num(0), mul(Num(1), Var)), Var),
        (add(Var, Num(0)), Var),
        (mul(Num(0), add(Var, Var)), Num(0)),
        (add(Num(2), Num(3)), Num(5)),
        (add(Num(i64::MAX), Num(3)), add(Num(i64::MAX), Num(3))),
        (add(add(Var, Num(1)), Num(2)), add(Num(2), add(Var, Num(1)))),
        (mul(Num(2), Var), mul(Num(2), Var)),
    ];
    for (given, expected) in cases {
        assert_eq!(result(|| simplify(given.clone())), expected);
    }
}

#[test]
fn arms_need_not_be_sequential() {
    for code in 0..27 {
        let [a, b, c] = [1, 3, 9].map(|digit| vec![0; code / digit % 3]);
        let expected = match (a.len(), b.len(), c.len()) {
            (0, 1, _) => 1,
            (_, 0, 1) => 2,
            (1, _, 0) => 3,
            _ => 4,
        };
        assert_eq!(result(|| gustave(a.clone(), b.clone(), c.clone())), expected);
    }
}

#[test]
fn values_and_agents_cover_the_cases_together() {
    assert_eq!(
        [result(|| flags(true, [1])), result(|| flags(false, [])), result(|| flags(false, [1]))],
        [1, 2, 3]
    );
}

#[test]
fn a_guard_may_call_a_function() {
    assert_eq!(result(|| first_prime([None, Some(1), Some(9), Some(7), Some(5)])), Some(7));
    assert_eq!(result(|| first_prime([Some(4)])), None);
}

#[test]
fn parameters_and_lets_take_data_apart() {
    assert_eq!(result(|| unlabel([7])), ("name1".to_owned(), vec![7]));
    assert_eq!(result(|| swaps(1, [2])), (('x', 1), (vec![2], 1)));
}

#[test]
fn a_tuples_parts_are_selected_by_number() {
    assert_eq!(result(|| with_count([7, 8])), [2, 7, 8]);
}

#[test]
fn values_are_matched_by_any_rust_pattern() {
    let points = [(3, 0), (1, 1), (0, 4)].map(|(x, y)| Point { x, y });
    assert_eq!(result(|| on_axis(points.clone())), [3, 4]);
    assert_eq!(result(|| words("a net of agents".into())), [1, 3, 2, 6]);
}
