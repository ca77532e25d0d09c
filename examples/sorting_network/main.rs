//! Sorts with a network of comparators that is wired up at run time.
//!
//! `cargo run --example sorting_network 5 -3 8 1` sorts its arguments.
//! `cargo run --release --example sorting_network` sorts ten thousand generated numbers.

mod rules;

use std::error::Error;
use std::process::ExitCode;

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<(), Box<dyn Error>> {
    let number = |word: std::ffi::OsString| {
        let word = word.to_string_lossy();
        word.parse()
            .map_err(|_| format!("`{word}` is not a 64-bit integer\nusage: sorting_network [NUMBER…]"))
    };
    let numbers = std::env::args_os().skip(1).map(number).collect::<Result<Vec<i64>, _>>()?;
    if numbers.is_empty() {
        let mut random = fastrand::Rng::with_seed(1);
        let numbers: Vec<_> = (0..10_000).map(|_| random.i64(0..1_000_000)).collect();
        let (sorted, stats) = rules::sort(&numbers).run_with_stats()?;
        println!("sorted {} numbers: {:?} …\n{stats}", sorted.len(), &sorted[..4]);
    } else {
        println!("{:?}", rules::sort(&numbers).run()?);
    }
    Ok(())
}
