//! Applies nets of interaction combinators to each other, from left to right.
//!
//! `cargo run --example combinators 'Con(x, x)' 'Fan(7, y, y)'` prints the normal form.
//! `cargo run --example combinators 2 3 2` applies Church numerals, and prints 2^(3^2).

mod rules;

use std::error::Error;
use std::process::ExitCode;

use inet::Term;

const USAGE: &str =
    "usage: combinators (NUMBER | TERM)..., with terms of Con(a, b), Fan(label, a, b) and Erase";
/// Combinators are universal, so a net may never stop.
const PATIENCE: u64 = 100_000_000;

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<(), Box<dyn Error>> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let terms = words.iter().zip(1..).map(|(word, position)| term(word, position));
    let mut terms = terms.collect::<Result<Vec<_>, _>>()?.into_iter();
    let function = terms.next().ok_or(USAGE)?;
    let result = rules::apply(function, terms).max_interactions(PATIENCE).run()?;
    if words.iter().all(|word| word.parse::<u16>().is_ok()) {
        println!("{}", rules::count(result).max_interactions(PATIENCE).run()?);
    } else {
        println!("{result}");
    }
    Ok(())
}

/// Each numeral gets its own label, so that one can copy another.
fn term(word: &str, position: usize) -> Result<Term, String> {
    match word.parse::<u16>() {
        Ok(n) => Ok(rules::numeral(n.into(), position)),
        Err(_) => word.parse().map_err(|error| format!("argument {position}: {error}\n{USAGE}")),
    }
}
