//! Evaluates a functional program that is known only at run time, by building and reducing its net.
//!
//! `cargo run --example lambda '(fn x. Pair(x, x)) S(Z)'`
//! `cargo run --example lambda -- --file examples/lambda/programs/length.fun`
//!
//! `evaluator/mod.rs` describes the language, and `evaluator/rules.rs` the encoding.

mod evaluator;
#[path = "../sort/text.rs"]
mod text;

use lexopt::prelude::*;
use std::error::Error;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "usage: lambda [--limit INTERACTIONS] [--stats] (PROGRAM | --file FILE)";
/// Enough for the deepest program that the parser accepts.
const STACK: usize = 64 << 20;

fn main() -> ExitCode {
    let report = || run().inspect_err(|error| eprintln!("{error}")).is_ok();
    let thread = std::thread::Builder::new().stack_size(STACK).spawn(report).expect("a thread can start");
    if thread.join().expect("the evaluator does not panic") { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn run() -> Result<(), Box<dyn Error>> {
    let (mut source, mut limit, mut shows_stats) = (None, 20_000_000, false);
    let mut arguments = lexopt::Parser::from_env();
    while let Some(argument) = arguments.next()? {
        match argument {
            Long("limit") => limit = arguments.value()?.parse()?,
            Long("stats") => shows_stats = true,
            Long("file") if source.is_none() => source = Some(read(arguments.value()?.into())?),
            Value(program) if source.is_none() => source = Some(program.string()?),
            _ => return Err(USAGE.into()),
        }
    }
    let outcome = evaluator::compile(&source.ok_or(USAGE)?)?.max_interactions(limit).run_with_stats();
    let (pieces, stats) = outcome.map_err(|error| match error {
        inet::Error::InteractionLimit { .. } => format!("{error}: the program is endless, or raise --limit"),
        _ => error.to_string(),
    })?;
    writeln!(io::stdout(), "{}", evaluator::value(pieces)?)?;
    if shows_stats {
        eprintln!("{stats}");
    }
    Ok(())
}

fn read(path: PathBuf) -> Result<String, String> {
    let bytes = std::fs::read(&path).map_err(|error| error.to_string());
    let lines = bytes.and_then(|bytes| text::lines(&bytes));
    Ok(lines.map_err(|error| format!("cannot read {}: {error}", path.display()))?.join("\n"))
}
