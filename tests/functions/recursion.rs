//! Recursion: plain, mutual, local, deep and endless.

use crate::result;

inet::inet! {
    system Recursion;

    #[derive(Debug, PartialEq)]
    data Nat { Z, S(Nat) }

    // The two examples of "Recursive Functions with Pattern Matching in Interaction Nets".
    pub fn null(l: List<u8>) -> bool { match l { [] => true, [_ | _] => false } }
    pub fn length(l: List<u8>) -> Nat { match l { [] => Z, [_ | t] => S(length(t)) } }

    pub fn even(n: u64) -> bool { n == 0 || odd(n - 1) }
    fn odd(n: u64) -> bool { n != 0 && even(n - 1) }

    pub fn ackermann(m: u64, n: u64) -> u64 {
        match (m, n) {
            (0, n) => n + 1,
            (m, 0) => ackermann(m - 1, 1),
            (m, n) => ackermann(m - 1, ackermann(m, n - 1)),
        }
    }

    pub fn zigzag(l: List<i32>) -> i32 {
        fn add(l: List<i32>) -> i32 { match l { [] => 0, [x | t] => x + subtract(t) } }
        fn subtract(l: List<i32>) -> i32 { match l { [] => 0, [x | t] => add(t) - x } }
        add(l)
    }
    fn add() -> i32 { 1_000 }
    pub fn outer_add() -> i32 { add() }

    pub fn sum_to(n: u64) -> u64 { if n == 0 { 0 } else { n + sum_to(n - 1) } }

    pub fn from(n: u64) -> List<u64> { [n | from(n + 1)] }

    pub fn sort(l: List<i64>) -> List<i64> {
        match l {
            [] => [],
            [x | xs] => {
                let (low, high) = part(x, xs);
                append(sort(low), [x | sort(high)])
            }
        }
    }
    fn part<T: PartialOrd>(pivot: T, l: List<T>) -> (List<T>, List<T>) {
        match l {
            [] => ([], []),
            [y | ys] => {
                let is_low = y < pivot;
                let (low, high) = part(pivot, ys);
                if is_low { ([y | low], high) } else { (low, [y | high]) }
            }
        }
    }
    fn append<T>(front: List<T>, back: List<T>) -> List<T> {
        match front { [] => back, [x | t] => [x | append(t, back)] }
    }
}

#[test]
fn null_and_length() {
    assert!(result(|| null([])));
    assert!(!result(|| null([1, 2])));
    assert_eq!(result(|| length([])), Nat::Z);
    assert_eq!(result(|| length([5, 6])), Nat::S(Nat::S(Nat::Z.into()).into()));
}

#[test]
fn functions_call_each_other() {
    assert!(result(|| even(10_000)));
    assert!(!result(|| even(7)));
    assert_eq!(result(|| ackermann(2, 3)), 9);
}

#[test]
fn local_functions_call_each_other_and_hide_outer_ones() {
    assert_eq!(result(|| zigzag([10, 3, 5, 1])), 11);
    assert_eq!(result(outer_add), 1_000);
}

#[test]
fn a_recursion_ten_million_deep() {
    assert_eq!(sum_to(10_000_000).run().unwrap(), 50_000_005_000_000);
}

#[test]
fn an_endless_list_streams() {
    let items: Vec<_> = from(5).stream().take(3).map(Result::unwrap).collect();
    assert_eq!(items, [5, 6, 7]);
}

#[test]
fn quicksort_sorts() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut items: Vec<_> = (0..5_000).map(|_| rng.i64(-999..999)).collect();
    let sorted = result(|| sort(items.clone()));
    items.sort_unstable();
    assert_eq!(sorted, items);
}
