//! Stepping, choosing and printing.

use inet::inspect::Step;
use inet::{Term, inet};

struct Opaque;

const FIRST_RULE: u32 = line!() + 8;
inet! {
    system Stepped;

    #[derive(Debug, Clone, PartialEq)]
    data Nat { Z, S(Nat) }

    agent Add(y: Nat, r: out Nat) on Nat;
    Add(y, r) >< Z    => r ~ y;
    Add(y, r) >< S(x) => r ~ S(w), Add(y, w) ~ x;

    agent Fib(r: out u64) on u64;
    Fib(r) >< 0 | 1 => r ~ 1;
    Fib(r) >< n     => Fib(a) ~ n - 1, Fib(b) ~ n - 2, r ~ a + b;

    agent Last(label: String, r: out (String, List<u8>)) on List<u8>;
    Last(label, r) >< []          => r ~ (label, []);
    Last(label, r) >< [x]         => r ~ (label, [x]);
    Last(label, r) >< [_, y | ys] => Last(label, r) ~ [y | ys];

    agent Hold(thing: Opaque) on u8;
    Hold(_) >< _ => {}

    agent Lam(x, body);
    agent App(argument, r);
    Lam(x, body) >< App(argument, r) => x ~ argument, body ~ r;

    agent Head(r);
    Head(r) >< [int n | _] => r ~ n;

    net head(xs: Term) -> (r: Term) { Head(r) ~ xs }
    net add(x: Nat, y: Nat) -> (r: Nat) { Add(y, r) ~ x }
    net both(x: Nat, n: u64) -> (sum: Nat, fib: u64) { Add(Z, sum) ~ x, Fib(fib) ~ n }
    net fib(n: u64) -> (r: u64) { Fib(r) ~ n }
    net last(label: String, xs: List<u8>) -> (r: (String, List<u8>)) { Last(label, r) ~ xs }
    net hold() { Hold(Opaque) ~ 1 }
    net apply(f: Term, x: Term) -> (r: Term) { f ~ App(x, r) }
}

fn nat(n: u32) -> Nat {
    (0..n).fold(Nat::Z, |less, _| Nat::S(less.into()))
}

#[test]
fn each_step_rewrites_the_printed_net() {
    let mut net = add(nat(2), nat(1)).inspect().unwrap();
    let mut texts = vec![net.to_string()];
    while net.step().unwrap().is_some() {
        texts.push(net.to_string());
    }
    let expected = [
        "Add(S(Z), r) ~ S(S(Z))",
        "r ~ S(x0),\nAdd(S(Z), x0) ~ S(Z)",
        "r ~ S(S(x0)),\nAdd(S(Z), x0) ~ Z",
        "r ~ S(S(S(Z)))",
    ];
    assert_eq!(texts, expected);
    assert_eq!((net.name(), net.interactions(), net.agent_count()), ("add", 3, 4));
    assert_eq!(net.finish().unwrap(), nat(3));
}

#[test]
fn a_step_knows_its_rule_and_line() {
    let step = add(nat(1), nat(0)).inspect().unwrap().step().unwrap().unwrap();
    assert_eq!(step.agents(), ("Add", "S"));
    assert!(step.rule().starts_with("Add(y, r) >< S(x) => r ~ S(w), Add(y, w) ~ x"), "{step}");
    assert_eq!((step.file(), step.line()), (Some(file!()), Some(FIRST_RULE + 1)));
    assert_eq!(step.diagram().as_ref(), Stepped::rule_diagrams().get(1));
}

#[test]
fn any_active_pair_can_be_chosen_once() {
    let [mut net, mut twin] = [(); 2].map(|()| both(nat(1), 1).inspect().unwrap());
    let pairs = net.active_pairs();
    let mut texts: Vec<_> = pairs.iter().map(ToString::to_string).collect();
    texts.sort();
    assert_eq!(texts, ["Add(Z, sum) ~ S(Z)", "Fib(fib) ~ 1"]);

    let chosen = pairs.iter().find(|pair| pair.agents() == ("Fib", "u64")).unwrap();
    assert!(twin.fire(chosen).unwrap().is_none());
    assert_eq!(net.fire(chosen).unwrap().unwrap().line(), Some(FIRST_RULE + 4));
    assert!(net.fire(chosen).unwrap().is_none());
    assert_eq!(net.to_string(), "fib ~ 1,\nAdd(Z, sum) ~ S(Z)");
    assert_eq!(net.finish().unwrap(), (nat(1), 1));
}

#[test]
fn a_round_fires_only_what_was_active() {
    let mut net = both(nat(2), 0).inspect().unwrap();
    assert_eq!([(); 4].map(|()| net.round().unwrap().len()), [2, 1, 1, 0]);
}

#[test]
fn it_runs_until_a_given_rule() {
    let mut net = add(nat(5), nat(0)).inspect().unwrap();
    let is_base_case = |step: &Step| step.line() == Some(FIRST_RULE);
    assert_eq!(net.run_until(|step| step.agents().1 == "S").unwrap().unwrap().agents(), ("Add", "S"));
    assert_eq!(net.interactions(), 1);
    assert_eq!(net.run_until(is_base_case).unwrap().unwrap().agents(), ("Add", "Z"));
    assert_eq!(net.interactions(), 6);
    assert!(net.run_until(is_base_case).unwrap().is_none());
}

#[test]
fn an_equation_that_waits_prints_as_its_expression() {
    let mut net = fib(2).inspect().unwrap();
    net.step().unwrap();
    assert_eq!(net.to_string(), "Fib({a + b}(x0, r)) ~ 1,\nFib(x0) ~ 0");
    assert_eq!(net.finish_with_stats().unwrap().1.interactions(), 5);
}

#[test]
fn attributes_print_also_while_a_nested_pattern_waits() {
    let mut net = last("a \"b\"".into(), [1, 2]).inspect().unwrap();
    assert_eq!(net.to_string(), r#"Last("a \"b\"", r) ~ [1, 2]"#);
    net.step().unwrap();
    assert_eq!(net.to_string(), r#"Last'("a \"b\"", 1, r) ~ [2]"#);
    net.run_until(|_| false).unwrap();
    assert_eq!(net.to_string(), r#"r ~ ("a \"b\"", [2])"#);
    assert_eq!(hold().inspect().unwrap().to_string(), "Hold(<Opaque>) ~ 1");
}

#[test]
fn untyped_nets_keep_their_wires() {
    let term = |text: &str| text.parse::<Term>().unwrap();
    let mut net = apply(term("Lam(Dup(a, b), (a, b))"), term("Lam(x, x)")).inspect().unwrap();
    net.step().unwrap();
    let copying = net.step().unwrap().unwrap();
    assert_eq!((copying.agents(), copying.line()), (("Dup", "Lam"), None));
    assert_eq!(net.finish().unwrap(), term("(Lam(x, x), Lam(y, y))"));
}

#[test]
fn a_rule_with_an_untyped_list_belongs_to_the_other_agent() {
    let mut net = head("[1]".parse().unwrap()).inspect().unwrap();
    assert_eq!(net.step().unwrap().unwrap().agents(), ("Head", "Cons"));
    assert!(net.to_string().starts_with("Head'("), "{net}");
}

#[test]
fn depth_needs_no_stack() {
    let check = || {
        let mut net = add(nat(50_000), nat(1)).inspect().unwrap();
        net.run_until(|_| false).unwrap();
        assert_eq!(net.to_string().matches('S').count(), 50_001);
        assert!(net.finish().unwrap() == nat(50_001));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}
