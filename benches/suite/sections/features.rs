//! What functions, `#[shared]` data and the builder cost or save.

use crate::Result;
use crate::measure::{self, Engine, Sample};
use crate::options::Options;
use crate::programs::{CHAIN, Program, functions, sharing};
use crate::report::{Table, grouped, megabytes, ratio, seconds};

pub fn functions(options: &Options) -> Result<()> {
    let mut table = Table::new([
        "program",
        "rules, seconds",
        "functions, seconds",
        "times the rules' time",
        "speed-up of rules, 2 threads",
        "speed-up of functions, 2 threads",
    ]);
    for pair in functions::PAIRS {
        let [rules, functions] = on_one_and_two_threads(pair, options)?;
        let speed_up = |[one, two]: [Sample; 2]| ratio(one.seconds / two.seconds);
        table.row([
            pair[0].label(pair[0].size),
            seconds(rules[0].seconds),
            seconds(functions[0].seconds),
            ratio(functions[0].seconds / rules[0].seconds),
            speed_up(rules),
            speed_up(functions),
        ]);
    }
    println!("{table}");
    Ok(())
}

pub fn sharing(options: &Options) -> Result<()> {
    let pair = [&sharing::COPIED, &sharing::SHARED];
    let label = pair[0].label(pair[0].size);
    let mut table =
        Table::new([&label, "seconds, 1 thread", "seconds, 2 threads", "interactions", "peak MB"]);
    for (name, [one, two]) in
        ["`data`", "`#[shared] data`"].into_iter().zip(on_one_and_two_threads(pair, options)?)
    {
        let (interactions, peak) = (grouped(one.interactions), megabytes(one.peak_bytes));
        table.row([name.into(), seconds(one.seconds), seconds(two.seconds), interactions, peak]);
    }
    println!("{table}");
    Ok(())
}

pub fn builder(options: &Options) -> Result<()> {
    let sizes = [CHAIN.size / 100, CHAIN.size / 10, CHAIN.size];
    let samplers = sizes.map(|size| measure::child(&CHAIN, size, Engine::Net { threads: 1 }));
    let mut table = Table::new(["agents", "seconds to build and run", "ns for each agent", "peak MB"]);
    for (size, sample) in sizes.into_iter().zip(measure::medians(options.runs, &samplers)?) {
        let each = format!("{:.0}", sample.seconds * 1e9 / size as f64);
        table.row([grouped(size), seconds(sample.seconds), each, megabytes(sample.peak_bytes)]);
    }
    println!("{table}");
    Ok(())
}

fn on_one_and_two_threads(pair: [&Program; 2], options: &Options) -> Result<[[Sample; 2]; 2]> {
    let samplers = pair
        .map(|program| [1, 2].map(|threads| measure::child(program, program.size, Engine::Net { threads })));
    let samples = measure::medians(options.runs, samplers.as_flattened())?;
    Ok([[samples[0], samples[1]], [samples[2], samples[3]]])
}
