//! Merge sort on every core.
//!
//! `cargo run --release --example sort` sorts a million generated numbers.
//! `cargo run --release --example sort FILE` prints the lines of a file in order; `-` is standard input.

mod rules;
mod text;

use std::error::Error;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let outcome = match arguments.as_slice() {
        [] => sort_numbers(),
        [file] if file != "--help" && file != "-h" => sort_file(file.as_ref()),
        _ => Err("usage: sort [FILE]".into()),
    };
    outcome.inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn sort_numbers() -> Result<(), Box<dyn Error>> {
    let mut random = fastrand::Rng::with_seed(1);
    let numbers: Vec<u32> = (0..1_000_000).map(|_| random.u32(..)).collect();
    let start = Instant::now();
    let (sorted, stats) = rules::sort_numbers(numbers).run_with_stats()?;
    println!("sorted {} numbers in {:.2?}: {:?} …\n{stats}", sorted.len(), start.elapsed(), &sorted[..4]);
    assert!(sorted.is_sorted());
    Ok(())
}

fn sort_file(path: &Path) -> Result<(), Box<dyn Error>> {
    let lines = read_lines(path).map_err(|cause| format!("cannot read {}: {cause}", path.display()))?;
    let start = Instant::now();
    let (sorted, stats) = rules::sort_lines(lines).run_with_stats()?;
    eprintln!("sorted {} lines in {:.2?}\n{stats}", sorted.len(), start.elapsed());

    let mut out = BufWriter::new(io::stdout().lock());
    match sorted.iter().try_for_each(|line| writeln!(out, "{line}")).and_then(|()| out.flush()) {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}

fn read_lines(path: &Path) -> Result<Vec<String>, Box<dyn Error>> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        io::stdin().read_to_end(&mut bytes)?;
    } else {
        bytes = std::fs::read(path)?;
    }
    Ok(text::lines(&bytes)?)
}
