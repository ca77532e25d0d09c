//! Inpla, running the programs in its own checkout.
//!
//! Its time is the reduction time that it prints, which leaves out its start, its compiler and its exit.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{Sample, Sampler};
use crate::programs::{Program, church};
use crate::{Result, process};

/// Its threaded build sometimes ends early with a wrong result. Such a run is reported and repeated.
const ATTEMPTS: usize = 5;
/// Its exit code when a file ends without `exit`.
const END_OF_FILE: i32 = 255;
const TAIL_CALLS: &str = "-foptimise-tail-calls";

/// Where Inpla's version of a program comes from.
#[derive(Clone, Copy)]
pub enum Source {
    /// A file of its comparison with other languages, which prints the answer.
    Comparison(&'static str),
    /// One of those that prints whether its list is sorted.
    Sort(&'static str),
    /// One of its samples on unary numbers.
    Unary(&'static str),
    /// Its sample for (3, 5), with the argument changed.
    IntegerAckermann,
    /// The rules of its sample for `2 4 5 I I`, with another net.
    Church,
}

pub struct Inpla {
    checkout: PathBuf,
    single: PathBuf,
    threaded: Option<PathBuf>,
}

impl Inpla {
    pub fn from_environment() -> Result<Option<Self>> {
        let path = |name| std::env::var_os(name).map(PathBuf::from);
        match (path("INPLA_CHECKOUT"), path("INPLA_SINGLE"), path("INPLA_THREADS")) {
            (Some(checkout), Some(single), threaded) => Ok(Some(Self { checkout, single, threaded })),
            (None, None, None) => Ok(None),
            _ => Err("to measure Inpla, set both INPLA_CHECKOUT and INPLA_SINGLE".into()),
        }
    }

    /// A sampler for each of Inpla's ways to run `program`, of which the fastest counts: with its tail
    /// call optimisation, and from the file with reuse annotations (where there is none, as it is).
    pub fn samplers<'a>(&'a self, program: &'a Program, threads: usize) -> Result<Vec<Sampler<'a>>> {
        let executable = if threads == 1 { Some(&self.single) } else { self.threaded.as_ref() };
        let (Some(source), Some(executable)) = (program.inpla, executable) else { return Ok(Vec::new()) };
        let [file, reuse_file] = self.files(source, program.size)?;
        let ways = [(file, Some(TAIL_CALLS)), (reuse_file, None)];
        let samplers = ways.map(|(file, flag)| -> Sampler<'a> {
            Box::new(move || {
                let mut command = Command::new(executable);
                command.args(flag).arg("-f").arg(&file);
                if threads > 1 {
                    command.args(["-t", &threads.to_string()]);
                }
                // The heap setting that its own benchmark script gives this program.
                if program.name == "queens" {
                    command.args(["-Xmt", "6"]);
                }
                sample_until_right(&mut command, program, source)
            })
        });
        Ok(samplers.into())
    }

    fn files(&self, source: Source, size: u64) -> Result<[PathBuf; 2]> {
        let pair = |directory: &str, stem: &str| {
            ["", "-reuse"].map(|suffix| self.checkout.join(directory).join(format!("{stem}{suffix}.in")))
        };
        let files = match source {
            Source::Comparison(stem) | Source::Sort(stem) => pair("comparison/Inpla/src", stem),
            Source::Unary(stem) => pair("sample/unary_numbers/GCM2023", stem),
            Source::IntegerAckermann => {
                let rules = self.text_before("// main", "sample/recursive_functions/ack_3_5.in")?;
                generated("ackermann.in", format!("{rules}ackMain(r) ~ (3, {size});\nr;\n"))?
            }
            Source::Church => {
                let rules = self.text_before("// Nets", "sample/lambda/245II.in")?;
                generated("church.in", rules + &church_net([2, 7, size]))?
            }
        };
        match files.iter().find(|file| !file.is_file()) {
            Some(missing) => Err(format!("{} is missing; check INPLA_CHECKOUT", missing.display()).into()),
            None => Ok(files),
        }
    }

    fn text_before(&self, marker: &str, file: impl AsRef<Path>) -> Result<String> {
        let path = self.checkout.join(file);
        let text = fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        let (before, _) = text.split_once(marker).ok_or(format!("{} has no `{marker}`", path.display()))?;
        Ok(before.into())
    }
}

fn generated(name: &str, text: String) -> Result<[PathBuf; 2]> {
    let path = process::scratch("inpla")?.join(name);
    fs::write(&path, text)?;
    Ok([path.clone(), path])
}

/// `a b c I I` as one statement, in the agents of Inpla's sample.
fn church_net([a, b, c]: [u64; 3]) -> String {
    let numeral = |name: char, n: u64| {
        let applications = (0..n).map(|i| format!("App({name}{}, {name}{i})", i + 1));
        let uses = applications.reduce(|inner, outer| format!("C({outer}, {inner})")).unwrap_or_default();
        format!("Lam(Lam({name}{n}, {name}0, {name}), B({name}, {uses}, V), V)")
    };
    let (a, b, c) = (numeral('a', a), numeral('b', b), numeral('c', c));
    format!("{a} ~ App(App(App(App(r, Lam(j, j, V)), Lam(i, i, V)), {c}), {b});\nr;\n")
}

fn sample_until_right(command: &mut Command, program: &Program, source: Source) -> Result<Sample> {
    for _ in 0..ATTEMPTS {
        match sample(command, program, source) {
            Ok(sample) => return Ok(sample),
            Err(error) => eprintln!("Inpla on {}: {error}", program.name),
        }
    }
    Err(format!("{command:?} gave no right result in {ATTEMPTS} runs").into())
}

fn sample(command: &mut Command, program: &Program, source: Source) -> Result<Sample> {
    let finished = process::run_allowing(command, END_OF_FILE)?;
    let mut sample = Sample { peak_bytes: finished.peak_bytes, ..Sample::default() };
    // Each net is followed by `(N interactions, S sec)`, or by `(N interactions by T threads, S sec)`.
    for line in finished.output.lines() {
        if let [count, _, .., seconds, "sec)"] = line.split(' ').collect::<Vec<_>>()[..] {
            sample.interactions += count.trim_start_matches('(').parse::<u64>()?;
            sample.seconds += seconds.parse::<f64>()?;
        }
    }
    let answer = finished.output.lines().last().unwrap_or_default().trim();
    let right = match source {
        Source::Sort(_) => answer == "True",
        Source::Church => answer.starts_with("Lam(") && sample.interactions == church::INTERACTIONS,
        _ => answer.parse() == Ok((program.expected)(program.size)),
    };
    if right && sample.seconds > 0.0 {
        Ok(sample)
    } else {
        Err(format!("wrong result `{answer:.60}`").into())
    }
}
