//! Simplifies an expression over a `data` tree: folds its constants, and drops zeros and ones.
//!
//! `cargo run --example simplify '(1 + x + 2) * (3 - 2) + 0 * y'` prints `x + 3`.
//! `cargo run --example simplify '3 * x * y + x' x` prints its derivative by `x`.

mod rules;
mod text;

use std::error::Error;
use std::process::ExitCode;

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<(), Box<dyn Error>> {
    let job = match &Vec::from_iter(std::env::args().skip(1))[..] {
        [expression] => rules::simplify(expression.parse()?),
        [expression, variable] => rules::derive(expression.parse()?, variable.clone()),
        _ => {
            return Err(
                "usage: simplify EXPRESSION [VARIABLE], with integers, names, + - * and brackets".into()
            );
        }
    };
    println!("{}", job.run()?);
    Ok(())
}
