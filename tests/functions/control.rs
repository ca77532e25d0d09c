//! Branches, statements and ways out.

use crate::{counted, result};
use inet::Error;

inet::inet! {
    system Control;

    fn forever(n: u64) -> u64 { forever(n) }
    fn same<T>(x: T) -> T { x }
    fn count(n: u64) -> u64 { if n == 0 { 0 } else { 1 + count(n - 1) } }

    pub fn skips(n: u64) -> u64 {
        let first = if n > 0 { same(n) } else { forever(n) };
        let second = match same([n]) { [] => forever(n), _ => 1 };
        first + second + u64::from(n > 0 || forever(n) > 0) + if n == 0 { forever(n) } else { 10 }
    }

    pub fn shared_work(n: u64) -> u64 { let once = count(n); once + same(once) + same(once) }
    pub fn single_work(n: u64) -> u64 { count(n) }

    pub fn early(n: u64, l: List<u64>) -> u64 {
        if n == 0 {
            return 100;
        }
        let [first | rest] = l else { return 200 };
        if let [second | _] = rest && second > same(first) {
            return second;
        }
        first
    }

    pub fn shadows(x: u64) -> List<u64> {
        let y = same(x) + x;
        let x = x * 10;
        let z = { let x = same(x + 1); x + y };
        [x, y, z]
    }

    pub fn collects(n: u64, mut text: String) -> (String, List<u64>) {
        let mut total = 0;
        let before = same(total);
        for step in 1..=n {
            total += step;
        }
        total += count(n);
        if same(n) > 2 {
            text.push_str(&same(total).to_string());
        }
        text.push('!');
        (text, [before, total])
    }

    pub fn parses(texts: List<&'static str>) -> List<u8> {
        match texts { [] => [], [text | rest] => [text.parse()? | parses(rest)] }
    }

    pub fn head(l: List<List<u8>>) -> List<u8> {
        match l { [first | _] => first, [] => Err("the list is empty")? }
    }

    pub fn fails_late(l: List<u8>) -> List<u8> {
        let size = count(3);
        let rest: List<u8> = panic!("after {size}");
        [1 | rest]
    }

    pub fn checks(n: u64) {
        assert!(count(n) < 5, "{n} is too many");
    }
}

#[test]
fn a_branch_that_is_not_taken_is_never_built() {
    assert_eq!(result(|| skips(5).max_interactions(100)), 17);
}

#[test]
fn a_let_is_worked_out_once() {
    let ((thrice, shared), (_, single)) = (counted(|| shared_work(500)), counted(|| single_work(500)));
    assert_eq!(thrice, 1_500);
    assert!(shared < single + 10, "{shared} interactions against {single}");
}

#[test]
fn a_function_returns_early() {
    let results = [(0, vec![1]), (1, vec![]), (1, vec![3, 4]), (1, vec![3, 2]), (1, vec![3])];
    assert_eq!(results.map(|(n, l)| result(|| early(n, l.clone()))), [100, 200, 4, 3, 3]);
}

#[test]
fn code_that_waits_sees_the_variables_of_its_place() {
    assert_eq!(result(|| shadows(2)), [20, 4, 25]);
}

#[test]
fn assignments_keep_their_order() {
    assert_eq!(result(|| collects(3, "=".into())), ("=9!".to_owned(), vec![0, 9]));
    assert_eq!(result(|| collects(1, "=".into())), ("=!".to_owned(), vec![0, 2]));
}

#[test]
fn a_question_mark_ends_the_run() {
    assert_eq!(result(|| parses(["1", "2"])), [1, 2]);
    assert!(matches!(parses(["1", "x"]).run(), Err(Error::Rule { .. })));
    assert_eq!(result(|| head([vec![1], vec![2]])), [1]);
    assert!(matches!(head([]).run(), Err(Error::Rule { .. })));
}

#[test]
#[should_panic(expected = "7 is too many")]
fn a_statement_waits_for_the_calls_in_it() {
    result(|| checks(2));
    _ = checks(7).run();
}

#[test]
#[should_panic(expected = "after 3")]
fn a_panic_stands_for_any_type() {
    _ = fails_late([1]).run();
}
