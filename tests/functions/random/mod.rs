//! Random well-typed programs must give what a plain evaluator gives, and leave no agent behind.

mod evaluate;
mod generate;
mod syntax;

use std::fmt::Write;
use std::path::Path;

const PROGRAMS: usize = 20;

const PRELUDE: &str = r#"#![forbid(unsafe_code)]
#![allow(unused)]

fn join(a: String, b: String) -> String {
    (a + &b).chars().rev().take(4).collect()
}

fn check<T: std::fmt::Debug + Send + 'static>(seed: u64, job: fn() -> inet::Job<T>, expected: &str) {
    for threads in [1, 4] {
        let (result, stats) = job().threads(threads).run_with_stats().unwrap();
        assert_eq!(format!("{result:?}"), expected, "seed {seed}");
        assert_eq!(stats.leftover(), 0, "seed {seed}");
    }
}
"#;

/// `INET_SEED` picks other programs.
#[test]
fn random_programs_agree_with_an_evaluator() {
    let first = std::env::var("INET_SEED").map_or(0, |seed| seed.parse().unwrap());
    let programs = (first..).filter_map(|seed| {
        let program = generate::program(seed);
        Some((seed, evaluate::run(&program)?.to_string(), program))
    });
    let (mut source, mut calls) = (PRELUDE.to_owned(), String::new());
    for (seed, value, program) in programs.take(PROGRAMS) {
        let block = format!("system Random;\nuse inet::library::lists;\n{program}");
        writeln!(source, "mod seed{seed} {{\nuse super::*;\ninet::inet! {{\n{block}}}\n}}").unwrap();
        writeln!(calls, "check({seed}, seed{seed}::start, {value:?});").unwrap();
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("random_functions.rs");
    std::fs::write(&path, format!("{source}\nfn main() {{\n{calls}}}\n")).unwrap();
    trybuild::TestCases::new().pass(path);
}
