//! A random untyped system, with a rule for most pairs and wires joined at random.

use crate::{applied, chance, pick};
use fastrand::Rng;

/// Name, whether it has an attribute, and ports. `tests/differential/source.rs` makes terms of the same.
const AGENTS: [(&str, bool, usize); 5] =
    [("A", false, 0), ("B", false, 1), ("C", false, 2), ("D", true, 2), ("E", false, 3)];

/// Stands for a wire's end until the ends are paired up.
const HOLE: &str = "?";

pub fn system(rng: &mut Rng) -> String {
    let mut items = vec!["system Random;".to_string()];
    items.extend((0..AGENTS.len()).map(|agent| format!("agent {};", pattern(agent, "x", "n: i64").0)));
    for left in 0..AGENTS.len() {
        // With an attribute, a rule between two of a kind must not tell which is which.
        let ((one, ones), (other, others)) = (pattern(left, "x", "_"), pattern(left, "y", "_"));
        let crossed = rng.bool();
        let partner = |port: usize| &others[if crossed { others.len() - 1 - port } else { port }];
        let wires: Vec<_> =
            ones.iter().enumerate().map(|(port, name)| format!("{name} ~ {}", partner(port))).collect();
        items.push(format!("{one} >< {other} => {{ {} }}", wires.join(", ")));
        items.extend((0..left).filter_map(|right| rule(rng, left, right)));
    }
    let (one, mut ends) = pattern(AGENTS.len() - 1, "x", "_");
    ends.push("other".into());
    items.push(format!("{one} >< other => {}", body(rng, ends, 2, false)));
    // The input is a whole net: a term for each output, and three equations.
    items
        .push("net run(whole: Term) -> (r: Term, s: Term) { whole ~ (r, s, (a, a), (b, b), (c, c)) }".into());
    let check = "compare_on_random_nets(run);";
    format!("inet! {{\n{}\n}}\n#[test]\nfn agrees() {{\n{check}\n}}\n", items.join("\n"))
}

/// An agent with a name for each port.
fn pattern(agent: usize, prefix: &str, attribute: &str) -> (String, Vec<String>) {
    let (name, has_attribute, ports) = AGENTS[agent];
    let ports: Vec<_> = (0..ports).map(|port| format!("{prefix}{port}")).collect();
    let fields: Vec<_> = has_attribute.then(|| attribute.into()).into_iter().chain(ports.clone()).collect();
    (applied(name, &fields), ports)
}

fn rule(rng: &mut Rng, left: usize, right: usize) -> Option<String> {
    let attribute = AGENTS[left].1 || AGENTS[right].1;
    let ((one, ones), (other, others)) = (pattern(left, "x", "n"), pattern(right, "y", "n"));
    let ends = [ones, others].concat();
    // Mostly agents below the left one, so that most nets have a normal form.
    let rank = left + usize::from(chance(rng, 25));
    if left == AGENTS.len() - 1 && chance(rng, 25) {
        None
    } else if attribute {
        let [even, odd] = [(); 2].map(|()| body(rng, ends.clone(), rank, true));
        Some(format!("{one} >< {other} if n % 2 == 0 => {even}\n{one} >< {other} => {odd}"))
    } else if chance(rng, 40) {
        let [one, other] = [left, right].map(|agent| {
            applied(
                AGENTS[agent].0,
                &(0..AGENTS[agent].2).map(|_| term(rng, rank, false, 2)).collect::<Vec<_>>(),
            )
        });
        Some(wire_up(rng, &format!("{one} >< {other};"), Vec::new()))
    } else {
        Some(format!("{one} >< {other} => {}", body(rng, ends, rank, false)))
    }
}

fn body(rng: &mut Rng, ends: Vec<String>, rank: usize, attribute: bool) -> String {
    let mut equations = Vec::<String>::new();
    while equations.concat().matches(HOLE).count() < ends.len() + 1 {
        equations.push(format!("{} ~ {}", term(rng, rank, attribute, 2), term(rng, rank, attribute, 1)));
    }
    wire_up(rng, &format!("{{ {} }}", equations.join(", ")), ends)
}

fn term(rng: &mut Rng, rank: usize, attribute: bool, depth: usize) -> String {
    if depth == 0 || chance(rng, 55) {
        return HOLE.into();
    }
    let (name, has_attribute, ports) = if chance(rng, 20) {
        pick(rng, &[("Dup", false, 2), ("Erase", false, 0)])
    } else {
        pick(rng, &AGENTS[..rank])
    };
    let value = if attribute { "n / 2 + 3".into() } else { rng.i64(0..9).to_string() };
    let ports = (0..ports).map(|_| term(rng, rank, attribute, depth - 1));
    applied(name, &has_attribute.then_some(value).into_iter().chain(ports).collect::<Vec<_>>())
}

/// Fills the holes with `ends`, once each, and with new wires, twice each.
fn wire_up(rng: &mut Rng, text: &str, mut ends: Vec<String>) -> String {
    let spare = text.matches(HOLE).count() - ends.len();
    ends.extend((0..spare / 2).flat_map(|wire| [format!("w{wire}"), format!("w{wire}")]));
    ends.extend((spare % 2 == 1).then(|| "Erase".into()));
    rng.shuffle(&mut ends);
    ends.iter().fold(text.into(), |text, end| text.replacen(HOLE, end, 1))
}
