//! The net as a diagram.

use super::{Machine, NodeId};
use crate::inspect::diagram::{Agent, Diagram, FreeEnd, Kind, Mark, Port};
use crate::inspect::program::{Field, Form};
use std::collections::HashMap;

/// Pictures have no room for more of an attribute.
const ATTRIBUTE_BYTES: usize = 200;

impl Machine {
    /// A wire has the number of the name on it, or else of an agent whose principal port it meets.
    pub fn diagram(&self) -> Diagram {
        let partners: HashMap<_, _> = self.pairs().map(|(left, right)| (right, left)).collect();
        let mut marks = HashMap::new();
        marks.extend(
            self.active.iter().flat_map(|pair| [(pair.left, Mark::Active), (pair.right, Mark::Active)]),
        );
        marks.extend(self.halted().flat_map(|pair| [(pair.0, Mark::Stuck), (pair.1, Mark::Stuck)]));
        marks.extend(self.cycles().into_iter().flatten().map(|agent| (agent, Mark::Cycle)));
        let agents = self.graph.agents().map(|id| {
            let principal = *partners.get(&id).unwrap_or(&id);
            self.draw(id, principal, marks.get(&id).copied().unwrap_or_default())
        });
        let interface = self.outputs.iter().map(|output| FreeEnd {
            label: output.name.to_string(),
            wire: self.graph.resolve(output.end).0,
            output: true,
        });
        Diagram { agents: agents.collect(), interface: interface.collect() }
    }

    fn draw(&self, id: NodeId, principal: NodeId, mark: Mark) -> Agent {
        let graph = &self.graph;
        let symbol = graph.symbol(id);
        let mut attributes: Vec<_> =
            (0..symbol.fields.len()).flat_map(|field| graph.texts(id, field, ATTRIBUTE_BYTES)).collect();
        let ports = graph
            .ports(id)
            .map(|(end, field)| Port { wire: end.0, output: matches!(field, Field::Output(_)) });
        let (name, kind) = match symbol.form {
            Form::Value => (attributes.pop().unwrap_or_default(), Kind::Value),
            _ => (symbol.name.into(), symbol.class.kind()),
        };
        Agent { name, kind, attributes, principal: principal.0, ports: ports.collect(), mark }
    }
}
