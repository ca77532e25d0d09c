//! Watches a small quicksort: writes its page, pictures and profile into a directory.
//!
//! ```text
//! cargo run --features inspect --example inspect -- DIR
//! ```

use inet::inet;
use inet::inspect::RuleDiagram;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

inet! {
    system Sorting;

    agent Sort(r: out List<i64>, rest: List<i64>) on List<i64>;
    agent Part(pivot: i64, lo: out List<i64>, hi: out List<i64>) on List<i64>;

    Sort(r, rest) >< []       => r ~ rest;
    Sort(r, rest) >< [x | xs] => Part(x, lo, hi) ~ xs, Sort(r, [x | t]) ~ lo, Sort(t, rest) ~ hi;

    Part(_, lo, hi) >< []                => lo ~ [], hi ~ [];
    Part(p, lo, hi) >< [y | ys] if y < p => lo ~ [y | t], Part(p, t, hi) ~ ys;
    Part(p, lo, hi) >< [y | ys]          => hi ~ [y | t], Part(p, lo, t) ~ ys;

    net sort(xs: List<i64>) -> (r: List<i64>) { Sort(r, []) ~ xs }
}

const NUMBERS: [i64; 5] = [3, 1, 4, 5, 2];

fn main() -> ExitCode {
    let Some(directory) = env::args_os().nth(1).map(PathBuf::from) else {
        eprintln!("usage: inspect DIR");
        return ExitCode::FAILURE;
    };
    if let Err(error) = write_files(&directory) {
        eprintln!("cannot write into {}: {error}", directory.display());
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn write_files(directory: &Path) -> Result<(), Box<dyn std::error::Error>> {
    fs::create_dir_all(directory)?;
    let write = |name: &str, text: String| fs::write(directory.join(name), text);

    let mut net = sort(NUMBERS).inspect()?;
    for _ in 0..3 {
        net.round()?;
    }
    println!("After three rounds:\n{net}\n");
    write("net.svg", net.diagram().to_svg())?;
    write("net.dot", net.diagram().to_dot())?;

    let rules = net.rules();
    write("rules.svg", RuleDiagram::sheet_to_svg(&rules))?;
    for (number, rule) in (1..).zip(&rules) {
        write(&format!("rule-{number}.svg"), rule.to_svg())?;
        write(&format!("rule-{number}.dot"), rule.to_dot())?;
    }

    let profile = sort(NUMBERS).inspect()?.profile()?;
    println!("{profile}\n");
    write("profile.svg", profile.to_svg())?;

    write("run.html", sort(NUMBERS).inspect()?.page())?;
    println!("Open {} to step through the run.", directory.join("run.html").display());
    Ok(())
}
