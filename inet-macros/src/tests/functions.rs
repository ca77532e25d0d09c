//! Functions must become the rules that one would write by hand.

use super::lowered;
use crate::ir::{Body, Node, Role, System};

/// The shape of an agent's rules, without its wires.
fn shape(block: &str, name: &str) -> String {
    let system = lowered(&format!("system S; {block}"));
    let mut agents = system.agents.iter().filter(|(_, agent)| agent.name.eq_ignore_ascii_case(name));
    let Some((_, crate::ir::Agent { role: Role::Consumer { rules, .. }, .. })) = agents.next() else {
        panic!("there is no consumer named `{name}`")
    };
    outline(&system, &rules.body).to_lowercase()
}

fn outline(system: &System, body: &Body) -> String {
    let all = |bodies: Vec<&Body>| {
        bodies.into_iter().map(|body| outline(system, body)).collect::<Vec<_>>().join(" | ")
    };
    match body {
        Body::Statement(_, then) => outline(system, then),
        Body::Await(wait) => format!("await {}", outline(system, &wait.then)),
        Body::Switch(switch) => {
            format!(
                "switch({})",
                all(switch.cases.iter().map(|case| &case.1).chain(switch.otherwise.as_deref()).collect())
            )
        }
        Body::Match { arms, .. } if arms.len() == 1 => outline(system, &arms[0].body),
        Body::Match { arms, .. } => format!("choose({})", all(arms.iter().map(|arm| &arm.body).collect())),
        Body::If { then, otherwise, .. } => format!("choose({})", all(vec![then, otherwise])),
        Body::Net(net) => {
            let nodes = net.nodes.iter().map(|node| match node {
                Node::Agent { agent, .. } => system.agents[*agent].name.to_lowercase(),
                Node::Send { .. } => "send".to_owned(),
                Node::Link { .. } => "link".to_owned(),
                Node::Waiting(waiting) => outline(system, &waiting.body),
            });
            let mut nodes: Vec<_> = nodes.collect();
            nodes.sort();
            format!("[{}]", nodes.join(", "))
        }
        Body::NoRule => "fail".to_owned(),
    }
}

#[track_caller]
fn assert_alike(name: &str, function: &str, rules: &str) {
    assert_eq!(shape(function, name), shape(rules, name));
}

#[test]
fn fib_is_as_its_rules() {
    assert_alike(
        "fib",
        "fn fib(n: u64) -> u64 { if n < 2 { n } else { fib(n - 1) + fib(n - 2) } }",
        "agent Fib(r: out u64) on u64;
        Fib(r) >< n if n < 2 => r ~ n;
        Fib(r) >< n => Fib(a) ~ n - 1, Fib(b) ~ n - 2, r ~ a + b;",
    );
}

#[test]
fn quicksort_is_as_its_rules() {
    let functions = "
        fn quick(l: List<i64>) -> List<i64> {
            match l { [] => [], [x | xs] => { let (lo, hi) = part(x, xs); append(quick(lo), [x | quick(hi)]) } }
        }
        fn part(p: i64, l: List<i64>) -> (List<i64>, List<i64>) {
            match l {
                [] => ([], []),
                [y | ys] => { let (lo, hi) = part(p, ys); if y < p { ([y | lo], hi) } else { (lo, [y | hi]) } }
            }
        }
        fn append<T>(a: List<T>, b: List<T>) -> List<T> { match a { [] => b, [x | t] => [x | append(t, b)] } }";
    let rules = "
        agent Quick(r: out List<i64>) on List<i64>;
        Quick(r) >< [] => r ~ [];
        Quick(r) >< [x | xs] => Part(x, Quick(Append([x | back], r)), Quick(back)) ~ xs;
        agent Part(pivot: i64, lo: out List<i64>, hi: out List<i64>) on List<i64>;
        Part(_, lo, hi) >< [] => lo ~ [], hi ~ [];
        Part(p, lo, hi) >< [y | ys] if y < p => lo ~ [y | t], Part(p, t, hi) ~ ys;
        Part(p, lo, hi) >< [y | ys] => hi ~ [y | t], Part(p, lo, t) ~ ys;
        agent Append(back: List<i64>, r: out List<i64>) on List<i64>;
        Append(back, r) >< [] => r ~ back;
        Append(back, r) >< [x | xs] => r ~ [x | t], Append(back, t) ~ xs;";
    ["quick", "part", "append"].into_iter().for_each(|name| assert_alike(name, functions, rules));
}

#[test]
fn a_list_that_is_matched_and_kept_is_not_copied() {
    let insert = "fn insert(x: u8, l: List<u8>) -> List<u8> {
        match l { [y | t] if y < x => [y | insert(x, t)], _ => [x | l] }
    }";
    assert_eq!(shape(insert, "insert"), "switch(choose([cons, insert] | [cons, cons]) | [cons])");
}

#[test]
fn a_choice_that_waits_for_a_call_is_an_agent() {
    let block = "fn is_done(n: u8) -> bool { n == 0 }
        fn down(n: u8) -> u8 { if is_done(n) { n } else { down(n - 1) } }";
    assert_eq!(shape(block, "down"), "await [down::{if}, is_done, send]");
    assert_eq!(shape(block, "down::{if}"), "await choose([send] | [down, send])");
}

#[test]
fn independent_calls_wait_apart() {
    let both = "fn f(n: u8) -> u8 { n } fn both(a: u8, b: u8) -> u8 { f(f(a) + 1) + f(f(b) + 1) }";
    assert_eq!(
        shape(both, "both"),
        "await [await [f, send], await [f, send], await await [send], f, f, send, send]"
    );
}

#[test]
fn a_value_is_cloned_only_where_it_is_moved_and_needed_again() {
    let clones = |body: &str| {
        let system = lowered(&format!("system S; fn f(s: String, p: Point) -> Out {{ {body} }}"));
        crate::ll0::listing(&system).replace(' ', "").matches("Clone::clone").count()
    };
    assert_eq!(clones("g(s.len(), &s, s)"), 0);
    assert_eq!(clones("if s.is_empty() { g(s) } else { h(s, p.x, p.y) }"), 0);
    assert_eq!(clones("g(s, s)"), 1);
}
