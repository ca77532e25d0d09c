//! Nested patterns, `match` on ports, and names that stand for any agent.

use inet::{Error, inet};

use crate::result;

inet! {
    system Patterns;

    #[derive(Debug, Clone, PartialEq)]
    data Tree { Leaf(u8), Fork(Tree, Tree), Stump }

    agent Zip(ys: List<char>, r: out List<(u8, char)>) on List<u8>;
    Zip(_, r)        >< []       => r ~ [];
    Zip([], r)       >< [_ | _]  => r ~ [];
    Zip([y | ys], r) >< [x | xs] => r ~ [(x, y) | t], Zip(ys, t) ~ xs;
    net zip(xs: List<u8>, ys: List<char>) -> (r: List<(u8, char)>) { Zip(ys, r) ~ xs }

    agent Dedup(r: out List<String>) on List<String>;
    Dedup(r) >< []                      => r ~ [];
    Dedup(r) >< [x]                     => r ~ [x];
    Dedup(r) >< [x, y | rest] if x == y => Dedup(r) ~ [y | rest];
    Dedup(r) >< [x, y | rest]           => r ~ [x | t], Dedup(t) ~ [y | rest];
    net dedup(xs: List<String>) -> (r: List<String>) { Dedup(r) ~ xs }

    agent Triples(r: out List<u32>) on List<u32>;
    Triples(r) >< []               => r ~ [];
    Triples(r) >< [a]              => r ~ [a];
    Triples(r) >< [a, b]           => r ~ [a + b];
    Triples(r) >< [a, b, c | rest] => r ~ [a + b + c | t], Triples(t) ~ rest;
    net triples(xs: List<u32>) -> (r: List<u32>) { Triples(r) ~ xs }

    // Rotates until the tree leans right.
    agent Leaves(r: out List<u8>) on Tree;
    Leaves(r) >< Stump               => r ~ [];
    Leaves(r) >< Leaf(n)             => r ~ [n];
    Leaves(r) >< Fork(Stump, c)      => Leaves(r) ~ c;
    Leaves(r) >< Fork(Leaf(0), c)    => Leaves(r) ~ c;
    Leaves(r) >< Fork(Leaf(n), c)    => r ~ [n | t], Leaves(t) ~ c;
    Leaves(r) >< Fork(Fork(a, b), c) => Leaves(r) ~ Fork(a, Fork(b, c));
    net leaves(tree: Tree) -> (r: List<u8>) { Leaves(r) ~ tree }

    agent Flatten(r: out List<u8>) on List<List<u8>>;
    Flatten(r) >< []                => r ~ [];
    Flatten(r) >< [[] | rest]       => Flatten(r) ~ rest;
    Flatten(r) >< [[x | xs] | rest] => r ~ [x | t], Flatten(t) ~ [xs | rest];
    net flatten(xs: List<List<u8>>) -> (r: List<u8>) { Flatten(r) ~ xs }

    agent Graft(other: Tree, r: out Tree) on Tree;
    Graft(other, r) >< Stump => r ~ other;
    Graft(other, r) >< tree  => match other {
        Stump            => r ~ tree,
        Leaf(n) if n > 9 => r ~ Fork(Leaf(n), tree),
        Leaf(n)          => r ~ Fork(tree, Leaf(n)),
        fork             => r ~ Fork(tree, fork),
    }
    net graft(tree: Tree, other: Tree) -> (r: Tree) { Graft(other, r) ~ tree }

    // The second input is only looked at when the first asks for it, and the third decides which comes first.
    data Bit { O, I }
    agent Choose(a: Bit, b: Bit, r: out u8) on Bit;
    Choose(O, _, r) >< O => r ~ 0;
    Choose(I, O, r) >< O => r ~ 1;
    Choose(I, I, r) >< O => r ~ 2;
    Choose(_, O, r) >< I => r ~ 3;
    Choose(O, I, r) >< I => r ~ 4;
    Choose(I, I, r) >< I => r ~ 5;
    net choose(first: Bit, a: Bit, b: Bit) -> (r: u8) { Choose(a, b, r) ~ first }

    agent Echo(r: out u8, bit: out Bit) on u8;
    Echo(r, bit) >< n => r ~ n, bit ~ I;
    net choose_with_feedback() -> (r: u8) { Choose(late, O, Echo(r, late)) ~ I }

    #[partial]
    agent Second(r: out u8) on List<u8>;
    Second(r) >< [_, x | _] => r ~ x;
    net second(xs: List<u8>) -> (r: u8) { Second(r) ~ xs }
}

fn fork(left: Tree, right: Tree) -> Tree {
    Tree::Fork(left.into(), right.into())
}

#[test]
fn both_sides_nest() {
    assert_eq!(result(|| zip([1, 2, 3], "ab".chars())), [(1, 'a'), (2, 'b')]);
    assert_eq!(result(|| zip([1], "ab".chars())), [(1, 'a')]);
}

#[test]
fn a_guard_reads_values_from_several_depths() {
    assert_eq!(result(|| dedup("a a b a c c".split(' ').map(String::from))), ["a", "b", "a", "c"]);
}

#[test]
fn patterns_go_several_cells_deep() {
    for length in [0, 1, 2, 3, 4, 50_000] {
        let items = Vec::from_iter(1..=length);
        assert_eq!(
            result(|| triples(items.clone())),
            Vec::from_iter(items.chunks(3).map(|c| c.iter().sum::<u32>()))
        );
    }
}

#[test]
fn patterns_nest_in_data_and_in_the_heads_of_lists() {
    let tree =
        fork(fork(fork(Tree::Leaf(1), Tree::Stump), fork(Tree::Leaf(0), Tree::Leaf(2))), Tree::Leaf(3));
    assert_eq!(result(|| leaves(tree.clone())), [1, 2, 3]);
    assert_eq!(result(|| flatten([vec![], vec![1, 2], vec![], vec![3]])), [1, 2, 3]);
}

#[test]
fn a_bare_name_takes_whatever_no_other_rule_names() {
    use Tree::{Leaf, Stump};
    let pair = || fork(Leaf(1), Leaf(2));
    assert_eq!(result(|| graft(Stump, pair())), pair());
    assert_eq!(result(|| graft(pair(), Stump)), pair());
    assert_eq!(result(|| graft(Leaf(1), Leaf(2))), pair());
    assert_eq!(result(|| graft(Leaf(1), Leaf(10))), fork(Leaf(10), Leaf(1)));
    assert_eq!(result(|| graft(Leaf(0), pair())), fork(Leaf(0), pair()));
}

#[test]
fn each_pair_has_its_own_order_of_ports() {
    let bit = |bits: u8, position: u8| if bits >> position & 1 == 0 { Bit::O } else { Bit::I };
    let chosen = (0..8).map(|bits| result(|| choose(bit(bits, 2), bit(bits, 1), bit(bits, 0))));
    assert_eq!(Vec::from_iter(chosen), [0, 0, 1, 2, 3, 4, 3, 5]);
}

#[test]
fn a_rule_does_not_wait_for_a_port_that_it_does_not_match() {
    assert_eq!(result(choose_with_feedback), 3);
}

#[test]
fn a_partial_agent_fails_at_each_depth_under_its_own_name() {
    assert_eq!(result(|| second([1, 2, 3])), 2);
    for short in [vec![], vec![1]] {
        let error = second(short).run().unwrap_err();
        assert!(matches!(error, Error::NoRule { .. }), "{error}");
        let message = error.to_string();
        assert!(message.contains("Second") && message.contains("[]"), "{message}");
    }
}
