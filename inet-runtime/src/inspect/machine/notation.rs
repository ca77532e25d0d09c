//! Prints a net in the language's own notation.

use super::{Graph, Machine, NodeId, Output};
use crate::inspect::program::{Field, Form};
use std::collections::{HashMap, HashSet};

impl Machine {
    /// One equation for each output, active pair, stuck pair and cycle.
    pub fn equations(&self) -> Vec<String> {
        let mut printer = Printer::new(self, usize::MAX);
        let cycles = self.cycles();
        let mut equations = Vec::new();
        for Output { name, end, .. } in &self.outputs {
            let term = printer.term(*end);
            if term != *name {
                equations.push(format!("{name} ~ {term}"));
            }
        }
        equations.extend(self.pairs().map(|(left, right)| printer.equation(left, right)));
        for cycle in cycles {
            let name = printer.name(cycle[0]);
            equations.push(format!("{name} ~ {}", printer.print(Piece::Agent(cycle[0], 0))));
        }
        equations
    }

    /// The two sides of a pair, with `..` for whatever lies deep inside them.
    pub fn pair_text(&self, left: NodeId, right: NodeId) -> [String; 2] {
        let mut printer = Printer::new(self, 3);
        [left, right].map(|side| printer.term(side))
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (NodeId, NodeId)> {
        let waiting = self.active.iter().chain(&self.silent).map(|pair| (pair.left, pair.right));
        waiting.chain(self.halted())
    }

    pub(super) fn halted(&self) -> impl Iterator<Item = (NodeId, NodeId)> {
        self.stuck.iter().copied().chain(self.failed.iter().map(|failed| failed.pair))
    }

    /// The vicious circles. In each, an agent's principal port meets an auxiliary port of the next.
    pub fn cycles(&self) -> Vec<Vec<NodeId>> {
        let graph = &self.graph;
        let parents = graph.parents();
        let (mut seen, mut cycles) = (HashSet::new(), Vec::new());
        for start in graph.agents() {
            let (mut path, mut next) = (Vec::new(), Some(start));
            while let Some(agent) = next.filter(|agent| seen.insert(*agent)) {
                path.push(agent);
                next = parents.get(&agent).copied();
            }
            cycles.extend(
                path.iter().position(|agent| Some(*agent) == next).map(|first| path.split_off(first)),
            );
        }
        cycles
    }
}

struct Printer<'a> {
    graph: &'a Graph,
    /// Of wires, and of the agents at which cycles are cut.
    names: HashMap<NodeId, String>,
    outputs: HashSet<&'a str>,
    next_name: usize,
    max_depth: usize,
}

/// What is left to print, with its depth. Terms can be too deep for recursion.
enum Piece {
    Text(String),
    Term(NodeId, usize),
    Agent(NodeId, usize),
    /// What follows an element of a list.
    Tail(NodeId, usize),
}

impl<'a> Printer<'a> {
    fn new(machine: &'a Machine, max_depth: usize) -> Self {
        let graph = &machine.graph;
        let ends = machine.outputs.iter().map(|output| (graph.resolve(output.end), output.name.to_string()));
        let names = ends.filter(|(end, _)| !graph.is_agent(*end)).collect();
        let outputs = machine.outputs.iter().map(|output| &*output.name).collect();
        Self { graph, names, outputs, next_name: 0, max_depth }
    }

    fn name(&mut self, node: NodeId) -> String {
        while !self.names.contains_key(&node) {
            let name = format!("x{}", self.next_name);
            self.next_name += 1;
            if !self.outputs.contains(&*name) {
                self.names.insert(node, name);
            }
        }
        self.names[&node].clone()
    }

    fn equation(&mut self, left: NodeId, right: NodeId) -> String {
        format!("{} ~ {}", self.term(left), self.term(right))
    }

    fn term(&mut self, node: NodeId) -> String {
        self.print(Piece::Term(node, 0))
    }

    fn print(&mut self, first: Piece) -> String {
        let (mut text, mut pending) = (String::new(), vec![first]);
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(more) => text.push_str(&more),
                Piece::Term(node, depth) => match self.agent_at(node) {
                    Some(_) if depth > self.max_depth => text.push_str(".."),
                    Some(agent) => pending.push(Piece::Agent(agent, depth)),
                    None => text.push_str(&self.name(self.graph.resolve(node))),
                },
                Piece::Agent(agent, depth) => pending.extend(self.agent(agent, depth).into_iter().rev()),
                Piece::Tail(node, depth) => pending.extend(self.tail(node, depth).into_iter().rev()),
            }
        }
        text
    }

    /// The agent to print in place of `node`, unless a name is to stand there.
    fn agent_at(&self, node: NodeId) -> Option<NodeId> {
        Some(self.graph.resolve(node))
            .filter(|node| self.graph.is_agent(*node) && !self.names.contains_key(node))
    }

    fn agent(&self, agent: NodeId, depth: usize) -> Vec<Piece> {
        let symbol = self.graph.symbol(agent);
        let mut fields: Vec<_> = (0..symbol.fields.len()).collect();
        // A helper's attributes come first, as they do by custom in the user's agents.
        fields.sort_by_key(|field| !matches!(symbol.fields[*field], Field::Closure));
        let parts: Vec<_> = fields.into_iter().flat_map(|field| self.field(agent, field, depth)).collect();
        let open = match symbol.form {
            Form::Value => return parts,
            Form::Nil => return vec![Piece::Text("[]".into())],
            Form::Cons => return self.cell("[", agent, depth),
            Form::Tuple => "(".into(),
            _ if parts.is_empty() => return vec![Piece::Text(symbol.name.into())],
            _ => format!("{}(", symbol.name),
        };
        let separators = std::iter::once(open).chain(std::iter::repeat(", ".into())).map(Piece::Text);
        separators.zip(parts).flat_map(<[_; 2]>::from).chain([Piece::Text(")".into())]).collect()
    }

    fn field(&self, agent: NodeId, field: usize, depth: usize) -> Vec<Piece> {
        let limit = self.max_depth.saturating_mul(40);
        match self.graph[agent].slots[field].port() {
            Some(port) => vec![Piece::Term(port, depth + 1)],
            None => self.graph.texts(agent, field, limit).into_iter().map(Piece::Text).collect(),
        }
    }

    fn cell(&self, before: &str, cell: NodeId, depth: usize) -> Vec<Piece> {
        let tail = self.graph[cell].slots[1].port().map(|tail| Piece::Tail(tail, depth + 1));
        std::iter::once(Piece::Text(before.into())).chain(self.field(cell, 0, depth)).chain(tail).collect()
    }

    fn tail(&self, node: NodeId, depth: usize) -> Vec<Piece> {
        match self.agent_at(node).map(|agent| (agent, self.graph.symbol(agent).form)) {
            Some((_, Form::Nil)) => vec![Piece::Text("]".into())],
            Some((cell, Form::Cons)) if depth <= self.max_depth => self.cell(", ", cell, depth),
            _ => vec![Piece::Text(" | ".into()), Piece::Term(node, depth), Piece::Text("]".into())],
        }
    }
}
