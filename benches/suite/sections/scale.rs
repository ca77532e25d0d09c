//! Time and memory on larger inputs.

use crate::Result;
use crate::measure::{self, Engine, Sample};
use crate::options::Options;
use crate::programs::church::CHURCH;
use crate::programs::{PIPELINE, STREAM};
use crate::report::{self, Table, grouped, megabytes, ratio, seconds};

pub fn growth(options: &Options) -> Result<()> {
    let mut table = Table::new([
        "program",
        "from size",
        "interactions",
        "time",
        "plain Rust's time",
        "MB before",
        "MB after",
    ]);
    for program in options.programs() {
        let [small, large] = program.scaling;
        eprintln!("measuring {}", program.label(large));
        let plain = program.plain.filter(|_| options.with_plain).map(|_| Engine::Plain);
        let engines = [Engine::Net { threads: 1 }].into_iter().chain(plain);
        let samplers =
            engines.flat_map(|engine| program.scaling.map(|size| measure::child(program, size, engine)));
        let samples = measure::medians(options.runs, &Vec::from_iter(samplers))?;
        let longer = |pair: &[Sample]| ratio(pair[1].seconds / pair[0].seconds);
        table.row([
            program.label(large),
            grouped(small),
            ratio(samples[1].interactions as f64 / samples[0].interactions as f64),
            longer(&samples),
            samples.get(2..4).map(longer).unwrap_or_default(),
            megabytes(samples[0].peak_bytes),
            megabytes(samples[1].peak_bytes),
        ]);
    }
    println!("By what factor work and time grow on one thread, and the peak memory:\n\n{table}");
    Ok(())
}

pub fn large_runs(options: &Options) -> Result<()> {
    let mut table = Table::new(["program", "on", "seconds", "peak MB"]);
    for (program, size) in [(&PIPELINE, PIPELINE.size), (&STREAM, STREAM.size), (&CHURCH, 7)] {
        eprintln!("measuring {}", program.label(size));
        let counts = [1, 2];
        let samplers = counts.map(|threads| measure::child(program, size, Engine::Net { threads }));
        for (threads, sample) in counts.into_iter().zip(measure::medians(options.runs, &samplers)?) {
            table.row([
                program.label(size),
                report::threads(threads),
                seconds(sample.seconds),
                megabytes(sample.peak_bytes),
            ]);
        }
    }
    println!("{table}");
    Ok(())
}
