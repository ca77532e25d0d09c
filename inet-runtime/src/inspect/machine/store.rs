//! Moves Rust data into and out of the graph.

use super::{Graph, Machine, NodeId, Output, Slot};
use crate::convert::{Inputs, Net, Store, Unfinished};
use crate::inspect::program::{Entry, Type};
use crate::{Error, Term};

/// A conversion knows a constructor only by its position. This maps that to a number that is no symbol,
/// and back.
const fn stand_in(position: usize) -> usize {
    usize::MAX - position
}

/// Takes the outputs out of the net.
pub type Read<T> = Box<dyn FnOnce(&mut Machine) -> Result<T, Unfinished> + Send>;

/// A job's net, before any interaction.
pub struct Loaded<T> {
    pub name: &'static str,
    pub machine: Machine,
    pub read: Read<T>,
}

impl<Values> Entry<Values> {
    pub(crate) fn load<In: Inputs, Out: Net>(
        &self,
        inputs: In::Rust,
        values: Values,
    ) -> Result<Loaded<Out::Rust>, Error> {
        let mut machine = Machine::new(self.program);
        let mut store = GraphStore::new(&mut machine.graph);
        let mut interface = Vec::new();
        In::put(inputs, &mut store, &mut interface);
        if let Some(error) = store.fault {
            return Err(error);
        }
        interface.iter().zip(self.inputs).for_each(|(input, ty)| machine.graph.give_symbols(*input, *ty));
        let outputs = self.outputs.iter().map(|&(name, ty)| Output {
            name: name.into(),
            ty,
            end: machine.graph.make_name(),
        });
        machine.outputs = outputs.collect();
        interface.extend(machine.outputs.iter().map(|output| output.end));
        machine.build(self.name, interface, |call| (self.body)(values, call))?;
        Ok(Loaded { name: self.name, machine, read: Box::new(Machine::read_outputs::<Out>) })
    }
}

impl Machine {
    /// Conversions see several outputs as one tuple.
    fn read_outputs<Out: Net>(&mut self) -> Result<Out::Rust, Unfinished> {
        let root = match &self.outputs[..] {
            [only] => only.end,
            _ => {
                let tuple = self.graph.make_node(stand_in(0), self.outputs.len());
                self.graph[tuple].slots = self.outputs.iter().map(|output| Slot::Port(output.end)).collect();
                tuple
            }
        };
        Out::take(root, &mut GraphStore::new(&mut self.graph))
    }
}

impl Graph {
    /// Replaces the stand-ins that a conversion has left.
    pub(super) fn give_symbols(&mut self, root: NodeId, ty: usize) {
        let mut pending = vec![(root, ty)];
        while let Some((node, ty)) = pending.pop() {
            self[node].symbol = match self.program.types[ty] {
                Type::Term => continue,
                Type::Value(symbol) => symbol,
                Type::Data(constructors) => constructors[stand_in(self[node].symbol)],
            };
            pending.extend(self.ports(node).filter_map(|(child, field)| Some((child, field.port_type()?))));
        }
    }
}

pub struct GraphStore<'a> {
    graph: &'a mut Graph,
    /// What was wrong with the first bad term.
    pub(super) fault: Option<Error>,
}

impl<'a> GraphStore<'a> {
    pub(super) fn new(graph: &'a mut Graph) -> Self {
        Self { graph, fault: None }
    }

    fn arrived(&mut self, port: NodeId) -> Result<NodeId, Unfinished> {
        Some(self.graph.consume(port)).filter(|node| self.graph.is_agent(*node)).ok_or(Unfinished)
    }
}

impl Store for GraphStore<'_> {
    type Port = NodeId;

    fn make(&mut self, constructor: usize, fields: usize) -> NodeId {
        self.graph.make_node(stand_in(constructor), fields)
    }

    fn set_port(&mut self, agent: NodeId, field: usize, port: NodeId) {
        self.graph[agent].slots[field] = Slot::Port(port);
    }

    fn set_attribute<T: Send + 'static>(&mut self, agent: NodeId, field: usize, value: T) {
        self.graph[agent].slots[field] = Slot::Value(Box::new(value));
    }

    fn put_value<T: Send + 'static>(&mut self, value: T) -> NodeId {
        let node = self.make(0, 1);
        self.set_attribute(node, 0, value);
        node
    }

    fn put_term(&mut self, term: Term) -> NodeId {
        self.graph.build_term(&term).unwrap_or_else(|error| {
            self.fault.get_or_insert(error);
            self.graph.make_name()
        })
    }

    fn open(&mut self, port: NodeId) -> Result<(NodeId, usize), Unfinished> {
        let agent = self.arrived(port)?;
        let symbol = self.graph[agent].symbol;
        Ok((agent, self.graph.program.symbols.get(symbol).map_or(stand_in(symbol), |symbol| symbol.position)))
    }

    fn port(&mut self, agent: NodeId, field: usize) -> NodeId {
        self.graph[agent].slots[field].port().expect("the field is a port")
    }

    fn take_attribute<T: Send + 'static>(&mut self, agent: NodeId, field: usize) -> T {
        self.graph.take_value(agent, field)
    }

    fn close(&mut self, agent: NodeId, _: usize) {
        self.graph.free(agent);
    }

    fn take_value<T: Send + 'static>(&mut self, port: NodeId) -> Result<T, Unfinished> {
        let node = self.arrived(port)?;
        let value = self.take_attribute(node, 0);
        self.close(node, 1);
        Ok(value)
    }

    fn take_term(&mut self, port: NodeId) -> Result<Term, Unfinished> {
        Ok(self.graph.read_term(port))
    }
}
