//! The benchmark suite. `cargo bench -- --help` lists its options.
//!
//! It prints Markdown. Each measurement is a process of its own, so that its peak memory is its own,
//! and each result is checked.

mod measure;
mod options;
mod peers;
mod process;
mod programs;
mod report;
mod sections;

use std::process::ExitCode;

use options::{Mode, Options};

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<()> {
    let options = Options::from_arguments()?;
    match options.mode {
        Mode::Help => println!("{}", options::help()),
        Mode::Check => measure::check_small_sizes()?,
        Mode::InProcess => measure::in_process(&options)?,
        Mode::Report => {
            for section in &options.sections {
                println!("## {}\n", section.title);
                (section.run)(&options)?;
            }
        }
    }
    Ok(())
}
