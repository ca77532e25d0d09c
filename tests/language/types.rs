//! Values at full width, and net types on their way in and out.

use std::cell::Cell;
use std::collections::BTreeMap;

use inet::inet;

use crate::{counted, result};

#[derive(Debug, Clone, Copy, PartialEq)]
struct Nothing;

#[derive(Debug, Clone, Copy, PartialEq)]
#[repr(align(256))]
struct Aligned(u8);

#[derive(Debug, Clone, Copy, PartialEq)]
#[repr(C)]
struct Padded(u8, u32);

/// Sends values through each place that can hold one: a list, an attribute, a wire, a copy and a constructor.
macro_rules! survive {
    ($($name:ident: $type:ty = $values:expr;)*) => {$(
        #[test]
        fn $name() {
            type Value = $type;
            inet! {
                system Carry;

                data Crate { Holding(bool, Value) }

                agent Each(r: out List<Value>) on List<Value>;
                Each(r) >< []       => r ~ [];
                Each(r) >< [x | xs] => Hold(x, Dup(a, b), t) ~ xs, Unpack(c) ~ Holding(true, a), r ~ [b, c | t];

                // Waits for the next cell with the value in hand.
                agent Hold(x: Value, held: out Value, r: out List<Value>) on List<Value>;
                Hold(x, held, r) >< rest => held ~ x, Each(r) ~ rest;

                agent Unpack(r: out Value) on Crate;
                Unpack(r) >< Holding(_, x) => {
                    assert!((&raw const x).is_aligned());
                    r ~ x
                }

                net twice(xs: List<Value>) -> (r: List<Value>) { Each(r) ~ xs }
            }
            let values = || $values.into_iter().cycle().take(3_000);
            let expected: Vec<Value> = values().zip(values()).flat_map(<[Value; 2]>::from).collect();
            assert!(result(|| twice(values())) == expected);
        }
    )*};
}

survive! {
    unsigned_words: u64 = [0, 1, 1 << 47, 1 << 48, 1 << 62, 1 << 63, u64::MAX];
    signed_words: i64 = [0, -1, i64::MIN, i64::MAX, -(1 << 47), -(1 << 47) - 1];
    double_words: i128 = [0, -1, i128::MIN, i128::MAX];
    bytes: i8 = [0, -1, i8::MIN, i8::MAX];
    floats: f64 = [0.1, -0.0, f64::MIN_POSITIVE, f64::NEG_INFINITY, f64::MAX];
    strings: String = [String::new(), "nét".repeat(40)];
    boxes: Option<Box<u16>> = [None, Some(Box::new(9))];
    zero_sized: Nothing = [Nothing];
    over_aligned: Aligned = [Aligned(0), Aligned(255)];
    padded: (Padded, char) = [(Padded(1, u32::MAX), char::MAX)];
    large: [u64; 150] = [[u64::MAX; 150], std::array::from_fn(|i| i as u64)];
    not_sync: Cell<u32> = [Cell::new(3)];
}

inet! {
    system NetTypes;

    #[derive(Debug, Clone, PartialEq)]
    data Json { Null, Number(f64), Text(String), Array(List<Json>), Object(List<(String, Json)>), Both(Json, Json) }

    #[derive(Debug, Clone, PartialEq)]
    data Even { Zero, AfterOdd(Odd) }
    #[derive(Debug, Clone, PartialEq)]
    data Odd { AfterEven(Even) }

    net same_json(x: Json) -> (r: Json) { r ~ x }
    net same_even(x: Even) -> (r: Even) { r ~ x }
    net same_table(x: List<List<(u8, List<char>)>>) -> (r: List<List<(u8, List<char>)>>) { r ~ x }
    net written_out(n: u8) -> (r: (List<u8>, u8, Json)) { r ~ ([n, 2 | [3]], n + 1, Array([Null, Text("a".into())])) }

    agent Swap(r: out (u8, List<u8>)) on (List<u8>, u8);
    Swap(r) >< (xs, n) => r ~ (n, [n | xs]);
    net swap(pair: (List<u8>, u8)) -> (r: (u8, List<u8>)) { Swap(r) ~ pair }

    agent Tally(counts: BTreeMap<char, usize>, r: out BTreeMap<char, usize>) on List<char>;
    Tally(counts, r) >< []       => r ~ counts;
    Tally(counts, r) >< [c | cs] => {
        let mut counts = counts;
        *counts.entry(c).or_default() += 1;
        Tally(counts, r) ~ cs
    }
    net tally(text: List<char>) -> (r: BTreeMap<char, usize>) { Tally(BTreeMap::new(), r) ~ text }

    agent Call(x: u32, r: out u32) on List<Box<dyn FnOnce(u32) -> u32 + Send>>;
    Call(x, r) >< []       => r ~ x;
    Call(x, r) >< [f | fs] => Call(f(x), r) ~ fs;
    net call(fs: List<Box<dyn FnOnce(u32) -> u32 + Send>>) -> (r: u32) { Call(1, r) ~ fs }

    // A difference list: its front, and the hole at its end.
    data Open { Segment(List<u8>, out List<u8>) }
    agent Join(back: Open, r: out Open) on Open;
    Join(Segment(b, end), r) >< Segment(a, hole) => hole ~ b, r ~ Segment(a, end);
    agent Close(r: out List<u8>) on Open;
    Close(r) >< Segment(xs, hole) => hole ~ [], r ~ xs;
    net joined() -> (r: List<u8>) { Join(Segment([3 | y], y), Close(r)) ~ Segment([1, 2 | x], x) }
}

#[test]
fn data_goes_in_and_comes_out_unchanged_at_no_cost() {
    let text = || Json::Text("x".into());
    let json = Json::Object(
        vec![
            (
                "a".into(),
                Json::Array(vec![Json::Null, Json::Number(-1.5), Json::Array(vec![].into())].into()),
            ),
            ("b".into(), Json::Both(text().into(), text().into())),
        ]
        .into(),
    );
    assert_eq!(counted(|| same_json(json.clone())), (json.clone(), 0));
    let two = Even::AfterOdd(Odd::AfterEven(Even::Zero.into()).into());
    assert_eq!(counted(|| same_even(two.clone())), (two.clone(), 0));
    let table = vec![vec![(1, vec!['a', 'b']), (2, vec![])], vec![]];
    assert_eq!(counted(|| same_table(table.clone())), (table.clone(), 0));
}

#[test]
fn lists_and_tuples_are_written_as_in_rust() {
    let array = Json::Array(vec![Json::Null, Json::Text("a".into())].into());
    assert_eq!(result(|| written_out(1)), (vec![1, 2, 3], 2, array));
    assert_eq!(result(|| swap((vec![2], 1))), (1, vec![1, 2]));
}

#[test]
fn an_attribute_can_be_a_collection() {
    assert_eq!(result(|| tally("abba!".chars())), BTreeMap::from([('a', 2), ('b', 2), ('!', 1)]));
}

#[test]
fn a_value_needs_neither_clone_nor_debug() {
    let steps = || (1..4).map(|k| Box::new(move |x: u32| 10 * x + k) as Box<dyn FnOnce(u32) -> u32 + Send>);
    assert_eq!(result(|| call(steps())), 1123);
}

#[test]
fn difference_lists_join_without_walking() {
    assert_eq!(counted(joined), (vec![1, 2, 3], 3));
}
