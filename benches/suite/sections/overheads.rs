//! What the runtime adds to the work of the rules.

use std::hint::black_box;
use std::time::Instant;

use crate::Result;
use crate::measure::{self, Engine, Sample};
use crate::options::Options;
use crate::report::{Table, grouped};

pub fn counters(options: &Options) -> Result<()> {
    let counts: Vec<usize> = options.threads.iter().copied().filter(|&threads| threads > 1).collect();
    if counts.is_empty() {
        return Err("the counters need more than one thread".into());
    }
    let headings = counts
        .iter()
        .flat_map(|n| [format!("hand-overs, {n} threads"), format!("shared writes, {n} threads")]);
    let mut table = Table::new(["program".into()].into_iter().chain(headings));
    for program in options.programs() {
        let samplers =
            counts.iter().map(|&threads| measure::child(program, program.size, Engine::Net { threads }));
        let cells = measure::medians(1, &Vec::from_iter(samplers))?.into_iter().flat_map(|sample| {
            let millions = sample.interactions as f64 / 1e6;
            [sample.hand_overs, sample.shared_writes].map(|count| format!("{:.2}", count as f64 / millions))
        });
        table.row([program.label(program.size)].into_iter().chain(cells));
    }
    println!("For each million interactions, in one run:\n\n{table}");
    Ok(())
}

inet::inet! {
    system Small;

    agent Sum(so_far: u64, r: out u64) on u64;
    Sum(so_far, r) >< 0 => r ~ so_far;
    Sum(so_far, r) >< n => Sum(so_far + n, r) ~ n - 1;

    net sum_to(n: u64) -> (r: u64) { Sum(0, r) ~ n }
}

pub fn small_job(options: &Options) -> Result<()> {
    const JOBS: u32 = 200_000;
    let mut samples = Vec::new();
    for _ in 0..options.runs {
        let start = Instant::now();
        for _ in 0..JOBS {
            assert_eq!(sum_to(black_box(9)).run()?, 45);
        }
        samples.push(Sample { seconds: start.elapsed().as_secs_f64(), ..Sample::default() });
    }
    let microseconds = measure::median(samples).seconds * 1e6 / f64::from(JOBS);
    let (_, stats) = sum_to(9).run_with_stats()?;
    let mut table = Table::new(["job", "µs", "threads used"]);
    let job = format!("{} interactions, default settings", grouped(stats.interactions()));
    table.row([job, format!("{microseconds:.2}"), stats.threads_used().to_string()]);
    println!("{table}");
    Ok(())
}
