//! Writes random systems, each with its test, for `tests/differential` to include.
//!
//! `INET_SEEDS=100..140` chooses other systems than the usual ones.

mod body;
mod directed;
mod rules;
mod types;
mod undirected;

use std::ops::Range;
use std::path::Path;
use std::{env, fs};
use types::Style;

const USUAL_SEEDS: Range<u64> = 0..15;

fn main() {
    println!("cargo::rerun-if-env-changed=INET_SEEDS");
    println!("cargo::rerun-if-changed=generator");
    let seeds = env::var("INET_SEEDS").map_or(USUAL_SEEDS, |text| {
        parse_range(&text).unwrap_or_else(|| panic!("INET_SEEDS is `{text}`, not a range such as 100..140"))
    });
    let modules = seeds.map(|seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let system = match seed % 5 {
            0 | 1 => directed::system(&mut rng, Style::Varied),
            2 => directed::system(&mut rng, Style::Loops),
            3 => directed::system(&mut rng, Style::Shared),
            _ => undirected::system(&mut rng),
        };
        format!("mod seed_{seed} {{\nuse super::*;\n{system}}}\n\n")
    });
    let directory = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&directory).join("systems.rs"), modules.collect::<String>())
        .expect("OUT_DIR is writable");
}

fn parse_range(text: &str) -> Option<Range<u64>> {
    let (start, end) = text.split_once("..")?;
    Some(start.parse().ok()?..end.parse().ok()?)
}

/// True `percent` times in a hundred.
fn chance(rng: &mut fastrand::Rng, percent: u32) -> bool {
    rng.u32(..100) < percent
}

fn pick<T: Clone>(rng: &mut fastrand::Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

/// `Name(a, b)`, or just `Name`.
fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) }
}
