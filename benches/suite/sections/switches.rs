//! What an optimisation is worth: this suite, built again with `INET_DISABLE` set.

use std::path::PathBuf;

use crate::measure::{self, Engine, Sampler};
use crate::options::Options;
use crate::report::{Table, geometric_mean, ratio, seconds};
use crate::{Result, process};

pub fn print(options: &Options) -> Result<()> {
    let builds = [std::env::current_exe()?, build_without("reuse")?, build_without("direct")?];
    let mut table = Table::new(["program", "seconds", "without reuse", "without direct calls"]);
    let mut slowdowns = Vec::new();
    for program in options.programs() {
        let samplers = builds.each_ref().map(|build| -> Sampler<'_> {
            Box::new(move || measure::in_child(build, program, program.size, Engine::Net { threads: 1 }))
        });
        let samples = measure::medians(options.runs, &samplers)?;
        if samples.iter().any(|sample| sample.interactions != samples[0].interactions) {
            return Err(format!("an optimisation changes the interactions of {}", program.name).into());
        }
        let slowdown = [1, 2].map(|build| samples[build].seconds / samples[0].seconds);
        table.row([
            program.label(program.size),
            seconds(samples[0].seconds),
            ratio(slowdown[0]),
            ratio(slowdown[1]),
        ]);
        slowdowns.push(slowdown);
    }
    let mean =
        |build: usize| geometric_mean(slowdowns.iter().map(|row| row[build])).map(ratio).unwrap_or_default();
    table.row(["geometric mean".into(), String::new(), mean(0), mean(1)]);
    println!("The time on one thread, and how many times longer it is with an optimisation off:\n\n{table}");
    Ok(())
}

/// Cargo does not know what the macro reads, so each setting has a target directory of its own.
fn build_without(optimisation: &str) -> Result<PathBuf> {
    eprintln!("building with INET_DISABLE={optimisation}");
    let mut cargo = process::cargo();
    cargo.args(["bench", "--quiet", "--bench=suite", "--no-run", "--message-format=json-render-diagnostics"]);
    cargo.arg("--target-dir").arg(process::scratch(&format!("without-{optimisation}"))?);
    cargo.current_dir(env!("CARGO_MANIFEST_DIR")).env("INET_DISABLE", optimisation);
    let output = process::run(&mut cargo)?.output;
    let messages = output.lines().filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    let executable = messages.rev().find_map(|message| message["executable"].as_str().map(PathBuf::from));
    Ok(executable.ok_or("Cargo named no executable")?)
}
