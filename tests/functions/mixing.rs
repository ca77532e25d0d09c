//! Functions and rules call each other, also across libraries.

use crate::result;
use inet::Term;

inet::inet! {
    library trees;

    data Tree<T> { Leaf, Node(Tree<T>, T, Tree<T>) }

    fn insert<T: Ord>(x: T, tree: Tree<T>) -> Tree<T> {
        match tree {
            Leaf => Node(Leaf, x, Leaf),
            Node(low, y, high) if x < y => Node(insert(x, low), y, high),
            Node(low, y, high) => Node(low, y, insert(x, high)),
        }
    }
    pub fn items<T>(tree: Tree<T>, rest: List<T>) -> List<T> {
        match tree { Leaf => rest, Node(low, x, high) => items(low, [x | items(high, rest)]) }
    }
}

inet::inet! {
    system Mixing;
    use trees;
    use inet::library::lists;

    pub fn sorted(l: List<u8>) -> List<u8> { items(fold(|tree, x| insert(x, tree), Leaf, l), []) }

    agent Deal(a: out List<u8>, b: out List<u8>) on List<u8>;
    Deal(a, b) >< []       => a ~ [], b ~ [];
    Deal(a, b) >< [x | xs] => a ~ [x | t], Deal(b, t) ~ xs;

    agent DivMod(by: in u8, quotient: out u8, rest: out u8) on u8;
    DivMod(by, quotient, rest) >< n => quotient ~ n / by, rest ~ n % by;

    pub fn calls_agents(l: List<u8>) -> (List<u8>, (u8, u8)) {
        let (odd, even) = Deal(l);
        (Append(even, Take(odd, 1)), DivMod(Sum(l), Sum(even)))
    }

    fn size<T>(l: List<T>) -> u64 { match l { [] => 0, [_ | t] => 1 + size(t) } }
    fn measured(l: List<u8>) -> (u64, List<u8>) { (size(l), l) }
    fn adder(k: u8) -> Fn(u8) -> u8 { |x| x + k }

    agent Sizes(f: Fn(u8) -> u8, r: out List<(u64, List<u8>)>) on List<u8>;
    Sizes(_, r) >< []       => r ~ [];
    Sizes(f, r) >< [x | xs] => Dup(a, Dup(b, c)) ~ xs, r ~ [measured(map(f, a)), (size(b) * size(c) + 1, [x])];

    net calls_functions(l: List<u8>) -> (r: List<(u64, List<u8>)>) { Sizes(adder(10), r) ~ l }
    net named_alike(l: List<u8>) -> (size: u64) { size ~ size(l) }

    agent Nought;
    agent Next(x);
    pub fn plus_two(t: Term) -> Term { match t { Nought => Next(Next(Nought)), other => Next(Next(other)) } }
}

#[test]
fn a_library_has_functions() {
    assert_eq!(result(|| sorted([3, 1, 2])), [1, 2, 3]);
}

#[test]
fn a_function_calls_an_agent_without_its_outputs() {
    assert_eq!(result(|| calls_agents([1, 2, 3, 4])), (vec![2, 4, 1], (1, 4)));
}

#[test]
fn a_rule_calls_a_function_anywhere_in_a_term() {
    assert_eq!(result(|| calls_functions([1, 2, 3])), [(2, vec![12, 13]), (5, vec![1])]);
}

#[test]
fn a_wire_may_have_a_functions_name() {
    assert_eq!(result(|| named_alike([1, 2])), 2);
}

#[test]
fn untyped_agents_are_constructors_of_term() {
    let term = |text: &str| text.parse::<Term>().unwrap();
    assert_eq!(result(|| plus_two(term("Next(Nought)"))), term("Next(Next(Next(Nought)))"));
}
