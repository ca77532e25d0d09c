//! What is joined to what.

use crate::inspect::diagram::{Agent, Diagram, Mark, Wire};
use std::collections::HashMap;

/// The number of a principal port. Auxiliary ports count from 1.
pub const PRINCIPAL: usize = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum End {
    Port { agent: usize, port: usize },
    Free(usize),
}

pub struct Wiring {
    /// In an order that does not depend on the numbers of the wires.
    pub wires: Vec<[End; 2]>,
    across: HashMap<End, End>,
}

impl Wiring {
    pub fn of(diagram: &Diagram) -> Self {
        let free = diagram.interface.iter().enumerate().map(|(index, end)| (end.wire, End::Free(index)));
        let ports = diagram.agents.iter().enumerate().flat_map(|(agent, shown)| {
            shown.wires().enumerate().map(move |(port, wire)| (wire, End::Port { agent, port }))
        });
        let mut open = HashMap::new();
        let mut wires = Vec::new();
        for (wire, end) in free.chain(ports) {
            match open.remove(&wire) {
                Some(first) => wires.push([first, end]),
                None => _ = open.insert(wire, end),
            }
        }
        let across = wires.iter().flat_map(|&[a, b]| [(a, b), (b, a)]).collect();
        Wiring { wires, across }
    }

    /// The other end of the wire at `end`.
    pub fn across(&self, end: End) -> Option<End> {
        self.across.get(&end).copied()
    }

    /// Whether the agent's principal port meets another.
    pub fn is_paired(&self, agent: usize) -> bool {
        matches!(self.across(End::Port { agent, port: PRINCIPAL }), Some(End::Port { port: PRINCIPAL, .. }))
    }
}

impl Agent {
    /// The wire at each port, by the port's number.
    pub(super) fn wires(&self) -> impl Iterator<Item = Wire> {
        std::iter::once(self.principal).chain(self.ports.iter().map(|port| port.wire))
    }
}

impl Diagram {
    /// A wire takes the mark of an agent whose principal port it leaves.
    pub(super) fn mark_of(&self, wire: [End; 2]) -> Mark {
        let marks = wire.map(|end| match end {
            End::Port { agent, port: PRINCIPAL } => self.agents[agent].mark,
            _ => Mark::None,
        });
        if marks[0] == Mark::None { marks[1] } else { marks[0] }
    }
}
