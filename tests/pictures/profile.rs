//! Work and span.

use crate::systems::{endless, head_beside_endless, shuffled, sort};
use crate::texts;
use inet::inspect::Profile;
use inet::{Error, Job, inet};

// Section 7.2.2 of Shinya Sato's thesis.
inet! {
    system Additions;

    data Nat { Z, S(Nat) }

    agent Gather(y: Nat, r: out Nat) on Nat;
    Gather(y, r) >< Z    => r ~ y;
    Gather(y, r) >< S(x) => Gather(S(y), r) ~ x;

    agent Stream(y: Nat, r: out Nat) on Nat;
    Stream(y, r) >< Z    => r ~ y;
    Stream(y, r) >< S(x) => r ~ S(w), Stream(y, w) ~ x;

    net gather_left(m: Nat, n: Nat, p: Nat) -> (r: Nat) { Gather(n, w) ~ m, Gather(p, r) ~ w }
    net stream_left(m: Nat, n: Nat, p: Nat) -> (r: Nat) { Stream(n, w) ~ m, Stream(p, r) ~ w }
    net gather_right(m: Nat, n: Nat, p: Nat) -> (r: Nat) { Gather(w, r) ~ m, Gather(p, w) ~ n }
    net stream_right(m: Nat, n: Nat, p: Nat) -> (r: Nat) { Stream(w, r) ~ m, Stream(p, w) ~ n }
}

fn profile<T>(job: Job<T>) -> Profile {
    job.inspect().unwrap().profile().unwrap()
}

#[test]
fn the_two_additions_have_the_published_work_and_span() {
    for (m, n, p) in [(1, 0, 0), (2, 3, 4), (7, 2, 1), (20, 30, 5)] {
        let cost = |net: fn(Nat, Nat, Nat) -> Job<Nat>| {
            let [m, n, p] = [m, n, p].map(|count| (0..count).fold(Nat::Z, |less, _| Nat::S(less.into())));
            let profile = profile(net(m, n, p));
            (profile.work(), profile.span())
        };
        assert_eq!(cost(gather_left), (2 * m + n + 2, 2 * m + n + 2));
        assert_eq!(cost(stream_left), (2 * m + n + 2, m + n + 2));
        assert_eq!(cost(gather_right), (m + n + 2, m.max(n) + 1));
        assert_eq!(cost(stream_right), (m + n + 2, m.max(n) + 1));
    }
}

#[test]
fn the_work_is_what_a_parallel_run_counts() {
    let profile = profile(sort(shuffled(200)));
    assert_eq!(profile.work(), sort(shuffled(200)).run_with_stats().unwrap().1.interactions());
    assert_eq!(profile.work(), profile.rules().iter().map(|rule| rule.interactions()).sum::<u64>());
}

#[test]
fn each_rule_has_its_count_and_its_line() {
    let profile = profile(sort([4, 3, 2, 1]));
    assert_eq!(profile.rules().iter().map(|rule| rule.interactions()).collect::<Vec<_>>(), [6, 5, 4, 4]);
    let busiest = &profile.rules()[0];
    assert!(busiest.rule().contains("if y < p") && busiest.file().unwrap().ends_with("systems.rs"));
    let line = include_str!("systems.rs").lines().nth(busiest.line().unwrap() as usize - 1);
    assert!(line.unwrap().contains("if y < p"));
}

#[test]
fn a_long_run_is_charted_in_means() {
    let profile = profile(sort(shuffled(400)));
    let labels = texts(&profile.to_svg(), "text");
    assert!(labels[0].starts_with(&format!("work {}, span {},", profile.work(), profile.span())));
    assert!(labels.iter().any(|label| label.contains("a bar is the mean of")), "{labels:?}");
}

#[test]
fn a_finished_net_has_an_empty_profile() {
    let mut net = sort([2, 1]).inspect().unwrap();
    net.profile().unwrap();
    let empty = net.profile().unwrap();
    assert_eq!(empty.to_string(), "work 0, span 0, parallelism 0.0");
    assert!(!empty.to_svg().contains("NaN"));
    assert_eq!(net.finish().unwrap(), [1, 2]);
}

#[test]
fn a_limit_ends_the_profile_of_an_endless_run() {
    let mut net = endless().max_interactions(100).inspect().unwrap();
    assert!(matches!(net.profile(), Err(Error::InteractionLimit { .. })));
}

#[test]
fn a_profile_ends_with_the_outputs_if_the_job_does() {
    assert!(profile(head_beside_endless().until_ready().max_interactions(100)).span() <= 2);
}
