//! The rules that all untyped agents have.

use super::{Fired, Graph, Machine, NodeId, Slot};
use crate::inspect::program::{Class, Field, Form};

#[derive(Clone, Copy)]
pub enum BuiltIn {
    /// Two agents of one kind connect their parts.
    Annihilate,
    /// `Erase` is on the left.
    Erase,
    /// `Dup` is on the left.
    Commute,
}

impl BuiltIn {
    pub fn find(graph: &Graph, one: NodeId, other: NodeId) -> Option<(NodeId, NodeId, Self)> {
        if [one, other].iter().any(|agent| graph.symbol(*agent).class != Class::Untyped) {
            return None;
        }
        let same = graph[one].symbol == graph[other].symbol;
        match (graph.symbol(one).form, graph.symbol(other).form) {
            (Form::Dup | Form::Nil | Form::Cons | Form::Tuple, _) if same => {
                Some((one, other, Self::Annihilate))
            }
            (Form::Erase, _) => Some((one, other, Self::Erase)),
            (_, Form::Erase) => Some((other, one, Self::Erase)),
            (Form::Dup, _) => Some((one, other, Self::Commute)),
            (_, Form::Dup) => Some((other, one, Self::Commute)),
            _ => None,
        }
    }
}

impl Machine {
    pub(super) fn apply_built_in(&mut self, rule: BuiltIn, left: NodeId, right: NodeId) -> Fired {
        let [left_ports, right_ports] = [left, right]
            .map(|agent| self.graph[agent].slots.iter().filter_map(Slot::port).collect::<Vec<_>>());
        let (equations, text): (Vec<_>, _) = match rule {
            BuiltIn::Annihilate => (
                left_ports.into_iter().zip(right_ports).collect(),
                "two agents of one kind connect their parts",
            ),
            BuiltIn::Erase => {
                let erase = self.graph[left].symbol;
                let erasers = right_ports.into_iter().map(|port| (self.graph.make_agent(erase), port));
                (erasers.collect(), "Erase erases any agent")
            }
            BuiltIn::Commute => match self.commute(left, right, &left_ports) {
                Some(equations) => (equations, "Dup copies any other agent"),
                None => return Fired::Nothing,
            },
        };
        self.graph.free(left);
        self.graph.free(right);
        equations.into_iter().for_each(|(one, other)| self.push(one, other));
        Fired::BuiltIn(text)
    }

    /// `None` if the agent has an attribute that cannot be copied.
    fn commute(&mut self, dup: NodeId, agent: NodeId, targets: &[NodeId]) -> Option<Vec<(NodeId, NodeId)>> {
        let graph = &mut self.graph;
        let fields = graph.symbol(agent).fields;
        if fields.iter().any(|field| matches!(field, Field::Attribute(ty) if (ty.duplicate)().is_none())) {
            return None;
        }
        let copies = [(); 2].map(|()| graph.make_agent(graph[agent].symbol));
        let mut equations: Vec<_> = copies.into_iter().zip(targets.iter().copied()).collect();
        for (index, field) in fields.iter().enumerate() {
            match (std::mem::take(&mut graph[agent].slots[index]), field) {
                (Slot::Value(value), Field::Attribute(ty)) => {
                    graph[copies[0]].slots[index] = Slot::Value((ty.duplicate)()?(&*value));
                    graph[copies[1]].slots[index] = Slot::Value(value);
                }
                (Slot::Port(port), _) => {
                    let inner = graph.make_agent(graph[dup].symbol);
                    for (side, copy) in copies.into_iter().enumerate() {
                        let name = graph.make_name();
                        graph[inner].slots[side] = Slot::Port(name);
                        graph[copy].slots[index] = Slot::Port(name);
                    }
                    equations.push((inner, port));
                }
                _ => unreachable!("an untyped agent has ports and attributes"),
            }
        }
        Some(equations)
    }
}
