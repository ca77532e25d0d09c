//! Evaluates a logic circuit that is read from a netlist.
//!
//! `cargo run --example circuit examples/circuit/adder.bench` prints a truth table.
//! `cargo run --example circuit examples/circuit/adder.bench a=1 b=0` prints the rows with those inputs.

mod netlist;
mod rules;
#[path = "../sort/text.rs"]
mod text;

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "usage: circuit NETLIST [INPUT=0|1]…";
/// The table has a row for each combination of the inputs that are not set.
const MOST_UNSET: usize = 16;

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args_os().skip(1);
    let path = PathBuf::from(arguments.next().filter(|it| it != "--help" && it != "-h").ok_or(USAGE)?);
    let bytes = std::fs::read(&path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let netlist = text::lines(&bytes).and_then(|lines| netlist::parse(&lines));
    let netlist = netlist.map_err(|error| format!("{}: {error}", path.display()))?;

    let settings: Vec<_> = arguments.map(|word| word.to_string_lossy().into_owned()).collect();
    let inputs = columns(&netlist.inputs, &settings)?;
    let outputs = rules::evaluate(&netlist, inputs.clone()).run()?;

    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{} | {}", netlist.inputs.join(" "), netlist.outputs.join(" "))?;
    for index in 0..outputs[0].len() {
        writeln!(
            out,
            "{} | {}",
            row(&netlist.inputs, &inputs, index),
            row(&netlist.outputs, &outputs, index)
        )?;
    }
    Ok(out.flush()?)
}

/// The bits of each input. Those that no setting names count through their combinations.
fn columns(inputs: &[String], settings: &[String]) -> Result<Vec<Vec<bool>>, String> {
    let mut set = vec![None; inputs.len()];
    for setting in settings {
        let Some((name, bit @ ("0" | "1"))) = setting.split_once('=') else {
            return Err(format!("`{setting}` does not set an input to 0 or 1\n{USAGE}"));
        };
        let index = inputs.iter().position(|it| it == name).ok_or(format!("there is no input `{name}`"))?;
        if set[index].replace(bit == "1").is_some() {
            return Err(format!("`{name}` is set twice"));
        }
    }
    let mut unset = set.iter().filter(|bit| bit.is_none()).count();
    if unset > MOST_UNSET {
        return Err(format!("{unset} inputs make too long a table; set all but {MOST_UNSET}\n{USAGE}"));
    }
    let rows = 0..1_u32 << unset;
    let column = |bit: Option<bool>| {
        unset -= usize::from(bit.is_none());
        rows.clone().map(|row| bit.unwrap_or(row >> unset & 1 == 1)).collect()
    };
    Ok(set.into_iter().map(column).collect())
}

/// Each bit stands under the end of its signal's name.
fn row(names: &[String], columns: &[Vec<bool>], index: usize) -> String {
    let cell = |(name, bits): (&String, &Vec<bool>)| {
        " ".repeat(name.chars().count() - 1) + if bits[index] { "1" } else { "0" }
    };
    names.iter().zip(columns).map(cell).collect::<Vec<_>>().join(" ")
}
