//! Timing the suite's own programs, in this process or in a child.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::options::Options;
use crate::programs::{self, Program};
use crate::{Result, process};

#[derive(Clone, Copy)]
pub enum Engine {
    Net { threads: usize },
    Plain,
}

#[derive(Clone, Copy, Default)]
pub struct Sample {
    pub seconds: f64,
    pub peak_bytes: Option<u64>,
    pub interactions: u64,
    pub hand_overs: u64,
    pub shared_writes: u64,
}

/// One way to take a sample.
pub type Sampler<'a> = Box<dyn Fn() -> Result<Sample> + 'a>;

/// Outside the main section, a run that takes more seconds than this is not repeated.
pub const LONG_RUN: f64 = 2.0;

/// Each sampler's run of median time, or its only run if that is long.
pub fn medians(runs: usize, samplers: &[Sampler<'_>]) -> Result<Vec<Sample>> {
    medians_repeating(runs, samplers, |index, first_round| first_round[index].seconds <= LONG_RUN)
}

/// After a first round, repeats the samplers that `repeat` picks by index. They take turns, so that a
/// drift in the machine's speed reaches them all alike.
pub fn medians_repeating(
    runs: usize,
    samplers: &[Sampler<'_>],
    repeat: impl Fn(usize, &[Sample]) -> bool,
) -> Result<Vec<Sample>> {
    let first_round = samplers.iter().map(|sampler| sampler()).collect::<Result<Vec<_>>>()?;
    let mut samples: Vec<_> = first_round.iter().map(|&sample| vec![sample]).collect();
    for _ in 1..runs {
        for index in (0..samplers.len()).filter(|&index| repeat(index, &first_round)) {
            samples[index].push(samplers[index]()?);
        }
    }
    Ok(samples.into_iter().map(median).collect())
}

pub fn median(mut samples: Vec<Sample>) -> Sample {
    samples.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    samples[samples.len() / 2]
}

/// Samples in a child process of this build.
pub fn child(program: &Program, size: u64, engine: Engine) -> Sampler<'_> {
    Box::new(move || in_child(&std::env::current_exe()?, program, size, engine))
}

/// Takes a sample with the build of this suite at `executable`.
pub fn in_child(executable: &Path, program: &Program, size: u64, engine: Engine) -> Result<Sample> {
    let mut command = Command::new(executable);
    command.args([program.name, "--in-process", "--runs=1", &format!("--size={size}")]);
    match engine {
        Engine::Net { threads } => command.arg(format!("--threads={threads}")),
        Engine::Plain => command.arg("--plain"),
    };
    let finished = process::run(&mut command)?;
    let field = |name: &str| {
        let mut fields = finished.output.split_whitespace().filter_map(|word| word.split_once('='));
        fields
            .find(|(key, _)| *key == name)
            .map(|(_, value)| value)
            .ok_or(format!("the child gave no {name}"))
    };
    Ok(Sample {
        seconds: field("seconds")?.parse()?,
        peak_bytes: finished.peak_bytes,
        interactions: field("interactions")?.parse()?,
        hand_overs: field("hand_overs")?.parse()?,
        shared_writes: field("shared_writes")?.parse()?,
    })
}

/// Runs the chosen programs here, and prints a line for each run. [`in_child`] reads that line.
pub fn in_process(options: &Options) -> Result<()> {
    let engines: Vec<(Engine, String)> = if options.only_plain {
        vec![(Engine::Plain, "plain".into())]
    } else {
        options
            .threads
            .iter()
            .map(|&threads| (Engine::Net { threads }, format!("threads={threads}")))
            .collect()
    };
    for program in options.programs() {
        for (engine, label) in &engines {
            for _ in 0..options.runs {
                let Sample { seconds, interactions, hand_overs, shared_writes, .. } =
                    checked_run(program, options.size.unwrap_or(program.size), *engine)?;
                println!(
                    "{} {label} seconds={seconds:.6} interactions={interactions} hand_overs={hand_overs} \
                     shared_writes={shared_writes}",
                    program.name
                );
            }
        }
    }
    Ok(())
}

pub fn check_small_sizes() -> Result<()> {
    for program in programs::all() {
        let nets = [1, 2].map(|threads| Engine::Net { threads });
        for engine in nets.into_iter().chain(program.plain.map(|_| Engine::Plain)) {
            checked_run(program, program.small_size, engine)?;
        }
        println!("{} ... ok", program.name);
    }
    Ok(())
}

/// The time covers making the input, starting threads, reducing, reading the result and freeing.
fn checked_run(program: &Program, size: u64, engine: Engine) -> Result<Sample> {
    let start = Instant::now();
    let (answer, stats) = match engine {
        Engine::Net { threads } => (program.net)(black_box(size), threads)?,
        Engine::Plain => {
            let plain = program.plain.ok_or(format!("{} has no plain Rust version", program.name))?;
            (black_box(plain(black_box(size))), None)
        }
    };
    let mut sample = Sample { seconds: start.elapsed().as_secs_f64(), ..Sample::default() };
    if let Some(stats) = stats {
        sample.interactions = stats.interactions();
        sample.hand_overs = stats.hand_overs();
        sample.shared_writes = stats.shared_writes();
    }
    let expected = (program.expected)(size);
    if answer != expected {
        return Err(format!("{} gave {answer}, not {expected}", program.label(size)).into());
    }
    Ok(sample)
}
