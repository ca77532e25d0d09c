//! Bounds the waits on one path through a rule. Each nests the generated code, and rustc's stack is finite.

use super::Lowerer;
use crate::diagnostics::{Diagnostics, Error};
use crate::ir::{Body, Node, Role, System};
use proc_macro2::Span;

pub const WAITS: usize = 128;

impl Lowerer<'_> {
    /// Lowers what lies `waits` deeper, unless that is already past the limit, which bounds the macro's own stack.
    pub(super) fn deeper(&mut self, waits: usize, span: Span, lower: impl FnOnce(&mut Self) -> Body) -> Body {
        if self.waits > WAITS {
            self.errors.report(too_deep(span));
            return Body::NoRule;
        }
        self.waits += waits;
        let body = lower(self);
        self.waits -= waits;
        body
    }
}

fn too_deep(span: Span) -> Error {
    Error::new(
        span,
        format!("this waits too often in a row: the limit is {WAITS} ports, or {} results", WAITS / 2),
    )
    .help("hand the later steps to another agent or function")
}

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
            Body::Net(net) if waits > WAITS => errors.report(too_deep(system.sources[net.source].span)),
            Body::Net(net) => pending.extend(net.nodes.iter().filter_map(|node| match node {
                // One that follows another wait nests about twice as deep.
                Node::Waiting(waiting) => Some((&waiting.body, waits + usize::from(waits > 0))),
                _ => None,
            })),
            Body::NoRule => {}
        }
    }
}
