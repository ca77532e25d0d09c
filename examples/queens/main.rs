//! Counts the ways to place N queens on an N by N board so that none attacks another.
//!
//! `cargo run --release --example queens 14`

mod rules;

use std::process::ExitCode;
use std::time::Instant;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).map(|word| word.parse()).collect();
    let size = match arguments[..] {
        [] => 12,
        [Ok(size @ 1..=32)] => size,
        _ => {
            eprintln!("usage: queens [N], with N from 1 to 32");
            return ExitCode::FAILURE;
        }
    };
    let start = Instant::now();
    match rules::queens(size).run_with_stats() {
        Ok((count, stats)) => {
            println!("{count} ways to place {size} queens, found in {:.2?}\n{stats}", start.elapsed());
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
