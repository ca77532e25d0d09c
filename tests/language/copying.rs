//! `Dup` and `Erase`: built in, replaced by the user, and on `#[shared]` data.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use inet::inet;

use crate::{counted, result};

inet! {
    system Copying;

    #[derive(Debug, Clone, PartialEq)]
    data Rose { Rose(String, List<Rose>) }
    net thrice(x: Rose) -> (a: Rose, b: Rose, c: Rose) { Dup(a, Dup(b, c)) ~ x }
    net pair(x: (String, List<u8>)) -> (a: (String, List<u8>), b: (String, List<u8>)) { Dup(a, b) ~ x }
    net value(x: String) -> (a: String, b: String) { Dup(a, b) ~ x }

    // Copying splits a purse, and erasing pays it in.
    #[derive(Debug)]
    data Purse { Coins(u32, Arc<AtomicU32>), Lint }
    Dup(a, b) >< Coins(n, bank) => a ~ Coins(n / 2, bank.clone()), b ~ Coins(n - n / 2, bank);
    Erase     >< Coins(n, bank) => { bank.fetch_add(n, Relaxed); }

    agent Peek(r: out List<u32>) on List<Purse>;
    Peek(r) >< []                   => r ~ [];
    Peek(r) >< [Lint | rest]        => Peek(r) ~ rest;
    Peek(r) >< [Coins(n, _) | rest] => r ~ [n | t], Peek(t) ~ rest;

    agent Lose on List<Purse>;
    Lose >< []      => {}
    Lose >< [_ | _] => {}

    net spend_half(purses: List<Purse>) -> (r: List<u32>) { Dup(Peek(r), Lose) ~ purses }
}

#[test]
fn everything_can_be_copied() {
    let leaf = |name: &str| Rose::Rose(name.into(), Vec::new().into());
    let rose =
        Rose::Rose("root".into(), vec![leaf("a"), Rose::Rose("b".into(), vec![leaf("c")].into())].into());
    assert_eq!(result(|| thrice(rose.clone())), (rose.clone(), rose.clone(), rose.clone()));
    let tuple = || ("x".to_string(), vec![1, 2]);
    assert_eq!(result(|| pair(tuple())), (tuple(), tuple()));
    assert_eq!(result(|| value("v".into())), ("v".into(), "v".into()));
}

#[test]
fn a_users_rule_replaces_the_built_in_one_also_inside_other_data() {
    let bank = Arc::new(AtomicU32::new(0));
    let purses = [Purse::Coins(5, bank.clone()), Purse::Lint, Purse::Coins(20, bank.clone())];
    assert_eq!(spend_half(purses).run().unwrap(), [2, 10]);
    assert_eq!(bank.load(Relaxed), 3 + 10);
}

inet! {
    system Sharing;

    #[shared]
    #[derive(Debug, Clone, PartialEq)]
    data Rope { Piece(Arc<str>), Knot(Rope, Rope) }

    agent Measure(r: out usize) on Rope;
    Measure(r) >< Piece(text) => r ~ text.len();
    Measure(r) >< Knot(a, b)  => Measure(x) ~ a, Measure(y) ~ b, r ~ x + y;

    agent Leftmost(r: out Arc<str>) on Rope;
    Leftmost(r) >< Piece(text) => r ~ text;
    Leftmost(r) >< Knot(a, _)  => Leftmost(r) ~ a;

    agent Mirror(r: out Rope) on Rope;
    Mirror(r) >< Knot(a, b) => r ~ Knot(y, x), Mirror(x) ~ a, Mirror(y) ~ b;
    Mirror(r) >< piece      => r ~ piece;

    agent Double(rope: Rope, r: out Rope) on u32;
    Double(rope, r) >< 0 => r ~ rope;
    Double(rope, r) >< n => Dup(a, b) ~ rope, Double(Knot(a, b), r) ~ n - 1;

    net copy_rope(rope: Rope) -> (a: Rope, b: Rope) { Dup(a, b) ~ rope }
    net mirror_a_copy(rope: Rope) -> (same: Rope, mirrored: Rope) { Dup(same, Mirror(mirrored)) ~ rope }
    net copy_while_made(rope: Rope) -> (a: Rope, b: Rope) { Mirror(Dup(a, b)) ~ rope }
    net doubled_length(rope: Rope, times: u32) -> (r: usize) { Double(rope, Measure(r)) ~ times }
    net doubled_leftmost(rope: Rope, times: u32) -> (r: Arc<str>) { Double(rope, Leftmost(r)) ~ times }
}

fn rope(pieces: &[&str]) -> Rope {
    match pieces {
        [piece] => Rope::Piece((*piece).into()),
        _ => {
            let (left, right) = pieces.split_at(pieces.len() / 2);
            Rope::Knot(rope(left).into(), rope(right).into())
        }
    }
}

#[test]
fn a_finished_shared_value_is_copied_in_one_step() {
    let long = rope(&["x"; 1_000]);
    assert!(counted(|| copy_rope(long.clone())) == ((long.clone(), long.clone()), 1));
}

#[test]
fn taking_one_copy_apart_leaves_the_other_whole() {
    let (forwards, backwards) = (rope(&["a", "b", "c", "d"]), rope(&["d", "c", "b", "a"]));
    assert_eq!(mirror_a_copy(forwards.clone()).run().unwrap(), (forwards.clone(), backwards.clone()));
    assert_eq!(copy_while_made(forwards).run().unwrap(), (backwards.clone(), backwards));
}

#[test]
fn shared_data_is_read_by_many_threads_and_freed_by_the_last() {
    let text: Arc<str> = "abc".into();
    for threads in [1, 2, 8] {
        assert_eq!(doubled_length(Rope::Piece(text.clone()), 16).threads(threads).run().unwrap(), 3 << 16);
        assert_eq!(Arc::strong_count(&text), 1);
    }
}

#[test]
fn sharing_keeps_an_exponential_value_small() {
    let job = doubled_leftmost(rope(&["a", "b"]), 60).threads(1).max_interactions(10_000);
    assert_eq!(&*job.run().unwrap(), "a");
}
