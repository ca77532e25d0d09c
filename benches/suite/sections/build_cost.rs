//! How long Cargo takes over a generated system, with the dependencies already built.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::measure::{self, Sample, Sampler};
use crate::options::Options;
use crate::report::{Table, grouped, ratio};
use crate::{Result, process};

const SIZES: [u64; 2] = [200, 2_000];
const RULES_PER_STAGE: u64 = 5;
/// Keeps the package's builds apart from the one that is running.
const OWN_TARGET: &str = "--target-dir=target";
const INPUT: [u64; 5] = [3, 1, 4, 1, 5];

pub fn print(options: &Options) -> Result<()> {
    let directory = &process::scratch("build-cost")?;
    write_package(directory)?;
    let mut times = Vec::new();
    for arguments in [["check"].as_slice(), &["build", "--release"]] {
        // Builds the dependencies.
        build(directory, arguments, RULES_PER_STAGE)?;
        let samplers =
            SIZES.map(|rules| -> Sampler<'_> { Box::new(move || build(directory, arguments, rules)) });
        times.push(measure::medians(options.runs, &samplers)?);
    }
    // The program checks its own result.
    process::run(
        process::cargo().args(["run", "--quiet", "--release"]).arg(OWN_TARGET).current_dir(directory),
    )?;

    let mut table = Table::new(["rules", "`cargo check`, seconds", "`cargo build --release`, seconds"]);
    for (index, rules) in SIZES.into_iter().enumerate() {
        table.row(
            [grouped(rules)].into_iter().chain(times.iter().map(|by| format!("{:.2}", by[index].seconds))),
        );
    }
    table.row(
        ["growth".into()].into_iter().chain(times.iter().map(|by| ratio(by[1].seconds / by[0].seconds))),
    );
    println!("{table}");
    Ok(())
}

fn write_package(directory: &Path) -> Result<()> {
    let root = env!("CARGO_MANIFEST_DIR");
    let manifest = format!(
        "[package]\nname = \"generated\"\nedition = \"2024\"\n\n\
         [dependencies]\ninet-rs = {{ path = {root:?} }}\n\n[workspace]\n"
    );
    fs::create_dir_all(directory.join("src"))?;
    fs::write(directory.join("Cargo.toml"), manifest)?;
    fs::copy(Path::new(root).join("Cargo.lock"), directory.join("Cargo.lock"))?;
    Ok(())
}

fn build(directory: &Path, arguments: &[&str], rules: u64) -> Result<Sample> {
    eprintln!("cargo {} with {rules} rules", arguments.join(" "));
    fs::write(directory.join("src/main.rs"), program(rules / RULES_PER_STAGE)?)?;
    let mut cargo = process::cargo();
    cargo.args(arguments).arg("--quiet").arg(OWN_TARGET).current_dir(directory).env("CARGO_INCREMENTAL", "0");
    Ok(Sample { seconds: process::run(&mut cargo)?.seconds, ..Sample::default() })
}

/// A chain of stages, all reachable. Each maps a list with a guard, adds it to a sum and passes it on.
fn program(stages: u64) -> Result<String> {
    let mut text = String::from("inet::inet! {\nsystem Generated;\n");
    let (mut list, mut expected) = (INPUT, 0);
    for i in 0..stages {
        let divisor = i % 7 + 2;
        let next = match i + 1 {
            next if next < stages => format!("Map{next}(Sum{next}(sum, [], r)) ~ seen"),
            _ => "r ~ sum, Erase ~ seen".into(),
        };
        writeln!(
            text,
            "agent Map{i}(r: out List<u64>) on List<u64>;
             Map{i}(r) >< [] => r ~ [];
             Map{i}(r) >< [x | xs] if x % {divisor} == 0 => r ~ [x / {divisor} | t], Map{i}(t) ~ xs;
             Map{i}(r) >< [x | xs] => r ~ [x + {i} | t], Map{i}(t) ~ xs;
             agent Sum{i}(sum: u64, seen: List<u64>, r: out u64) on List<u64>;
             Sum{i}(sum, seen, r) >< [x | xs] => Sum{i}(sum + x, [x | seen], r) ~ xs;
             Sum{i}(sum, seen, r) >< [] => {next};"
        )?;
        list = list.map(|x| if x % divisor == 0 { x / divisor } else { x + i });
        expected += list.iter().sum::<u64>();
    }
    writeln!(text, "net chain(xs: List<u64>) -> (r: u64) {{ Map0(Sum0(0, [], r)) ~ xs }}\n}}")?;
    writeln!(text, "fn main() {{ assert_eq!(chain({INPUT:?}).run().unwrap(), {expected}); }}")?;
    Ok(text)
}
