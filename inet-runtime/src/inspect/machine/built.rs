//! Following a builder's plan on the reference machine.

use super::{GraphStore, Loaded, Machine, NodeId, Output, Slot};
use crate::Error;
use crate::builder::outputs::Frame;
use crate::builder::plan::{Plan, Put, Site};
use crate::builder::recipe::{Attributes, Recipe, Use};
use crate::convert::Unfinished;
use crate::inspect::program::{Program, Type};
use std::any::TypeId;
use std::collections::HashMap;

struct Loader {
    machine: Machine,
    /// The type that each marker stands for.
    types: HashMap<TypeId, usize>,
    /// Data of a type that the block lacks, and its wire. No agent takes it, so it can only be an output.
    foreign: Vec<(NodeId, Box<dyn Put>)>,
    fault: Option<Error>,
}

impl<T: 'static> Loaded<T> {
    /// `markers` has one for each of the program's types.
    pub(crate) fn of_plan(
        program: &'static Program,
        markers: &[TypeId],
        plan: Plan,
        frame: Frame,
        take: fn(NodeId, &mut GraphStore) -> Result<T, Unfinished>,
    ) -> Result<Self, Error> {
        let mut machine = Machine::new(program);
        machine.join_spellings(markers);
        let types = markers.iter().copied().zip(0..).collect();
        let mut loader = Loader { machine, types, foreign: Vec::new(), fault: None };
        let ends = plan.follow(frame.outputs().map(|(end, _)| end), &mut loader, NodeId(usize::MAX))?;
        let Loader { mut machine, types, foreign, fault } = loader;
        fault.map_or(Ok(()), Err)?;

        let is_alone = frame.outputs().count() == 1;
        let outputs = frame.outputs().enumerate().filter_map(|(index, (end, marker))| {
            let name = if is_alone { "result".into() } else { format!("result{index}").into() };
            Some(Output { name, ty: *types.get(&marker)?, end: ends[end] })
        });
        machine.outputs = outputs.collect();
        machine.settle()?;

        let read = move |machine: &mut Machine| {
            for (wire, data) in foreign {
                let data = data.on_graph(&mut GraphStore::new(&mut machine.graph));
                machine.graph.equate(wire, data);
            }
            let mut store = GraphStore::new(&mut machine.graph);
            take(frame.make(&ends, &mut store), &mut store)
        };
        Ok(Self { name: "build", machine, read: Box::new(read) })
    }
}

impl Machine {
    /// A builder's wire may join two types that the block spells differently and Rust takes for one.
    /// This lets a rule for either take both.
    fn join_spellings(&mut self, markers: &[TypeId]) {
        let mut spellings = HashMap::<_, Vec<usize>>::new();
        for (ty, marker) in self.graph.program.types.iter().zip(markers) {
            let symbols = match ty {
                Type::Term => &[],
                Type::Value(symbol) => std::slice::from_ref(symbol),
                Type::Data(constructors) => *constructors,
            };
            for (position, symbol) in symbols.iter().enumerate() {
                spellings.entry((marker, position)).or_default().push(*symbol);
            }
        }
        let alike: HashMap<_, _> =
            spellings.values().flat_map(|all| all.iter().map(move |symbol| (*symbol, all))).collect();
        for (index, rule) in self.graph.program.rules.iter().enumerate() {
            for other in rule.right.and_then(|right| alike.get(&right)).into_iter().copied().flatten() {
                self.rules.entry((rule.left, Some(*other))).or_insert(index);
            }
        }
    }
}

impl Site for Loader {
    type Port = NodeId;

    fn agent(&mut self, recipe: &Recipe, ports: &mut [NodeId], attributes: &mut Attributes) {
        let graph = &mut self.machine.graph;
        let agent = graph.make_agent(recipe.symbol);
        for (field, (usage, port)) in recipe.uses.iter().zip(&mut *ports).skip(1).enumerate() {
            if matches!(usage, Use::Made(_)) {
                *port = graph.make_name();
            }
            graph[agent].slots[field] = match usage {
                Use::Attribute(_) => Slot::Value(attributes.next_boxed()),
                _ => Slot::Port(*port),
            };
        }
        match recipe.uses[0] {
            Use::Given => self.link(agent, ports[0]),
            _ => ports[0] = agent,
        }
    }

    fn put(&mut self, data: Box<dyn Put>) -> NodeId {
        let Some(&ty) = self.types.get(&data.marker()) else {
            let wire = self.wire();
            self.foreign.push((wire, data));
            return wire;
        };
        let mut store = GraphStore::new(&mut self.machine.graph);
        let root = data.on_graph(&mut store);
        match store.fault {
            Some(error) => self.fault = self.fault.take().or(Some(error)),
            None => self.machine.graph.give_symbols(root, ty),
        }
        root
    }

    fn wire(&mut self) -> NodeId {
        self.machine.graph.make_name()
    }

    fn link(&mut self, from: NodeId, to: NodeId) {
        if self.fault.is_none() {
            self.machine.push(from, to);
        }
    }
}
