//! An endless sieve, read as an iterator.
//!
//! `cargo run --release --example primes 1000` prints the first thousand primes. Without a count it
//! goes on until its reader stops.

mod rules;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).map(|word| word.parse()).collect();
    let count = match arguments[..] {
        [] => usize::MAX,
        [Ok(count)] => count,
        _ => return Err("usage: primes [COUNT]".into()),
    };
    // Leaving the loop drops the iterator, which stops the run and frees the net.
    for prime in rules::primes().stream().take(count) {
        match writeln!(io::stdout(), "{}", prime?) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            written => written?,
        }
    }
    Ok(())
}
