//! The evaluator of `examples/lambda`.

#[path = "../../../examples/lambda/evaluator/mod.rs"]
mod evaluator;
mod random;
mod walk;

use crate::counted;

/// The value or failure of a program, and its interactions. It must leave no agent behind.
#[track_caller]
fn evaluated(source: &str) -> (Result<String, String>, u64) {
    let (pieces, interactions) = counted(|| evaluator::compile(source).unwrap().max_interactions(50_000_000));
    (evaluator::value(pieces), interactions)
}

#[track_caller]
fn value(source: &str) -> String {
    evaluated(source).0.unwrap()
}

#[test]
fn the_papers_null_and_length() {
    assert_eq!(value(include_str!("../../../examples/lambda/programs/null.fun")), "Pair(True, False)");
    assert_eq!(value(include_str!("../../../examples/lambda/programs/length.fun")), "S(S(Z))");
}

#[test]
fn a_function_is_applied_to_a_copy_of_itself() {
    let source = "let two = fn f. fn x. f (f x) in (fn n. n n) two (fn n. S(n)) Z";
    assert_eq!(value(source), "S(S(S(S(Z))))");
    assert_eq!(
        value("(fn f. Pair(f, f f)) (fn x. Pair(x, x))"),
        "Pair(<function>, Pair(<function>, <function>))"
    );
}

#[test]
fn a_long_application_needs_no_stack() {
    assert_eq!(value(&format!("let i = fn x. x in {}Z", "i ".repeat(20_000))), "Z");
}

#[test]
fn work_under_an_abstraction_is_done_once() {
    let interactions = |size: usize, calls: usize| {
        let number = format!("{}Z{}", "S(".repeat(size), ")".repeat(size));
        let source = format!(
            "letrec zero = fn n. case n of (Z -> Z, S(m) -> zero m) in
             let f = fn x. Pair(zero {number}, x) in Calls({})",
            vec!["f Z"; calls].join(", ")
        );
        evaluated(&source).1
    };
    assert!(interactions(40, 1) > interactions(1, 1));
    assert_eq!(interactions(40, 5) - interactions(1, 5), interactions(40, 1) - interactions(1, 1));
}

#[test]
fn a_branch_that_is_not_chosen_neither_recurses_nor_fails() {
    assert_eq!(value("case A of (A -> Z, B -> (fix f. fn x. f x) Z, C -> case Z of (S(n) -> n))"), "Z");
}

#[test]
fn a_fixed_point_of_data_unfolds_as_far_as_it_is_matched() {
    assert_eq!(value("case (fix l. Cons(Z, l)) of (Cons(_, Cons(x, _)) -> x)"), "Z");
}

#[test]
fn an_endless_program_meets_the_limit() {
    for source in ["(fn x. x x) (fn x. x x)", "(fix f. fn x. f x) Z", "fix n. S(n)"] {
        let outcome = evaluator::compile(source).unwrap().max_interactions(10_000).run();
        assert!(matches!(outcome, Err(inet::Error::InteractionLimit { .. })), "{source}");
    }
}

#[test]
fn a_failure_names_its_cause() {
    for (source, message) in [
        ("S(\n case Nil of (Cons(x, y) -> x))", "line 2, column 2: this `case` has no pattern for `Nil`"),
        ("(case S(Z) of (S(S(n)) -> n)) Z", "line 1, column 2: this `case` has no pattern for `Z`"),
        ("case (fn x. x) of (Z -> Z)", "line 1, column 1: this `case` has no pattern for a function"),
        ("(fn f. f Z) S(Z)", "`S` is applied, but it is no function"),
    ] {
        assert_eq!(evaluated(source).0.unwrap_err(), message);
    }
}

#[test]
fn a_mistake_is_reported_where_it_is() {
    for (source, message) in [
        ("", "line 1, column 1: expected a term, but the program ends"),
        ("fn x.\n  (é y", "line 2, column 4: `é` is not bound"),
        ("fn x x", "line 1, column 6: expected `.`, not `x`"),
        ("fn X. Z", "line 1, column 4: expected a variable, not `X`"),
        ("S(Z # )", "line 1, column 4: expected `,` or `)`, but the program ends"),
        ("Z)", "line 1, column 2: expected the end, not `)`"),
        ("S (Z)", "line 1, column 3: `S` is no function; write its arguments as `S(…)`"),
        ("P(S(Z), S)", "line 1, column 9: `S` has 0 arguments here, and 1 elsewhere"),
        ("case Z of (P(x, x) -> x)", "line 1, column 17: `x` is in this pattern twice"),
        ("case Z of (0 -> Z)", "line 1, column 12: expected a pattern, not `0`"),
    ] {
        assert_eq!(evaluator::compile(source).unwrap_err(), message);
    }
    let repeating =
        "fn x. ".to_owned() + &"case x of (P(A, A) -> Z, _ -> ".repeat(30) + "Z" + &")".repeat(30);
    assert!(evaluator::compile(&repeating).unwrap_err().contains("too large"));
}

#[test]
fn random_programs_agree_with_a_tree_walk() {
    const PROGRAMS: u64 = 600;
    let mut compared = 0;
    for seed in 0..PROGRAMS {
        let program = random::program(seed);
        let Some(expected) = walk::evaluate(&program) else { continue };
        let source = program.to_string();
        let job = evaluator::compile(&source).unwrap().max_interactions(50_000_000);
        let (pieces, stats) = job.threads(2).suspend_randomly(seed).run_with_stats().expect(&source);
        assert_eq!(evaluator::value(pieces), Ok(expected), "{source}");
        assert_eq!(stats.leftover(), 0, "{source}");
        compared += 1;
    }
    assert!(compared > PROGRAMS * 3 / 4, "only {compared} programs have a value");
}
