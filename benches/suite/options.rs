//! The command line.

use std::path::PathBuf;

use lexopt::prelude::*;

use crate::Result;
use crate::measure::LONG_RUN;
use crate::programs::{self, Program};
use crate::sections::{self, Section};

const USAGE: &str = "\
usage: cargo bench -- [PROGRAM...] [OPTION...]

  PROGRAM            only this program, or all whose names contain this
  --section A,B      which sections to print, or `all` (default: main)
  --runs N           take the median of N runs (default: 5); outside the main section, a run of
                     more than {LONG_RUN} seconds is made once
  --threads A,B      the thread counts of the main section (default: 1,2,8)
  --no-inpla         skip Inpla
  --no-plain         skip plain Rust
  --chart FILE       also draw the main section as SVG
  --in-process       start no child process and print each run, for a profiler; takes
    --size N         another input size
    --plain          the plain Rust version

Inpla 0.13.4 is measured too when these variables are set:
  INPLA_CHECKOUT     its repository, for its benchmark programs
  INPLA_SINGLE       its single-thread build
  INPLA_THREADS      its multi-thread build (optional)

INET_DISABLE=reuse or INET_DISABLE=direct at compile time switches that optimisation off. The section
`switches` makes both builds, each in a target directory of its own.";

pub enum Mode {
    Help,
    /// Under `cargo test`: every program once, at a small size.
    Check,
    InProcess,
    Report,
}

pub struct Options {
    pub mode: Mode,
    pub sections: Vec<&'static Section>,
    pub runs: usize,
    pub threads: Vec<usize>,
    pub with_inpla: bool,
    pub with_plain: bool,
    pub only_plain: bool,
    pub size: Option<u64>,
    pub chart: Option<PathBuf>,
    named: Vec<&'static Program>,
}

impl Options {
    pub fn from_arguments() -> Result<Self> {
        let mut options = Self {
            mode: Mode::Check,
            sections: vec![&sections::ALL[0]],
            runs: 5,
            threads: vec![1, 2, 8],
            with_inpla: true,
            with_plain: true,
            only_plain: false,
            size: None,
            chart: None,
            named: Vec::new(),
        };
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                // Cargo passes this last.
                Long("bench") if matches!(options.mode, Mode::Check) => options.mode = Mode::Report,
                Long("bench") => {}
                Long("help") | Short('h') => options.mode = Mode::Help,
                Long("in-process") => options.mode = Mode::InProcess,
                Long("section") => options.sections = sections::named(&parser.value()?.string()?)?,
                Long("runs") => options.runs = parser.value()?.parse_with(positive)?,
                Long("threads") => {
                    options.threads =
                        parser.value()?.parse_with(|list| list.split(',').map(positive).collect())?;
                }
                Long("no-inpla") => options.with_inpla = false,
                Long("no-plain") => options.with_plain = false,
                Long("plain") => options.only_plain = true,
                Long("size") => options.size = Some(parser.value()?.parse()?),
                Long("chart") => options.chart = Some(parser.value()?.into()),
                Value(name) => options.named.extend(programs::named(&name.string()?)?),
                _ => return Err(format!("{}; see --help", argument.unexpected()).into()),
            }
        }
        Ok(options)
    }

    /// The programs named on the command line, or else those of the main table.
    pub fn programs(&self) -> Vec<&'static Program> {
        if self.named.is_empty() { programs::MAIN.to_vec() } else { self.named.clone() }
    }
}

fn positive(text: &str) -> Result<usize, std::num::ParseIntError> {
    text.parse().map(std::num::NonZeroUsize::get)
}

pub fn help() -> String {
    let sections: Vec<_> = sections::ALL.iter().map(|s| format!("  {:<18} {}", s.name, s.title)).collect();
    let programs: Vec<_> = programs::all().map(|p| format!("  {:<18} {}", p.name, p.label(p.size))).collect();
    let usage = USAGE.replace("{LONG_RUN}", &LONG_RUN.to_string());
    format!("{usage}\n\nSections:\n{}\n\nPrograms:\n{}", sections.join("\n"), programs.join("\n"))
}
