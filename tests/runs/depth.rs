//! Depth costs heap, never stack. The ignored test goes ten million deep.

use inet::{Term, inet};

use crate::assert_fails;

inet! {
    system Depth;

    // It nests to the left, through a list and through a tuple, so that no loop over a tail can serve.
    #[derive(Debug, Clone, PartialEq)]
    #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
    data Nest { Core, Left(Nest, String), Listed(List<Nest>), Paired((Nest, u8)) }

    agent Wrap(inner: Nest, r: out Nest) on usize;
    Wrap(inner, r) >< 0               => r ~ inner;
    Wrap(inner, r) >< n if n % 3 == 0 => Wrap(Left(inner, String::new()), r) ~ n - 1;
    Wrap(inner, r) >< n if n % 3 == 1 => Wrap(Listed([inner]), r) ~ n - 1;
    Wrap(inner, r) >< n               => Wrap(Paired((inner, 0)), r) ~ n - 1;

    agent Measure(r: out usize) on Nest;
    Measure(r) >< Core            => r ~ 0;
    Measure(r) >< Left(x, _)      => Measure(below) ~ x, r ~ below + 1;
    Measure(r) >< Listed([])      => r ~ 1;
    Measure(r) >< Listed([x | _]) => Measure(below) ~ x, r ~ below + 1;
    Measure(r) >< Paired((x, _))  => Measure(below) ~ x, r ~ below + 1;

    net nest(depth: usize) -> (r: Nest) { Wrap(Core, r) ~ depth }
    net measure(x: Nest) -> (r: usize) { Dup(Measure(r), Erase) ~ x }

    #[shared]
    #[derive(PartialEq)]
    data Chain { Start, Link(Chain, u8) }
    agent Forge(chain: Chain, r: out Chain) on usize;
    Forge(chain, r) >< 0 => r ~ chain;
    Forge(chain, r) >< n => Forge(Link(chain, 0), r) ~ n - 1;
    net chains(depth: usize) -> (a: Chain, b: Chain) { Forge(Start, Dup(a, Dup(b, Erase))) ~ depth }

    // A row of agents, each waiting for the one before, which is set off at the very end or never.
    agent Relay(r: out usize) on usize;
    Relay(r) >< n => r ~ n + 1;
    agent Row(start: in usize, end: out usize, done: out usize) on usize;
    Row(start, end, done) >< 0 => end ~ start, done ~ 0;
    Row(start, end, done) >< n => Relay(next) ~ start, Row(next, end, done) ~ n - 1;
    net dominoes(length: usize) -> (r: usize) { Row(push, r, push) ~ length }
    net ring(length: usize) -> (r: usize) { Row(back, Dup(back, r), Erase) ~ length }

    agent Tip;
    agent Bend(inner, other);
    net copy_term(x: Term) -> (r: Term) { Dup(r, Erase) ~ x }
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

fn data(depth: usize) {
    for threads in [1, 2] {
        let deep = nest(depth).threads(threads).run().unwrap();
        let copy = deep.clone();
        assert!(copy == deep);
        assert!(format!("{deep:?}").len() > 8 * depth);
        assert_eq!(measure(deep).threads(threads).run().unwrap(), depth);
        assert_fails!(measure(copy).threads(threads).max_interactions(depth as u64).run(), InteractionLimit);
    }
    drop(measure(nest(depth).run().unwrap()));
}

fn shared_data(depth: usize) {
    let (a, b) = chains(depth).run().unwrap();
    assert!(a == b);
}

fn waiting_agents(depth: usize) {
    for threads in [1, 2] {
        assert_eq!(dominoes(depth).threads(threads).run().unwrap(), depth);
    }
    let message = assert_fails!(ring(depth).run(), Deadlock);
    assert!(message.contains("Relay") && message.len() < 4_000, "a message of {} bytes", message.len());
}

fn terms(depth: usize) {
    for (open, close) in [("Bend(", ", 1)"), ("[", "]"), ("(", ", Tip)")] {
        let text = format!("{}Tip{}", open.repeat(depth), close.repeat(depth));
        let term: Term = text.parse().unwrap();
        let copy = copy_term(term.clone()).run().unwrap();
        assert!(copy == term && copy.to_string() == text);
    }
}

const DEPTH: usize = 100_000;

#[test]
fn data_is_built_reduced_read_and_dropped() {
    on_a_small_stack(|| data(DEPTH));
}

#[test]
fn shared_data_is_too() {
    on_a_small_stack(|| shared_data(DEPTH));
}

#[test]
fn long_rows_of_waiting_agents_fire_or_are_reported() {
    on_a_small_stack(|| waiting_agents(DEPTH));
}

#[test]
fn terms_are_parsed_reduced_and_printed() {
    on_a_small_stack(|| terms(DEPTH));
}

#[cfg(feature = "serde")]
#[test]
fn serde_derives_work_at_any_depth() {
    use serde::Deserialize;
    on_a_small_stack(|| {
        let shallow = serde_json::to_string(&nest(3).run().unwrap()).unwrap();
        assert_eq!(shallow, r#"{"Listed":[{"Paired":[{"Left":["Core",""]},0]}]}"#);
        let deep = nest(DEPTH).run().unwrap();
        let json = serde_json::to_string(&deep).unwrap();
        let mut reader = serde_json::Deserializer::from_str(&json);
        reader.disable_recursion_limit();
        assert!(Nest::deserialize(&mut reader).unwrap() == deep);
    });
}

#[test]
#[ignore = "needs minutes and several gigabytes in a debug build"]
fn ten_million_deep() {
    for test in [data, shared_data, waiting_agents, terms] {
        on_a_small_stack(move || test(10_000_000));
    }
}
