//! Church numerals in the untyped system of the `church` example.

#[path = "../../../examples/church/rules.rs"]
mod rules;

use super::{Outcome, Program, Source};
use rules::{church, numeral};

pub const CHURCH: Program = Program {
    name: "church",
    title: "Church 2 7 {} I I",
    size: 6,
    small_size: 2,
    scaling: [5, 7],
    net: reduces_to_identity,
    plain: None,
    expected: |_| 1,
    inpla: Some(Source::Church),
};

/// The published count for `2 7 6 I I`.
pub const INTERACTIONS: u64 = 15_676_873;

fn reduces_to_identity(last: u64, threads: usize) -> Outcome {
    let job = church(numeral(2), numeral(7), numeral(last.try_into()?));
    let (term, stats) = job.threads(threads).run_with_stats()?;
    if last == CHURCH.size && stats.interactions() != INTERACTIONS {
        return Err(format!("Church took {} interactions, not {INTERACTIONS}", stats.interactions()).into());
    }
    Ok(((term == "Lam(x, x, End)".parse()?).into(), Some(stats)))
}
