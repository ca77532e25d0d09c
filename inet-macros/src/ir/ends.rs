//! Which wires a body or node touches, and in which direction.

use super::{Binding, Body, FieldKind, Node, Pattern, Role, System, WireId};
use std::collections::BTreeMap;

/// What one end of a wire does. For a `Term` wire it means nothing.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum End {
    Consumes,
    Produces,
}

impl System {
    /// The wire ends of a node: an agent's principal port first, then its other ports in order.
    pub fn ends(&self, node: &Node) -> Vec<(WireId, End)> {
        match node {
            Node::Agent { agent, principal, fields } => {
                let agent = &self.agents[*agent];
                let first =
                    if matches!(agent.role, Role::Consumer { .. }) { End::Consumes } else { End::Produces };
                let ports = fields.iter().zip(&agent.fields).filter_map(|(binding, field)| match binding {
                    Binding::Value(_) => None,
                    Binding::Wire(wire) if field.kind == FieldKind::Output => Some((*wire, End::Produces)),
                    Binding::Wire(wire) => Some((*wire, End::Consumes)),
                });
                std::iter::once((*principal, first)).chain(ports).collect()
            }
            Node::Send { wire, .. } => vec![(*wire, End::Produces)],
            Node::Link { from, to } => vec![(*from, End::Consumes), (*to, End::Produces)],
            Node::Waiting(waiting) => self.free_wires(&waiting.body).into_iter().collect(),
        }
    }

    /// The wires that have exactly one end inside `body`.
    pub fn free_wires(&self, body: &Body) -> BTreeMap<WireId, End> {
        let mut free = BTreeMap::new();
        match body {
            Body::Statement(_, then) => return self.free_wires(then),
            Body::Await(wait) => {
                free = self.free_wires(&wait.then);
                toggle(&mut free, wait.wire, End::Consumes);
            }
            Body::Switch(switch) => {
                for (pattern, body) in &switch.cases {
                    let mut inner = self.free_wires(body);
                    for wire in pattern.wires() {
                        inner.remove(&wire);
                    }
                    free.extend(inner);
                }
                free.extend(switch.otherwise.iter().flat_map(|body| self.free_wires(body)));
                free.insert(switch.wire, End::Consumes);
            }
            Body::Match { arms, .. } => free.extend(arms.iter().flat_map(|arm| self.free_wires(&arm.body))),
            Body::If { then, otherwise, .. } => {
                free.extend([then, otherwise].into_iter().flat_map(|body| self.free_wires(body)));
            }
            Body::Net(net) => {
                for (wire, end) in net.nodes.iter().flat_map(|node| self.ends(node)) {
                    toggle(&mut free, wire, end);
                }
            }
            Body::NoRule => {}
        }
        free
    }
}

fn toggle(free: &mut BTreeMap<WireId, End>, wire: WireId, end: End) {
    if free.remove(&wire).is_none() {
        free.insert(wire, end);
    }
}

impl Pattern {
    pub fn wires(&self) -> impl Iterator<Item = WireId> {
        self.fields.iter().filter_map(Binding::wire)
    }
}

impl Binding {
    pub fn wire(&self) -> Option<WireId> {
        match self {
            Self::Wire(wire) => Some(*wire),
            Self::Value(_) => None,
        }
    }
}
