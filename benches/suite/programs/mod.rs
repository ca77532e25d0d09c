//! The measured programs. Each is a net, most have a plain Rust twin, and all can be checked.
//!
//! Those of the main table follow the algorithms of Inpla's own benchmarks step for step, also where
//! a better one is known, so that the times compare evaluators and not programs.

mod ackermann;
mod boxed_sorts;
mod built;
pub mod church;
mod fib;
pub mod functions;
mod pipeline;
mod queens;
pub mod sharing;
mod sorts;
mod unary;

use inet::{Job, Stats};

use crate::Result;
use crate::peers::inpla::Source;
use crate::report::grouped;

pub use built::CHAIN;
pub use fib::FIB;
pub use pipeline::{PIPELINE, STREAM};

/// The main table.
pub const MAIN: [&Program; 11] = [
    &fib::FIB,
    &ackermann::STREAMING,
    &ackermann::INTEGER,
    &sorts::BUBBLE,
    &sorts::INSERTION,
    &sorts::QUICK,
    &sorts::MERGE,
    &queens::QUEENS,
    &unary::ACKERMANN,
    &unary::FIBONACCI,
    &church::CHURCH,
];

/// Programs that only other sections use.
const OTHERS: &[&Program] = &[
    &PIPELINE,
    &STREAM,
    &CHAIN,
    &functions::FIB,
    &functions::QUICK,
    &functions::QUEENS,
    &functions::QUEENS_RULES,
    &sharing::COPIED,
    &sharing::SHARED,
];

/// A net's answer, and its statistics where the way of running gives them.
type Outcome = Result<(u64, Option<Stats>)>;

pub struct Program {
    /// Its name on the command line.
    pub name: &'static str,
    /// Its name in tables, with `{}` for the size.
    title: &'static str,
    pub size: u64,
    /// A size that is quick in a debug build.
    pub small_size: u64,
    /// Two sizes, the second with about ten times the input, or the work where the input is a number.
    pub scaling: [u64; 2],
    /// Runs a size on some threads.
    pub net: fn(u64, usize) -> Outcome,
    pub plain: Option<fn(u64) -> u64>,
    /// The right answer for a size, found in another way.
    pub expected: fn(u64) -> u64,
    pub inpla: Option<Source>,
}

impl Program {
    pub fn label(&self, size: u64) -> String {
        self.title.replace("{}", &grouped(size))
    }
}

pub fn all() -> impl Iterator<Item = &'static Program> {
    MAIN.into_iter().chain(OTHERS.iter().copied())
}

/// The program of this name, or else all whose names contain it.
pub fn named(name: &str) -> Result<Vec<&'static Program>> {
    if let Some(program) = all().find(|program| program.name == name) {
        return Ok(vec![program]);
    }
    let matching: Vec<_> = all().filter(|program| program.name.contains(name)).collect();
    if matching.is_empty() {
        Err(format!("no program is called `{name}`; see --help").into())
    } else {
        Ok(matching)
    }
}

fn run(job: Job<u64>, threads: usize) -> Outcome {
    let (answer, stats) = job.threads(threads).run_with_stats()?;
    Ok((answer, Some(stats)))
}
