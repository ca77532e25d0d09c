//! The main tables: time, ratios and memory beside Inpla and plain Rust.

use std::collections::BTreeMap;

use crate::Result;
use crate::measure::{self, Engine, Sample};
use crate::options::Options;
use crate::peers::inpla::Inpla;
use crate::programs::Program;
use crate::report::chart::{Chart, Series};
use crate::report::{self, Table, geometric_mean, grouped, megabytes, ratio, seconds};

const CLEARLY_SLOWER: f64 = 1.25;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Runner {
    Inet(usize),
    Inpla(usize),
    Plain,
}
use Runner::{Inet, Plain};

impl Runner {
    fn name(self) -> String {
        match self {
            Inet(threads) => format!("inet, {}", report::threads(threads)),
            Self::Inpla(threads) => format!("Inpla, {}", report::threads(threads)),
            Plain => "plain Rust".into(),
        }
    }
}

struct Row {
    label: String,
    samples: BTreeMap<Runner, Sample>,
}

impl Row {
    fn seconds(&self, runner: Runner) -> Option<f64> {
        self.samples.get(&runner).map(|sample| sample.seconds)
    }
}

pub fn print(options: &Options) -> Result<()> {
    let inpla = if options.with_inpla { Inpla::from_environment()? } else { None };
    let rows = options.programs().into_iter().map(|program| measure_row(program, inpla.as_ref(), options));
    let rows = rows.collect::<Result<Vec<_>>>()?;
    let mut runners: Vec<_> = options.threads.iter().copied().map(Inet).collect();
    runners.extend([Runner::Inpla(1), Runner::Inpla(2), Plain]);

    let exception = if inpla.is_some() { " (Inpla on 2 threads: one run)" } else { "" };
    println!("Seconds, as the median of {} runs{exception}:\n", options.runs);
    println!("{}", by_runner(&rows, &runners, |sample| seconds(sample.seconds)));
    if rows.iter().any(|row| row.samples.len() > 1) {
        println!("Ratios:\n\n{}", ratios(&rows, options));
    }
    println!("Peak memory of the process, in MB:\n");
    println!("{}", by_runner(&rows, &runners, |sample| megabytes(sample.peak_bytes)));
    let counted = [runners[0], Runner::Inpla(1)];
    println!("Interactions:\n\n{}", by_runner(&rows, &counted, |sample| grouped(sample.interactions)));
    if let Some(path) = &options.chart {
        let written = std::fs::write(path, chart(&rows).to_string());
        written.map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(())
}

fn measure_row(program: &Program, inpla: Option<&Inpla>, options: &Options) -> Result<Row> {
    let label = program.label(program.size);
    eprintln!("measuring {label}");
    let mut entries = Vec::new();
    for &threads in &options.threads {
        entries.push((Inet(threads), measure::child(program, program.size, Engine::Net { threads })));
        if let (Some(inpla), 1 | 2) = (inpla, threads) {
            entries.extend(
                inpla.samplers(program, threads)?.into_iter().map(|way| (Runner::Inpla(threads), way)),
            );
        }
    }
    if options.with_plain && program.plain.is_some() {
        entries.push((Plain, measure::child(program, program.size, Engine::Plain)));
    }
    let (runners, samplers): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
    // Inpla takes most of the time, so only those of its ways are repeated that a ratio may rest on.
    let repeat = |index: usize, first_round: &[Sample]| {
        let mut ways = runners.iter().zip(first_round).filter(|(runner, _)| **runner == runners[index]);
        runners[index] != Runner::Inpla(2)
            && ways.all(|(_, way)| first_round[index].seconds <= CLEARLY_SLOWER * way.seconds)
    };
    let mut samples = BTreeMap::new();
    for (&runner, sample) in runners.iter().zip(measure::medians_repeating(options.runs, &samplers, repeat)?)
    {
        let fastest = samples.entry(runner).or_insert(sample);
        // Inpla does not count the interactions that become a loop.
        let interactions = sample.interactions.max(fastest.interactions);
        if sample.seconds < fastest.seconds {
            *fastest = sample;
        }
        fastest.interactions = interactions;
    }
    let counts: Vec<_> =
        options.threads.iter().map(|&threads| samples[&Inet(threads)].interactions).collect();
    if counts.iter().any(|&count| count != counts[0]) {
        return Err(format!("the interactions of {label} vary with the threads: {counts:?}").into());
    }
    Ok(Row { label, samples })
}

fn by_runner(rows: &[Row], runners: &[Runner], figure: fn(&Sample) -> String) -> Table {
    let mut table =
        Table::new(["program".into()].into_iter().chain(runners.iter().map(|runner| runner.name())));
    for row in rows {
        let cells = runners.iter().map(|runner| row.samples.get(runner).map(figure).unwrap_or_default());
        table.row([row.label.clone()].into_iter().chain(cells));
    }
    table
}

fn ratios(rows: &[Row], options: &Options) -> Table {
    // A heading, and whose time is divided by whose.
    let mut columns = vec![
        ("times Inpla's speed".to_string(), Runner::Inpla(1), Inet(1)),
        ("the same, 2 threads".to_string(), Runner::Inpla(2), Inet(2)),
        ("times plain Rust's time".to_string(), Inet(1), Plain),
    ];
    let parallel = options.threads.iter().filter(|&&threads| threads > 1);
    columns.extend(parallel.map(|&threads| (format!("speed-up, {threads} threads"), Inet(1), Inet(threads))));

    let quotient = |row: &Row, &(_, above, below): &(String, Runner, Runner)| -> Option<f64> {
        Some(row.seconds(above)? / row.seconds(below)?)
    };
    let mut table = Table::new(["program"].into_iter().chain(columns.iter().map(|column| column.0.as_str())));
    for row in rows {
        let cells = columns.iter().map(|column| quotient(row, column).map(ratio).unwrap_or_default());
        table.row([row.label.clone()].into_iter().chain(cells));
    }
    let means =
        columns.iter().map(|column| geometric_mean(rows.iter().filter_map(|row| quotient(row, column))));
    table.row(
        ["geometric mean".into()].into_iter().chain(means.map(|mean| mean.map(ratio).unwrap_or_default())),
    );
    table
}

fn chart(rows: &[Row]) -> Chart {
    let colours = [
        (Runner::Inpla(1), "#e69f00"),
        (Runner::Inpla(2), "#f3cf80"),
        (Inet(1), "#0072b2"),
        (Inet(2), "#56b4e9"),
        (Plain, "#888888"),
    ];
    let series = colours.map(|(runner, colour)| Series {
        name: runner.name(),
        colour,
        seconds: rows.iter().map(|row| row.seconds(runner)).collect(),
    });
    Chart { programs: rows.iter().map(|row| row.label.clone()).collect(), series: series.into() }
}
