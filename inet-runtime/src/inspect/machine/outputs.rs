//! Whether the outputs are whole, and if not, what they wait for.

use super::{Machine, NodeId};
use crate::Error;
use crate::inspect::program::{Field, Form, Type};
use std::collections::{HashMap, HashSet};

/// How far the outputs have got.
pub enum Readiness {
    Whole,
    /// They can be read, but a term has a wire whose other end is elsewhere in the net.
    Open,
    /// One ends at this name, or at this typed agent where a term should be.
    Blocked(NodeId),
}

impl Machine {
    pub fn readiness(&self) -> Readiness {
        let graph = &self.graph;
        let ends = self.outputs.iter().rev().map(|output| (graph.resolve(output.end), output.ty));
        let (mut pending, mut open): (Vec<_>, _) = (ends.collect(), HashSet::new());
        while let Some((node, ty)) = pending.pop() {
            if graph.is_agent(node) && !graph.symbol(node).class.consumes() {
                let first = pending.len();
                pending
                    .extend(graph.ports(node).filter_map(|(child, field)| Some((child, field.port_type()?))));
                pending[first..].reverse();
            } else if graph.is_agent(node) || !matches!(graph.program.types[ty], Type::Term) {
                return Readiness::Blocked(node);
            } else if !open.remove(&node) {
                open.insert(node);
            }
        }
        if open.is_empty() { Readiness::Whole } else { Readiness::Open }
    }

    /// Follows the waits from where an output is blocked.
    pub fn deadlock(&self, blocked: NodeId) -> Error {
        let graph = &self.graph;
        let sends = |agent: &NodeId| {
            graph.ports(*agent).any(|(end, field)| end == blocked && matches!(field, Field::Output(_)))
        };
        let mut next = if graph.is_agent(blocked) { Some(blocked) } else { graph.agents().find(sends) };
        let (parents, mut waiting, mut positions) = (graph.parents(), Vec::new(), HashMap::new());
        while let Some(agent) = next {
            if let Some(position) = positions.insert(agent, waiting.len()) {
                return Error::Deadlock { waiting, back_to: Some(position) };
            }
            waiting.push(graph.symbol(agent).owner.into());
            next = parents.get(&agent).copied().filter(|_| agent != blocked);
        }
        Error::Deadlock { waiting, back_to: None }
    }

    /// The agents with fields that are left once the outputs have been read.
    pub fn leftover(&self) -> usize {
        let symbols = self.graph.agents().map(|agent| self.graph.symbol(agent));
        symbols.filter(|symbol| !symbol.fields.is_empty() && symbol.form != Form::Value).count()
    }
}
