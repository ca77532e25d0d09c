//! Functions, closures and the standard library.

use crate::compare::{Counts, compare_lists_on_random_inputs, compare_on_random_inputs};
use crate::values::{Live, Token, mix, tokens};

tokens!();

inet::inet! {
    system Functions;
    use inet::library::lists;

    fn join<T>(xs: List<T>, ys: List<T>) -> List<T> { match xs { [] => ys, [x | rest] => [x | join(rest, ys)] } }

    pub fn quicksort(xs: List<Token>) -> List<Token> {
        match xs {
            [] => [],
            [pivot | rest] => {
                let lower = quicksort(filter(|x| x < pivot, rest));
                join(lower, [pivot | quicksort(filter(|x| x >= pivot, rest))])
            }
        }
    }

    fn compose<A, B, C>(f: Fn(A) -> B, g: Fn(B) -> C) -> Fn(A) -> C { |x| g(f(x)) }

    pub fn digests(salt: u64, rows: List<List<String>>) -> List<Token> {
        map(compose(|row: List<String>| fold(|sum: u64, word: String| mix(sum, &word), salt, row), |n: u64| token(n)), rows)
    }

    pub fn deal(xs: List<i128>) -> (List<i128>, List<i128>) {
        match xs {
            [x, y | rest] => { let (left, right) = deal(rest); ([x | left], [y | right]) }
            short => (short, []),
        }
    }

    net zipped(xs: List<Token>, ys: List<List<u8>>, n: u8) -> (r: List<(Token, List<u8>)>) {
        Reverse(Zip(ys, Take(n.into(), r))) ~ xs
    }
    net merged(xs: List<u8>, ys: List<u8>) -> (r: List<u8>, length: u64) {
        Merge(ys, Dup(r, Length(length))) ~ xs
    }
}

#[test]
fn functions_and_library_agents_agree() {
    compare_lists_on_random_inputs("quicksort", &LIVE, Counts::Equal, |source| {
        quicksort(source.random::<Vec<_>>())
    });
    compare_lists_on_random_inputs("digests", &LIVE, Counts::Equal, |source| {
        digests(source.random(), source.random::<Vec<_>>())
    });
    compare_on_random_inputs("deal", &LIVE, Counts::Equal, |source| deal(source.random::<Vec<_>>()));
    compare_lists_on_random_inputs("zipped", &LIVE, Counts::Equal, |source| {
        zipped(source.random::<Vec<_>>(), source.random::<Vec<_>>(), source.random())
    });
    compare_on_random_inputs("merged", &LIVE, Counts::Equal, |source| {
        merged(source.random::<Vec<_>>(), source.random::<Vec<_>>())
    });
}
