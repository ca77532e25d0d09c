//! Closures are made, copied, erased and applied.

use crate::result;

fn triple(n: u64) -> u64 {
    3 * n
}

inet::inet! {
    system Closures;
    use inet::library::lists;

    data Selfish { Wrap(Fn(Selfish, u64) -> u64) }

    #[derive(Debug, PartialEq)]
    data Boxed { Put(u64) }

    fn twice<A>(f: Fn(A) -> A) -> Fn(A) -> A { |x| f(f(x)) }
    fn compose<A, B, C>(f: impl Fn(A) -> B, g: impl Fn(B) -> C) -> impl Fn(A) -> C { move |x| g(f(x)) }
    fn double(n: u64) -> u64 { 2 * n }

    pub fn tower(n: u64) -> u64 { twice(twice)(twice(twice(|x| x + 1)))(n) }

    pub fn doubled(l: List<u8>) -> List<u8> { twice(|xs| Append(xs, xs))(l) }

    pub fn factorial(n: u64) -> u64 {
        let step = |me: Selfish, n: u64| -> u64 {
            let Wrap(f) = me;
            if n == 0 { 1 } else { n * f(me, n - 1) }
        };
        step(Wrap(step), n)
    }

    pub fn prefix_each(prefix: List<u8>, lists: List<List<u8>>) -> List<List<u8>> {
        map(|l| Append(prefix, l), lists)
    }

    pub fn greet(greeting: String, names: List<String>) -> List<String> {
        map(|name| format!("{greeting}, {name}"), names)
    }

    pub fn pipeline(ks: List<u64>, n: u64) -> u64 {
        let steps = map(|k| |x: u64| x * 10 + k, ks);
        fold(compose, |x| x, steps)(n)
    }

    pub fn by_name(l: List<u64>) -> List<Boxed> { map(Put, map(triple, map(double, l))) }

    pub fn odd_squares(l: List<u64>) -> u64 {
        fold(|total, x| total + x, 0, map(|x| x * x, filter(|x| x % 2 == 1, l)))
    }

    pub fn short_rows(rows: List<List<u8>>) -> List<List<u8>> { filter(|row| Length(row) < 2, rows) }

    pub fn lazy(l: List<u8>, is_forced: bool) -> u64 {
        let thunk = || Length(l);
        let endless = || forever(0);
        if is_forced { thunk() + thunk() } else { 0 }
    }
    fn forever(n: u64) -> u64 { forever(n) }

    pub fn split(n: u64) -> (List<u64>, u64) {
        let both = |(a, b): (u64, u64)| ([a], b);
        both((n, n + 1))
    }
}

#[test]
fn a_closure_is_applied_to_a_copy_of_itself() {
    assert_eq!(result(|| tower(0)), 16);
    assert_eq!(result(|| factorial(10)), 3_628_800);
}

#[test]
fn a_copied_closure_copies_its_argument() {
    assert_eq!(result(|| doubled([1, 2])), [1, 2, 1, 2, 1, 2, 1, 2]);
}

#[test]
fn what_a_closure_holds_is_copied_with_it() {
    assert_eq!(result(|| prefix_each([9], [vec![1], vec![]])), [vec![9, 1], vec![9]]);
    assert_eq!(result(|| greet("Hi".into(), ["a".into(), "b".into()])), ["Hi, a", "Hi, b"]);
}

#[test]
fn closures_are_data() {
    assert_eq!(result(|| pipeline([1, 2, 3], 7)), 7_123);
}

#[test]
fn the_name_of_a_function_or_constructor_is_a_closure() {
    assert_eq!(result(|| by_name([1, 2])), [Boxed::Put(6), Boxed::Put(12)]);
}

#[test]
fn the_library_maps_filters_and_folds() {
    assert_eq!(result(|| odd_squares(1..=5)), 35);
    assert_eq!(result(|| odd_squares([])), 0);
    assert_eq!(result(|| short_rows([vec![1, 2], vec![3], vec![]])), [vec![3], vec![]]);
}

#[test]
fn a_closure_that_is_not_applied_never_runs() {
    assert_eq!(result(|| lazy([1, 2, 3], true)), 6);
    assert_eq!(result(|| lazy([1, 2, 3], false)), 0);
}

#[test]
fn a_closure_takes_and_gives_tuples() {
    assert_eq!(result(|| split(4)), (vec![4], 5));
}
