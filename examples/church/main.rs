//! Reduces the Church numerals `A B C I I`, which applies the identity C^(B^A) times.
//!
//! `cargo run --release --example church 2 7 6`

mod rules;

use std::process::ExitCode;
use std::time::Instant;

use rules::{church, numeral};

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).map(|word| word.parse::<u16>()).collect();
    let [Ok(a), Ok(b), Ok(c)] = arguments[..] else {
        eprintln!("usage: church A B C, three small whole numbers such as 2 4 5");
        return ExitCode::FAILURE;
    };
    let [a, b, c] = [a, b, c].map(|n| numeral(n.into()));
    let start = Instant::now();
    match church(a, b, c).run_with_stats() {
        Ok((term, stats)) => {
            println!("{term}\n{} interactions in {:.2?}", stats.interactions(), start.elapsed());
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
