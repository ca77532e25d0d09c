//! Giving the left side's cells to the right side's agents, so that the fewest words are written.

use super::flow::{Flow, Supply};
use super::survey::callee;
use crate::ir::{AgentId, Binding, BuiltIn, Net, Node, Role, System, WireId};
use std::cmp::Reverse;
use std::collections::HashMap;

/// The cell of an agent that a rule has matched.
#[derive(Clone)]
pub struct Cell {
    pub agent: AgentId,
    /// For each field, the wire whose port is still in it.
    pub ports: Vec<Option<WireId>>,
}

pub fn has_cell(system: &System, agent: AgentId) -> bool {
    let agent = &system.agents[agent];
    !agent.fields.is_empty() && !matches!(agent.role, Role::Untyped(Some(BuiltIn::Int)))
}

/// Whether a node of a right side is an agent that lies in a cell.
pub fn needs_cell(system: &System, node: &Node) -> bool {
    callee(system, node).is_none() && matches!(node, Node::Agent { agent, .. } if has_cell(system, *agent))
}

/// For each field of a node: what its port is given, or `None` for an attribute.
pub fn field_supplies(flow: &Flow, node: usize, fields: &[Binding]) -> Vec<Option<Supply>> {
    let mut ends = 1..;
    fields.iter().map(|field| Some(flow.supplies[&(node, field.wire().and_then(|_| ends.next())?)])).collect()
}

impl Cell {
    pub fn holds(&self, field: usize, supply: Option<Supply>) -> bool {
        self.ports[field].is_some_and(|wire| supply == Some(Supply::Given(wire)))
    }
}

/// For each node that gets one of `cells`, which. Ties keep the order, so a list stays where it lies.
pub fn assign(system: &System, net: &Net, flow: &Flow, cells: &[Cell]) -> HashMap<usize, usize> {
    let mut offers = Vec::new();
    for (node, made) in net.nodes.iter().enumerate().filter(|(_, node)| needs_cell(system, node)) {
        let Node::Agent { agent, fields, .. } = made else { continue };
        let supplies = field_supplies(flow, node, fields);
        for (index, cell) in cells.iter().enumerate().filter(|(_, cell)| cell.ports.len() == fields.len()) {
            let kept =
                supplies.iter().enumerate().filter(|(field, supply)| cell.holds(*field, **supply)).count();
            offers.push((Reverse((kept, cell.agent == *agent)), node, index));
        }
    }
    offers.sort_unstable();
    let (mut assigned, mut is_taken) = (HashMap::new(), vec![false; cells.len()]);
    for (_, node, cell) in offers {
        if !assigned.contains_key(&node) && !std::mem::replace(&mut is_taken[cell], true) {
            assigned.insert(node, cell);
        }
    }
    assigned
}
