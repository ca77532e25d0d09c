//! Which ports point up and which down.
//!
//! Typed agents produce upwards, so data reads as a term does. An untyped agent has no direction
//! of its own, and turns to face the wire by which a walk from the outputs first reaches it.

use crate::inspect::diagram::{Agent, Diagram, Kind, RuleDiagram};
use crate::inspect::picture::wiring::{End, PRINCIPAL, Wiring};
use std::collections::{BTreeSet, HashSet, VecDeque};

/// Bounds the search for a good style in a net with very many kinds of agent.
const MAX_NAMES_TRIED: usize = 12;

/// The way in which a wire leaves its end. An output of the net is drawn at the top, so it is `Down`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Up,
    Down,
}

impl Side {
    fn opposite(self) -> Side {
        if self == Side::Up { Side::Down } else { Side::Up }
    }
}

pub struct Sides {
    /// By agent, then by port number.
    pub ports: Vec<Vec<Side>>,
    pub free: Vec<Side>,
}

/// How to walk through untyped agents.
#[derive(Clone)]
struct Style<'a> {
    order: Order,
    /// Agents that keep all their auxiliary ports on one side, as `Dup` does. Any other that is
    /// reached by one has only that port on top, as an application does.
    fans: BTreeSet<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    LastPortFirst,
    FirstPortFirst,
    Breadth,
}

impl<'a> Style<'a> {
    fn with_fan(&self, name: &'a str) -> Self {
        let mut style = self.clone();
        style.fans.insert(name);
        style
    }
}

impl Sides {
    pub fn of_net(diagram: &Diagram) -> Sides {
        let outputs: Vec<_> = diagram.interface.iter().map(|end| end.output.then_some(Side::Down)).collect();
        Sides::best(diagram, &outputs)
    }

    /// Each free end is on the same side, top or bottom, in both halves of the rule.
    pub fn of_rule(rule: &RuleDiagram) -> [Sides; 2] {
        let left = Sides::of_net(&rule.left);
        let on_left = |label| rule.left.interface.iter().position(|end| end.label == label);
        let given = rule.right.interface.iter().map(|end| match on_left(end.label.as_str()) {
            Some(index) => Some(left.free[index]),
            None => end.output.then_some(Side::Down),
        });
        let right = Sides::best(&rule.right, &given.collect::<Vec<_>>());
        [left, right]
    }

    pub fn at(&self, end: End) -> Side {
        match end {
            End::Port { agent, port } => self.ports[agent][port],
            End::Free(index) => self.free[index],
        }
    }

    fn best(diagram: &Diagram, given: &[Option<Side>]) -> Sides {
        let wiring = Wiring::of(diagram);
        let has_choice = |agent: &&Agent| agent.kind == Kind::Untyped && agent.ports.len() > 1;
        let names: BTreeSet<&str> =
            diagram.agents.iter().filter(has_choice).map(|agent| &*agent.name).collect();
        let tried: Vec<&str> = names.into_iter().take(MAX_NAMES_TRIED).collect();
        let walk = |style: &Style| Walk::run(diagram, &wiring, given, style);
        let cost = |style: &Style| walk(style).cost(diagram, &wiring);
        let improved = |order| {
            let mut style = Style { order, fans: BTreeSet::from(["Dup"]) };
            while let Some(other) = tried.iter().map(|name| style.with_fan(name)).min_by_key(cost)
                && cost(&other) < cost(&style)
            {
                style = other;
            }
            walk(&style)
        };
        let better = |a: Sides, b: Sides| std::cmp::min_by_key(a, b, |sides| sides.cost(diagram, &wiring));
        [Order::FirstPortFirst, Order::Breadth]
            .map(improved)
            .into_iter()
            .fold(improved(Order::LastPortFirst), better)
    }

    /// A picture is harder to read for each wire that turns back, and each new look of an agent.
    fn cost(&self, diagram: &Diagram, wiring: &Wiring) -> usize {
        let turns = wiring.wires.iter().filter(|&&[a, b]| self.at(a) == self.at(b)).count();
        let looks: HashSet<_> = diagram.agents.iter().map(|agent| &agent.name).zip(&self.ports).collect();
        turns + 2 * looks.len()
    }
}

struct Walk<'a> {
    diagram: &'a Diagram,
    wiring: &'a Wiring,
    style: &'a Style<'a>,
    /// Empty for an agent that has not been reached.
    ports: Vec<Vec<Side>>,
    /// Ends to leave by, for each side. The walk goes up only when it cannot go down.
    downwards: VecDeque<End>,
    upwards: VecDeque<End>,
}

impl<'a> Walk<'a> {
    fn run(diagram: &'a Diagram, wiring: &'a Wiring, given: &[Option<Side>], style: &'a Style<'a>) -> Sides {
        let count = diagram.agents.len();
        let (downwards, upwards) = Default::default();
        let mut walk = Walk { diagram, wiring, style, ports: vec![Vec::new(); count], downwards, upwards };
        for (index, side) in given.iter().enumerate().rev() {
            side.iter().for_each(|&side| walk.leave_by(End::Free(index), side));
        }
        walk.finish();
        let tops_pair = |&agent: &usize| wiring.is_paired(agent) && diagram.agents[agent].kind != Kind::Value;
        let pairs = (0..count).filter(tops_pair).map(|agent| (agent, Side::Down));
        for (agent, side) in pairs.chain((0..count).map(|agent| (agent, Side::Up))) {
            walk.reach(agent, PRINCIPAL, side);
            walk.finish();
        }
        let facing = |index| match wiring.across(End::Free(index)) {
            Some(End::Port { agent, port }) => walk.ports[agent][port].opposite(),
            Some(End::Free(other)) => given[other].map_or(Side::Up, Side::opposite),
            None => Side::Up,
        };
        let free =
            given.iter().enumerate().map(|(index, side)| side.unwrap_or_else(|| facing(index))).collect();
        Sides { ports: walk.ports, free }
    }

    fn leave_by(&mut self, end: End, side: Side) {
        match side {
            Side::Down if self.style.order == Order::Breadth => self.downwards.push_back(end),
            Side::Down => self.downwards.push_front(end),
            Side::Up => self.upwards.push_back(end),
        }
    }

    fn next_exit(&mut self) -> Option<(End, Side)> {
        let down = self.downwards.pop_front().map(|end| (end, Side::Down));
        down.or_else(|| Some((self.upwards.pop_front()?, Side::Up)))
    }

    fn finish(&mut self) {
        while let Some((end, side)) = self.next_exit() {
            if let Some(End::Port { agent, port }) = self.wiring.across(end) {
                self.reach(agent, port, side.opposite());
            }
        }
    }

    /// Turns `agent`, if it is free to turn, so that port `entry` is on `side`.
    fn reach(&mut self, agent: usize, entry: usize, side: Side) {
        if !self.ports[agent].is_empty() {
            return;
        }
        let shown = &self.diagram.agents[agent];
        let is_fan = side == Side::Down || self.style.fans.contains(&*shown.name);
        // What is left of an untyped rule while it waits has no outputs, and hangs by any port.
        let hangs = entry != PRINCIPAL && side == Side::Up && shown.ports.iter().all(|port| !port.output);
        let side_of = |port: usize| match shown.kind {
            Kind::Value => side,
            Kind::Consumer if hangs && port == entry => Side::Up,
            Kind::Untyped if port == entry => side,
            Kind::Untyped if is_fan && entry != PRINCIPAL && port != PRINCIPAL => side,
            Kind::Untyped => side.opposite(),
            Kind::Consumer if port == PRINCIPAL => Side::Down,
            _ if port == PRINCIPAL || shown.ports[port - 1].output => Side::Up,
            _ => Side::Down,
        };
        self.ports[agent] = (0..=shown.ports.len()).map(side_of).collect();
        let mut exits: Vec<usize> = (1..=shown.ports.len()).collect();
        if self.style.order == Order::FirstPortFirst {
            exits.reverse();
        }
        for port in exits.into_iter().chain([PRINCIPAL]) {
            self.leave_by(End::Port { agent, port }, self.ports[agent][port]);
        }
    }
}
