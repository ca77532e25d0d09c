//! One program on HVM2 and in OCaml, for scale.

use crate::Result;
use crate::measure::{self, Engine};
use crate::options::Options;
use crate::peers::languages::{hvm, ocaml};
use crate::programs::FIB;
use crate::report::{Table, ratio, seconds};

pub fn print(options: &Options) -> Result<()> {
    let ours = |engine| Some(measure::child(&FIB, FIB.size, engine));
    let entries = [
        ("inet, 1 thread", ours(Engine::Net { threads: 1 })),
        ("inet, 2 threads", ours(Engine::Net { threads: 2 })),
        ("plain Rust", ours(Engine::Plain)),
        ("OCaml (ocamlopt)", ocaml()?),
        ("HVM2 (Bend to C), 1 thread", hvm(1)?),
        ("HVM2 (Bend to C), 2 threads", hvm(2)?),
    ];
    let (mut names, mut samplers) = (Vec::new(), Vec::new());
    for (name, sampler) in entries {
        match sampler {
            Some(sampler) => {
                names.push(name);
                samplers.push(sampler);
            }
            None => eprintln!("skipping {name}: its tools are not on the path"),
        }
    }
    let samples = measure::medians(options.runs, &samplers)?;
    let mut table = Table::new([&FIB.label(FIB.size), "seconds", "times the first row"]);
    for (name, sample) in names.into_iter().zip(&samples) {
        table.row([name.into(), seconds(sample.seconds), ratio(sample.seconds / samples[0].seconds)]);
    }
    println!("{table}");
    Ok(())
}
