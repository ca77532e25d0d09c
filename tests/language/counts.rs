//! The interaction count, worked out by hand from the rules.

use inet::inet;

use crate::counted;

inet! {
    system Counts;

    agent Length(so_far: u64, r: out u64) on List<u8>;
    Length(so_far, r) >< []       => r ~ so_far;
    Length(so_far, r) >< [_ | xs] => Length(so_far + 1, r) ~ xs;
    net length(xs: List<u8>) -> (r: u64) { Length(0, r) ~ xs }

    agent Pairs(r: out List<u8>) on List<u8>;
    Pairs(r) >< []            => r ~ [];
    Pairs(r) >< [_]           => r ~ [];
    Pairs(r) >< [x, _ | rest] => r ~ [x | t], Pairs(t) ~ rest;
    net pairs(xs: List<u8>) -> (r: List<u8>) { Pairs(r) ~ xs }

    agent Leaves(r: out u64) on u32;
    Leaves(r) >< 0     => r ~ 1;
    Leaves(r) >< depth => Leaves(a) ~ depth - 1, Leaves(b) ~ depth - 1, r ~ a + b;
    net leaves(depth: u32) -> (r: u64) { Leaves(r) ~ depth }

    agent Guarded(r: out u8) on u8;
    Guarded(r) >< n if n > 9 => r ~ 2;
    Guarded(r) >< n if n > 4 => r ~ 1;
    Guarded(r) >< n          => match n { 0 => r ~ 0, _ => if n == 1 { r ~ 0 } else { r ~ 0 } }
    net guarded(n: u8) -> (r: u8) { Guarded(r) ~ n }

    net known_pair() -> (r: u64) { Length(0, r) ~ [1, 2] }
    net copy(xs: List<u8>) -> (a: List<u8>, b: List<u8>) { Dup(a, b) ~ xs }
    net erase(xs: List<List<u8>>) { Erase ~ xs }
    net unused(xs: List<u8>) { Pairs(Erase) ~ xs }
}

#[test]
fn a_rule_counts_one() {
    assert_eq!(counted(|| length(vec![0; 100_000])), (100_000, 100_001));
}

#[test]
fn a_nested_agent_counts_one_more() {
    assert_eq!(counted(|| pairs([1, 2, 3, 4])), (vec![1, 3], 5));
    assert_eq!(counted(|| pairs([1, 2, 3])), (vec![1], 4));
}

#[test]
fn a_value_read_from_a_wire_counts_one() {
    let (leaves_count, forks) = (1 << 16, (1 << 16) - 1);
    assert_eq!(counted(|| leaves(16)), (leaves_count, leaves_count + 3 * forks));
}

#[test]
fn guards_and_branches_on_values_count_nothing() {
    assert_eq!([10, 5, 3].map(|n| counted(|| guarded(n))), [(2, 1), (1, 1), (0, 1)]);
}

#[test]
fn a_pair_that_the_compiler_can_see_still_counts() {
    assert_eq!(counted(known_pair), (2, 3));
}

#[test]
fn each_agent_copied_or_erased_counts_one() {
    assert_eq!(counted(|| copy(vec![1; 50_000])).1, 50_001);
    // Two cells and the end outside; three cells and two ends inside.
    assert_eq!(counted(|| erase([vec![1, 2], vec![3]])).1, 8);
}

#[test]
fn work_whose_result_is_erased_is_still_done() {
    assert_eq!(counted(|| unused([1, 2, 3, 4])).1, 5 + 3);
}
