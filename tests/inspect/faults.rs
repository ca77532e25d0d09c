//! A net that goes wrong stays there to be looked at.

use inet::{Cancel, Error, inet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

inet! {
    system Faulty;

    #[derive(Debug)]
    data Nat { Z, S(Nat) }

    agent Copy(r: out Nat) on Nat;
    Copy(r) >< Z    => r ~ Z;
    Copy(r) >< S(n) => r ~ S(w), Copy(w) ~ n;

    #[partial]
    agent Half(r: out u64) on u64;
    Half(r) >< n if n % 2 == 0 => r ~ n / 2;

    agent Parse(r: out u64) on String;
    Parse(r) >< text => r ~ 100 / text.parse::<u64>()?;

    agent Grow(kept: List<u64>) on u64;
    Grow(kept) >< n => Grow([n | kept]) ~ n + 1;

    agent Tag(n: u8, x);

    net knot() -> (r: Nat) { Dup(r, a) ~ b, Copy(b) ~ a }
    net aside() -> (r: u64) { r ~ 1, Copy(a) ~ b, Copy(b) ~ a }
    net halves(m: u64, n: u64) -> (a: u64, b: u64) { Half(a) ~ m, Half(b) ~ n }
    net parse(text: String) -> (a: u64, b: u64) { Parse(a) ~ text, Half(b) ~ 8 }
    net grow() -> (r: u64) { Grow([]) ~ 0, Half(r) ~ 8 }
    net same(t: Term) -> (r: Term) { r ~ t }
}

#[test]
fn a_pair_without_a_rule_is_kept_and_the_rest_goes_on() {
    let mut net = halves(3, 4).inspect().unwrap();
    assert!(net.run_until(|_| false).unwrap().is_none());
    assert_eq!(net.to_string(), "b ~ 2,\nHalf(a) ~ 3");
    assert_eq!(net.stuck_pairs().iter().map(|pair| pair.agents()).collect::<Vec<_>>(), [("Half", "u64")]);
    assert_eq!(net.finish().unwrap_err().to_string(), "no rule for `Half(a) >< 3`");
}

#[test]
fn a_deadlock_prints_its_cycle_and_reads_as_the_runtimes() {
    let net = knot().inspect().unwrap();
    assert!(["x0 ~ Dup(r, Copy(x0))", "x0 ~ Copy(Dup(r, x0))"].contains(&&*net.to_string()), "{net}");
    assert_eq!(net.finish().unwrap_err().to_string(), knot().run().unwrap_err().to_string());
}

#[test]
fn a_cycle_that_no_output_needs_is_left_over() {
    let (output, stats) = aside().inspect().unwrap().finish_with_stats().unwrap();
    assert_eq!((output, stats.leftover()), (1, 2));
}

#[test]
fn a_rule_that_fails_gives_its_error_and_leaves_its_pair() {
    let mut net = parse("ten".into()).inspect().unwrap();
    let error = net.run_until(|_| false).unwrap_err();
    assert!(std::error::Error::source(&error).unwrap().is::<std::num::ParseIntError>());
    net.run_until(|_| false).unwrap();
    assert_eq!(net.to_string(), "b ~ 4,\nParse(a) ~ _");
    assert_eq!(net.finish().unwrap_err().to_string(), error.to_string());
}

#[test]
fn the_net_is_whole_after_a_panic() {
    let mut net = parse("0".into()).inspect().unwrap();
    assert!(catch_unwind(AssertUnwindSafe(|| net.run_until(|_| false))).is_err());
    assert!(net.diagram().to_svg().contains("Parse"));
    assert!(matches!(net.finish(), Err(Error::Rule { .. })));
}

#[test]
fn the_jobs_settings_hold() {
    let finish = |job: inet::Job<u64>| job.inspect().unwrap().finish();
    let cancel = Cancel::new();
    cancel.cancel();
    assert!(matches!(finish(grow().cancel_on(&cancel)), Err(Error::Cancelled { .. })));
    assert!(matches!(finish(grow().max_interactions(50)), Err(Error::InteractionLimit { .. })));
    assert!(matches!(finish(grow().max_memory(10_000)), Err(Error::MemoryLimit { .. })));
    assert!(matches!(finish(grow().timeout(Duration::from_millis(1))), Err(Error::TimedOut { .. })));
    assert_eq!(finish(grow().until_ready()).unwrap(), 4);
    assert!(halves(2, 4).max_interactions(2).inspect().unwrap().finish().is_ok());
}

#[test]
fn terms_are_judged_as_by_the_runtime() {
    let bad = [
        "Nope",
        "Tag(1)",
        "Tag(256, [])",
        "Tag([], [])",
        "Tag(1, x)",
        "(x, x, x)",
        "(1,)",
        "9223372036854775808",
    ];
    let job = |text: &str| same(text.parse().unwrap());
    for text in bad {
        let error = job(text).inspect().unwrap_err();
        assert!(matches!(error, Error::BadTerm { .. }), "{text}");
        assert_eq!(error.to_string(), job(text).run().unwrap_err().to_string());
    }
    let good = "Tag(255, [-7, (x0, Erase, []) | Dup(x0, 1)])";
    assert_eq!(job(good).inspect().unwrap().finish().unwrap().to_string(), good);
}
