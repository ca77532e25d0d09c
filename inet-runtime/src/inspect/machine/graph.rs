//! The papers' heap: agents are trees, and a name joins two auxiliary ports.

use crate::inspect::program::{Closure, Field, Program, Symbol};
use std::any::Any;
use std::collections::HashMap;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct NodeId(pub usize);

enum Node {
    Free,
    /// Both ends of a wire refer to it, until one of them gives it a term for the other to find.
    Name(Option<NodeId>),
    Agent(Agent),
}

pub struct Agent {
    pub symbol: usize,
    pub slots: Vec<Slot>,
}

#[derive(Default)]
pub enum Slot {
    #[default]
    Empty,
    Port(NodeId),
    Value(Box<dyn Any + Send>),
    /// A helper's code, and the text of the attributes that went into it.
    Closure(Closure, Vec<String>),
    /// The text of what a rule took from here before it failed.
    Spent(Vec<String>),
}

pub struct Graph {
    pub program: &'static Program,
    nodes: Vec<Node>,
    free: Vec<NodeId>,
    agents: usize,
}

impl Graph {
    pub fn new(program: &'static Program) -> Self {
        Self { program, nodes: Vec::new(), free: Vec::new(), agents: 0 }
    }

    pub fn make_name(&mut self) -> NodeId {
        self.allocate(Node::Name(None))
    }

    pub fn make_agent(&mut self, symbol: usize) -> NodeId {
        self.make_node(symbol, self.program.symbols[symbol].fields.len())
    }

    /// An agent whose symbol may be put right later.
    pub fn make_node(&mut self, symbol: usize, fields: usize) -> NodeId {
        self.agents += 1;
        self.allocate(Node::Agent(Agent { symbol, slots: (0..fields).map(|_| Slot::Empty).collect() }))
    }

    fn allocate(&mut self, node: Node) -> NodeId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(Node::Free);
            NodeId(self.nodes.len() - 1)
        });
        self.nodes[id.0] = node;
        id
    }

    pub fn free(&mut self, id: NodeId) {
        match std::mem::replace(&mut self.nodes[id.0], Node::Free) {
            Node::Free => unreachable!("a node is freed once"),
            Node::Name(_) => {}
            Node::Agent(_) => self.agents -= 1,
        }
        self.free.push(id);
    }

    /// The agent, or the name without a term, that `id` stands for.
    pub fn resolve(&self, mut id: NodeId) -> NodeId {
        while let Node::Name(Some(term)) = self.nodes[id.0] {
            id = term;
        }
        id
    }

    /// As [`Self::resolve`], for the last holder of `id`: the names on the way are freed.
    pub fn consume(&mut self, mut id: NodeId) -> NodeId {
        while let Node::Name(Some(term)) = self.nodes[id.0] {
            self.free(id);
            id = term;
        }
        id
    }

    /// Solves an equation, unless it is an active pair.
    pub fn equate(&mut self, one: NodeId, other: NodeId) -> Option<(NodeId, NodeId)> {
        let (one, other) = (self.consume(one), self.consume(other));
        if one == other {
            self.free(one);
        } else if !self.is_agent(one) {
            self.nodes[one.0] = Node::Name(Some(other));
        } else if !self.is_agent(other) {
            self.nodes[other.0] = Node::Name(Some(one));
        } else {
            return Some((one, other));
        }
        None
    }

    pub fn is_agent(&self, id: NodeId) -> bool {
        matches!(self.nodes[id.0], Node::Agent(_))
    }

    pub fn symbol(&self, id: NodeId) -> &'static Symbol {
        &self.program.symbols[self[id].symbol]
    }

    pub fn agents(&self) -> impl Iterator<Item = NodeId> {
        (0..self.nodes.len()).map(NodeId).filter(|id| self.is_agent(*id))
    }

    pub fn agent_count(&self) -> usize {
        self.agents
    }

    /// About how much memory the nodes have needed at most.
    pub fn peak_bytes(&self) -> usize {
        self.nodes.len() * (size_of::<Node>() + 2 * size_of::<Slot>())
    }

    /// For each agent whose principal port meets an auxiliary port, the owner of that port.
    pub fn parents(&self) -> HashMap<NodeId, NodeId> {
        let edges =
            self.agents().flat_map(|parent| self.ports(parent).map(move |(child, _)| (child, parent)));
        edges.filter(|(child, _)| self.is_agent(*child)).collect()
    }

    /// What is on each auxiliary port of an agent, with the port's declaration.
    pub fn ports(&self, id: NodeId) -> impl Iterator<Item = (NodeId, Field)> {
        let fields = self[id].slots.iter().zip(self.symbol(id).fields);
        fields.filter_map(|(slot, field)| Some((self.resolve(slot.port()?), *field)))
    }

    pub fn take_value<T: 'static>(&mut self, id: NodeId, field: usize) -> T {
        let Slot::Value(value) = std::mem::take(&mut self[id].slots[field]) else {
            unreachable!("the field is an attribute")
        };
        *value.downcast().expect("an attribute has its declared type")
    }

    /// The text of the attributes in one field of an agent.
    pub fn texts(&self, id: NodeId, field: usize, limit: usize) -> Vec<String> {
        match (&self[id].slots[field], self.symbol(id).fields[field]) {
            (Slot::Value(value), Field::Attribute(ty)) => {
                vec![ty.text(&**value, limit).unwrap_or_else(|| format!("<{}>", ty.name))]
            }
            (Slot::Closure(_, texts) | Slot::Spent(texts), _) => texts.clone(),
            (_, Field::Attribute(_)) => vec!["_".into()],
            _ => Vec::new(),
        }
    }
}

impl Slot {
    pub fn port(&self) -> Option<NodeId> {
        match self {
            Self::Port(port) => Some(*port),
            _ => None,
        }
    }
}

impl Index<NodeId> for Graph {
    type Output = Agent;
    fn index(&self, id: NodeId) -> &Agent {
        let Node::Agent(agent) = &self.nodes[id.0] else { unreachable!("only agents have fields") };
        agent
    }
}

impl IndexMut<NodeId> for Graph {
    fn index_mut(&mut self, id: NodeId) -> &mut Agent {
        let Node::Agent(agent) = &mut self.nodes[id.0] else { unreachable!("only agents have fields") };
        agent
    }
}
