//! Bounds the waits on one path through a rule. Each nests the generated code, and rustc's stack is finite.

use crate::diagnostics::{Diagnostics, Error};
use crate::ir::{Body, Node, Role, System};

pub const WAITS: usize = 128;

pub fn check(system: &System, errors: &mut Diagnostics) {
    let typed = system.agents.iter().filter_map(|(_, agent)| match &agent.role {
        Role::Consumer { rules, .. } => Some(&rules.body),
        _ => None,
    });
    let untyped = system.untyped_rules.iter().map(|rule| &rule.body);
    let entries = system.entries.iter().filter_map(|entry| entry.body.as_ref());
    let mut pending: Vec<_> = typed.chain(untyped).chain(entries).map(|body| (body, 0)).collect();
    while let Some((body, waits)) = pending.pop() {
        match body {
            Body::Statement(_, then) => pending.push((then, waits)),
            Body::Await(wait) => pending.push((&wait.then, waits + 1)),
            Body::Switch(switch) => {
                let bodies = switch.cases.iter().map(|(_, body)| body).chain(switch.otherwise.as_deref());
                pending.extend(bodies.map(|body| (body, waits + 1)));
            }
            Body::Match { arms, .. } => pending.extend(arms.iter().map(|arm| (&arm.body, waits))),
            Body::If { then, otherwise, .. } => pending.extend([(&**then, waits), (otherwise, waits)]),
            Body::Net(net) if waits > WAITS => {
                let message = format!(
                    "this waits too often in a row: the limit is {WAITS} ports, or {} results",
                    WAITS / 2
                );
                let error = Error::new(system.sources[net.source].span, message);
                errors.report(error.help("hand the later steps to another agent or function"));
            }
            Body::Net(net) => pending.extend(net.nodes.iter().filter_map(|node| match node {
                // One that follows another wait nests about twice as deep.
                Node::Waiting(waiting) => Some((&waiting.body, waits + usize::from(waits > 0))),
                _ => None,
            })),
            Body::NoRule => {}
        }
    }
}
