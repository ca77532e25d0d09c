//! Untyped systems, and `Term`s on their way in and out.

use inet::{Error, Term, TermBuilder, inet};

use crate::{counted, result, term};

inet! {
    system Untyped;

    agent Z;
    agent S(n);
    agent Pair(a, b);
    agent Tag(n: i32, wide: u128, inner);
    agent Named(name: String, inner);

    // Lafont's form.
    agent Max(y, r);
    agent MaxOfNext(x, r);
    Max(y, y)                >< Z;
    Max(MaxOfNext(x, r), r)  >< S(x);
    MaxOfNext(x, S(x))       >< Z;
    MaxOfNext(x, S(r))       >< S(Max(x, r));
    net max(x: Term, y: Term) -> (r: Term) { Max(y, r) ~ x }

    agent Twist(a, b);
    Twist(a, b) >< Twist(c, d) => a ~ d, b ~ c;

    agent Sum(so_far: i64, r);
    Sum(so_far, r) >< []           => r ~ so_far;
    Sum(so_far, r) >< [int n | ns] => Sum(so_far + n, r) ~ ns;
    net sum(xs: Term) -> (r: Term) { Sum(0, r) ~ xs }

    agent Square(r);
    Square(r) >< int n => r ~ n * n;
    net sum_of_late_heads() -> (r: Term) { Sum(0, r) ~ [a, 1, b], Square(Square(a)) ~ 2, Square(b) ~ -3 }

    agent IsZero(r);
    IsZero(r) >< Z     => r ~ (1, Z);
    IsZero(r) >< other => r ~ (0, other);
    net is_zero(x: Term) -> (r: Term) { IsZero(r) ~ x }

    agent Count(so_far: usize, r: out usize) on Term;
    Count(so_far, r) >< Z    => r ~ so_far;
    Count(so_far, r) >< S(n) => Count(so_far + 1, r) ~ n;
    net count(n: Term) -> (r: usize) { Count(0, r) ~ n }

    net same(x: Term) -> (r: Term) { r ~ x }
    net copy(x: Term) -> (a: Term, b: Term) { Dup(a, b) ~ x }
    net erase(x: Term) { Erase ~ x }
    net named(name: String) -> (r: Term) { r ~ Named(name, Z) }
    net twist() -> (r: Term) { Twist(a, b) ~ Twist(Z, S(Z)), r ~ (a, b) }
    net unpack(x: Term) -> (r: Term) { (a, [b | c]) ~ x, r ~ [c, b, a] }
    net annihilate() -> (r: Term) { Dup(a, b) ~ Dup(1, 2), r ~ Pair(a, b) }
    net circle() -> (r: Term) { r ~ Z, S(x) ~ y, S(y) ~ x }
}

fn unary(n: usize) -> Term {
    (0..n).fold(TermBuilder::agent("Z", []), |less, _| TermBuilder::agent("S", [less])).build()
}

#[test]
fn lafonts_form_connects_the_arguments() {
    for (x, y) in [(0, 0), (0, 2), (3, 1), (2, 5), (20_000, 19_999)] {
        assert!(result(|| max(unary(x), unary(y))) == unary(x.max(y)));
    }
}

#[test]
fn an_agent_can_meet_itself() {
    assert_eq!(counted(twist), (term("(S(Z), Z)"), 1));
}

#[test]
fn integers_are_full_words_and_are_waited_for() {
    assert_eq!(result(|| sum(term("[9223372036854775807, -9223372036854775808]"))), term("-1"));
    assert_eq!(result(sum_of_late_heads), term("26"));
}

#[test]
fn a_bare_name_takes_any_other_agent() {
    assert_eq!(result(|| is_zero(term("Z"))), term("(1, Z)"));
    for other in ["S(Z)", "Tag(1, 2, Z)", "[]", "[Z]", "(Z, Z)", "7"] {
        assert_eq!(result(|| is_zero(term(other))), term(&format!("(0, {other})")));
    }
}

#[test]
fn a_typed_agent_can_consume_a_term() {
    assert_eq!(result(|| count(unary(3))), 3);
    assert!(matches!(count(term("S([])")).run(), Err(Error::NoRule { .. })));
}

#[test]
fn tuples_and_cells_connect_their_parts() {
    assert_eq!(counted(|| unpack(term("(1, [2, 3])"))), (term("[[3], 2, 1]"), 2));
    for mismatch in ["(1, [])", "(1, [2], 3)", "[1]", "4"] {
        assert!(matches!(unpack(term(mismatch)).run(), Err(Error::NoRule { .. })), "{mismatch}");
    }
}

#[test]
fn dup_commutes_with_others_and_annihilates_with_itself() {
    let original = term("Pair([1, (x, Z)], Tag(-1, 2, x))");
    assert_eq!(result(|| copy(original.clone())), (original.clone(), original.clone()));
    assert_eq!(counted(annihilate), (term("Pair(1, 2)"), 1));
}

#[test]
fn erase_leaves_nothing() {
    // The two erasers that go down the wire meet each other.
    assert_eq!(counted(|| erase(term("Pair(x, S(x))"))).1, 3);
}

#[test]
fn a_vicious_circle_that_no_output_reaches_is_left_over() {
    let (output, stats) = circle().run_with_stats().unwrap();
    assert_eq!((output, stats.leftover()), (term("Z"), 2));
}

#[test]
fn attributes_print_with_debug() {
    assert_eq!(named("a\"b".into()).run().unwrap().to_string(), r#"Named("a\"b", Z)"#);
}

#[test]
fn a_bad_term_is_refused_with_its_cause() {
    let cases = [
        ("Pair(Z, Nought)", "Nought"),
        ("S(Z, Z)", "S"),
        ("Pair", "Pair"),
        ("S(x)", "wire"),
        ("(x, x, x)", "wire"),
        ("Tag(Z, 1, Z)", "Tag"),
        ("Tag(2147483648, 1, Z)", "i32"),
        ("Tag(1, -1, Z)", "u128"),
        ("Named(1, Z)", "Named"),
        ("9223372036854775808", "9223372036854775808"),
    ];
    for (text, cause) in cases {
        let error = same(term(text)).run().unwrap_err();
        assert!(
            matches!(error, Error::BadTerm { .. }) && error.to_string().contains(cause),
            "{text}: {error}"
        );
    }
}

fn random_tree(random: &mut fastrand::Rng, depth: u32, wire_ends: &mut usize) -> TermBuilder {
    let kind = if depth == 0 { random.u8(..4) } else { random.u8(..10) };
    let attributes = [random.i32(..).into(), random.u128(..).into()];
    let (integer, width) = (random.i64(..), random.usize(2..4));
    let mut children = |n| Vec::from_iter((0..n).map(|_| random_tree(random, depth - 1, wire_ends)));
    match kind {
        0 => TermBuilder::agent("Z", []),
        1 => integer.into(),
        2 | 3 => {
            *wire_ends += 1;
            TermBuilder::wire((*wire_ends - 1) / 2)
        }
        4 => TermBuilder::agent("Pair", children(2)),
        5 => TermBuilder::agent("Dup", children(2)),
        6 => TermBuilder::agent("Tag", attributes.into_iter().chain(children(1))),
        7 => TermBuilder::tuple(children(width)),
        8 => TermBuilder::list(children(width - 2)),
        _ => children(2).into_iter().reduce(TermBuilder::cons).unwrap(),
    }
}

#[test]
fn random_terms_survive_text_and_the_net() {
    for seed in 0..500 {
        let mut wire_ends = 0;
        let tree = random_tree(&mut fastrand::Rng::with_seed(seed), 6, &mut wire_ends);
        let last = if wire_ends % 2 == 1 {
            TermBuilder::wire(wire_ends / 2)
        } else {
            TermBuilder::agent("Erase", [])
        };
        let original = TermBuilder::agent("Pair", [tree, last]).build();
        assert_eq!(term(&original.to_string()), original, "seed {seed}");
        assert_eq!(same(original.clone()).run().unwrap(), original, "seed {seed}");
    }
}
