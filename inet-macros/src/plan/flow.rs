//! A rule's right side as data flow. Wires with both ends in the rule are resolved here, so that
//! a real wire is made only for a cycle, an `out` field, or two untyped auxiliary ports.

use super::survey::callee;
use crate::ir::{AgentId, End, Net, Node, System, TypeKind, WireId};
use std::collections::{BTreeMap, HashMap, HashSet};

/// A node of the net, and one of its [`System::ends`].
pub type Place = (usize, usize);

/// Something that a port can be given.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Supply {
    /// What the left side had on this wire.
    Given(WireId),
    /// The constructor or value that this node makes.
    Made(usize),
    /// An output of a consumer, or of equations that wait.
    Output(Place),
    /// An end of the new wire with this number.
    Wire(usize),
}

/// How the function that fires a rule passes on one of the left side's outputs.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Sink {
    Hole,
    Returned,
    /// A real wire, from a constructor's `out` field.
    Wire,
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Call(usize),
    /// Connects two ports at run time.
    Link(Supply, Supply),
}

#[derive(Default)]
pub struct Flow {
    /// For each consuming end, and each `out` field of a constructor.
    pub supplies: HashMap<Place, Supply>,
    /// For each hole and returned value.
    pub outputs: BTreeMap<WireId, Supply>,
    pub new_wires: usize,
    /// Each comes after the calls that fill holes under its inputs.
    pub steps: Vec<Step>,
    /// A call that comes after all the steps, and gives the function's results as they are.
    pub tail: Option<usize>,
}

/// What the function that fires the rule knows.
pub struct Frame<'a> {
    pub sinks: &'a BTreeMap<WireId, Sink>,
    pub returns: &'a [WireId],
    /// The consumers that it can jump to.
    pub jumps: &'a [AgentId],
}

enum Taker {
    Port(Place),
    Output(WireId),
}

enum Side {
    Gives(Supply),
    Takes(Taker),
}

struct Planner<'a> {
    system: &'a System,
    net: &'a Net,
    ends: Vec<Vec<(WireId, End)>>,
    flow: Flow,
    links: Vec<(Supply, Supply)>,
}

impl Flow {
    pub fn of(system: &System, net: &Net, frame: &Frame) -> Self {
        let ends = net.nodes.iter().map(|node| system.ends(node)).collect();
        let mut planner = Planner { system, net, ends, flow: Self::default(), links: Vec::new() };
        planner.connect(frame);
        let order = planner.cut_cycles();
        planner.flow.tail = planner.find_tail(frame);
        planner.arrange(&order);
        planner.flow
    }
}

impl Planner<'_> {
    fn is_call(&self, node: usize) -> bool {
        matches!(self.net.nodes[node], Node::Waiting(_))
            || callee(self.system, &self.net.nodes[node]).is_some()
    }

    fn new_wire(&mut self) -> Supply {
        self.flow.new_wires += 1;
        Supply::Wire(self.flow.new_wires - 1)
    }

    /// Finds the two real ends of each chain of wires and links.
    fn connect(&mut self, frame: &Frame) {
        let mut places = BTreeMap::<WireId, Vec<Place>>::new();
        for (node, ends) in self.ends.iter().enumerate() {
            ends.iter()
                .enumerate()
                .for_each(|(end, (wire, _))| places.entry(*wire).or_default().push((node, end)));
        }
        let is_link = |place: Place| matches!(self.net.nodes[place.0], Node::Link { .. });
        let mut seen = HashSet::new();
        let mut chains = Vec::new();
        for (&wire, at) in &places {
            // `None` is the end that lies outside the net.
            for start in [Some(at[0]), at.get(1).copied()] {
                if start.is_some_and(is_link) || !seen.insert((wire, start)) {
                    continue;
                }
                let (mut along, mut from) = (wire, start);
                let end = loop {
                    match places[&along].iter().copied().find(|place| Some(*place) != from) {
                        Some((node, end)) if is_link((node, end)) => {
                            (along, from) = (self.ends[node][1 - end].0, Some((node, 1 - end)));
                        }
                        end => break (along, end),
                    }
                };
                seen.insert(end);
                chains.push([(wire, start), end]);
            }
        }
        for chain in chains {
            match chain.map(|(wire, place)| self.side(frame, wire, place)) {
                [Side::Gives(one), Side::Gives(other)] => self.links.push((one, other)),
                [Side::Gives(supply), Side::Takes(taker)] | [Side::Takes(taker), Side::Gives(supply)] => {
                    self.give(taker, supply);
                }
                [Side::Takes(one), Side::Takes(other)] => {
                    let wire = self.new_wire();
                    self.give(one, wire);
                    self.give(other, wire);
                }
            }
        }
    }

    fn side(&mut self, frame: &Frame, wire: WireId, place: Option<Place>) -> Side {
        let Some(place @ (node, end)) = place else {
            return match frame.sinks.get(&wire) {
                Some(Sink::Hole | Sink::Returned) => Side::Takes(Taker::Output(wire)),
                Some(Sink::Wire) | None => Side::Gives(Supply::Given(wire)),
            };
        };
        let is_term = matches!(self.system.types[self.system.wires[wire].ty].kind, TypeKind::Term);
        match (self.ends[node][end].1, self.is_call(node)) {
            (End::Produces, true) if !is_term => Side::Gives(Supply::Output(place)),
            (End::Produces, false) if end == 0 => Side::Gives(Supply::Made(node)),
            (End::Produces, false) => {
                let wire = self.new_wire();
                self.flow.supplies.insert(place, wire);
                Side::Gives(wire)
            }
            _ => Side::Takes(Taker::Port(place)),
        }
    }

    fn give(&mut self, taker: Taker, supply: Supply) {
        match taker {
            Taker::Port(place) => self.flow.supplies.insert(place, supply),
            Taker::Output(wire) => self.flow.outputs.insert(wire, supply),
        };
    }

    /// Puts a real wire into each cycle, and gives the nodes with each after those that supply it.
    fn cut_cycles(&mut self) -> Vec<usize> {
        let nodes = self.net.nodes.len();
        let (mut entered, mut left, mut order) = (vec![false; nodes], vec![false; nodes], Vec::new());
        for root in 0..nodes {
            let mut path =
                Vec::from_iter((!std::mem::replace(&mut entered[root], true)).then_some((root, 0)));
            while let Some(place @ (node, end)) = path.pop() {
                if end == self.ends[node].len() {
                    left[node] = true;
                    order.push(node);
                    continue;
                }
                path.push((node, end + 1));
                let Some(&supply) = self.flow.supplies.get(&place) else { continue };
                let Some(supplier) = supply.node().filter(|supplier| !left[*supplier]) else { continue };
                if std::mem::replace(&mut entered[supplier], true) {
                    let wire = self.new_wire();
                    self.flow.supplies.insert(place, wire);
                    self.links.push((supply, wire));
                } else {
                    path.push((supplier, 0));
                }
            }
        }
        order
    }

    /// The last call that can be a jump: nothing waits for it, and it gives the results in order.
    fn find_tail(&self, frame: &Frame) -> Option<usize> {
        let inputs = |node: usize| {
            (0..self.ends[node].len()).filter_map(move |end| self.flow.supplies.get(&(node, end)))
        };
        let calls = || (0..self.net.nodes.len()).filter(|node| self.is_call(*node));
        let mut pending: Vec<_> = self.links.iter().flat_map(|(one, other)| [one, other]).collect();
        pending.extend(calls().flat_map(inputs));
        let mut is_awaited = vec![false; self.net.nodes.len()];
        while let Some(supply) = pending.pop() {
            if let Some(node) = supply.node().filter(|node| !std::mem::replace(&mut is_awaited[*node], true))
            {
                pending.extend(inputs(node));
            }
        }
        calls().rev().find(|&node| {
            let results = self.ends[node].iter().enumerate().filter(|(_, (wire, end))| {
                *end == End::Produces
                    && matches!(self.system.types[self.system.wires[*wire].ty].kind, TypeKind::Value(_))
            });
            let returned = frame.returns.iter().map(|wire| self.flow.outputs.get(wire).copied());
            callee(self.system, &self.net.nodes[node]).is_some_and(|agent| frame.jumps.contains(&agent))
                && !is_awaited[node]
                && results.map(|(end, _)| Some(Supply::Output((node, end)))).eq(returned)
        })
    }

    /// Makes each link as soon as what it connects is whole.
    fn arrange(&mut self, order: &[usize]) {
        let mut calls_needed = vec![0; self.net.nodes.len()];
        let mut calls = Vec::new();
        for &node in order {
            calls.extend((self.is_call(node) && self.flow.tail != Some(node)).then_some(node));
            let suppliers =
                (0..self.ends[node].len()).filter_map(|end| self.flow.supplies.get(&(node, end))?.node());
            let below = suppliers.map(|supplier| calls_needed[supplier]).max().unwrap_or(0);
            calls_needed[node] = if self.is_call(node) { calls.len() } else { below };
        }
        let needed = |supply: Supply| supply.node().map_or(0, |node| calls_needed[node]);
        let links = self
            .links
            .iter()
            .map(|&(one, other)| (2 * needed(one).max(needed(other)), Step::Link(one, other)));
        let calls = calls.iter().enumerate().map(|(index, node)| (2 * index + 1, Step::Call(*node)));
        let mut steps: Vec<_> = links.chain(calls).collect();
        steps.sort_by_key(|(time, _)| *time);
        self.flow.steps = steps.into_iter().map(|(_, step)| step).collect();
    }
}

impl Supply {
    fn node(self) -> Option<usize> {
        match self {
            Self::Made(node) | Self::Output((node, _)) => Some(node),
            Self::Given(_) | Self::Wire(_) => None,
        }
    }
}
