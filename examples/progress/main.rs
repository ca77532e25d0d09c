//! A long run with a progress bar. Ctrl-C cancels the run, and the program goes on to tidy up.
//!
//! `cargo run --release --example progress 50`

mod rules;

use std::error::Error;
use std::process::ExitCode;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("{error}")).unwrap_or(ExitCode::FAILURE)
}

fn run() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).map(|word| word.parse()).collect();
    let n = match arguments[..] {
        [] => 50,
        [Ok(n @ ..=80)] => n,
        _ => return Err("usage: progress [N], with N from 0 to 80".into()),
    };

    let cancel = inet::Cancel::new();
    let on_ctrl_c = cancel.clone();
    ctrlc::set_handler(move || on_ctrl_c.cancel())?;
    eprintln!("working out fib {n}; Ctrl-C cancels");

    let style = ProgressStyle::with_template("{wide_bar} {percent}%, {human_pos} interactions, {eta} left")?;
    let bar = ProgressBar::new(rules::interactions(n)).with_style(style);
    let moving = bar.clone();
    let outcome = rules::fib(n)
        .cancel_on(&cancel)
        .on_progress(Duration::from_millis(100), move |stats| moving.set_position(stats.interactions()))
        .run_with_stats();
    let reached = bar.position();
    bar.finish_and_clear();

    match outcome {
        Ok((value, stats)) => {
            println!("fib {n} = {value}\n{stats}");
            Ok(ExitCode::SUCCESS)
        }
        Err(inet::Error::Cancelled { .. }) => {
            eprintln!("cancelled after about {reached} interactions");
            // What a shell reports for an interrupted program.
            Ok(ExitCode::from(130))
        }
        Err(error) => Err(error.into()),
    }
}
