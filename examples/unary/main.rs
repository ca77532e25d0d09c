//! Arithmetic on unary numbers, the first system of most papers on interaction nets.
//!
//! `cargo run --release --example unary ack 3 8`

mod rules;

use std::error::Error;
use std::process::ExitCode;

use rules::Nat;

const USAGE: &str = "usage: unary add X Y | mul X Y | fib N | ack M N";
const LARGEST: u32 = 10_000_000;

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let job = match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["add", x, y] => rules::add(nat(x)?, nat(y)?),
        ["mul", x, y] => rules::mul(nat(x)?, nat(y)?),
        ["fib", n] => rules::fib(nat(n)?),
        ["ack", m, n] => rules::ack(nat(m)?, nat(n)?),
        _ => return Err(USAGE.into()),
    };
    let (result, stats) = job.run_with_stats()?;
    println!("{}\n{stats}", result.count());
    Ok(())
}

fn nat(text: &str) -> Result<Nat, String> {
    match text.parse() {
        Ok(n @ ..=LARGEST) => Ok(Nat::new(n)),
        _ => Err(format!("`{text}` is not a whole number from 0 to {LARGEST}\n{USAGE}")),
    }
}
