//! Runs a Turing machine on a blank tape.
//!
//! `cargo run --release --example turing` runs the five-state busy beaver, for 47,176,870 steps.
//! `cargo run --example turing 1RB1LB_1LA1RZ` runs another table.

mod rules;
mod table;

use std::error::Error;
use std::process::ExitCode;

const BUSY_BEAVER: &str = "1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA";
const USAGE: &str = "usage: turing [TABLE [MOST_INTERACTIONS]], with a table such as 1RB1LB_1LA1RZ";

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let table = arguments.next().unwrap_or(BUSY_BEAVER.into());
    let control = table.parse().map_err(|error| format!("{error}\n{USAGE}"))?;
    let (Ok(limit), None) = (arguments.next().map_or(Ok(1 << 30), |word| word.parse()), arguments.next())
    else {
        return Err(USAGE.into());
    };
    let (steps, tape) = rules::turing(control).max_interactions(limit).run()?;
    let marked = tape.iter().filter(|&&symbol| symbol != 0).count();
    println!("halted after {steps} steps, with {marked} of {} cells marked", tape.len());
    if tape.len() <= 100 {
        println!("{}", tape.iter().map(u8::to_string).collect::<String>());
    }
    Ok(())
}
