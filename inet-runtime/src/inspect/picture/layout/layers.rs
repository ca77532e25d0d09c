//! Stacks a net in layers, so that each piece of wire joins one layer to the next.

use super::{AGENT_HEIGHT, Anchor, Layout, Link, Node, Part, Side, Sides};
use crate::inspect::diagram::{Agent, Diagram, Mark};
use crate::inspect::picture::cut::OMITTED;
use crate::inspect::picture::svg::text_width;
use crate::inspect::picture::wiring::{End, Wiring};

const PORT_SPACING: f64 = 17.0;
const TEXT_PADDING: f64 = 15.0;

/// Where a wire between two ports that point down turns back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turns {
    Early,
    /// Below all agents, so that it can go round them.
    AtBottom,
}

pub fn stack(diagram: &Diagram, sides: &Sides, turns: Turns) -> Layout {
    let mut layout = Layout::default();
    for (index, end) in diagram.interface.iter().enumerate() {
        layout.add(Part::Free(index), text_width(&end.label) + 4.0);
    }
    for (index, agent) in diagram.agents.iter().enumerate() {
        layout.add(Part::Agent(index), width_of(agent, &sides.ports[index]));
    }
    for wire in Wiring::of(diagram).wires {
        let [a, b] = wire.map(|end| layout.anchor(end, sides));
        let mark = diagram.mark_of(wire);
        match wire.map(|end| sides.at(end)) {
            [Side::Down, Side::Up] => layout.join(a, b, mark),
            [Side::Up, Side::Down] => layout.join(b, a, mark),
            [Side::Down, Side::Down] => {
                let turn = layout.add(Part::Turn, 0.0);
                layout.join(a, turn, mark);
                layout.join(b, turn, mark);
            }
            [Side::Up, Side::Up] => {
                let turn = layout.add(Part::Turn, 0.0);
                layout.join(turn, a, mark);
                layout.join(turn, b, mark);
            }
        }
    }
    layout.index_links();
    for link in layout.search().closing_cycles {
        layout.lead_back_up(link);
    }
    layout.index_links();
    layout.assign_layers(|index| diagram.interface[index].label != OMITTED);
    if turns == Turns::AtBottom {
        let bottom = layout.layers.len() - 1;
        let turns = layout.nodes.iter_mut().filter(|node| node.part == Part::Turn && node.below.is_empty());
        turns.for_each(|turn| turn.layer = bottom);
    }
    layout.split_long_links();
    layout.index_links();
    layout
}

fn width_of(agent: &Agent, sides: &[Side]) -> f64 {
    let up = sides.iter().filter(|&&side| side == Side::Up).count();
    let ports = up.max(sides.len() - up) as f64 * PORT_SPACING - 4.0;
    (text_width(&agent.label().concat()) + TEXT_PADDING).max(ports).max(AGENT_HEIGHT)
}

/// What a depth-first search down the links finds.
#[derive(Default)]
struct Search {
    /// Every node, each after all those below it.
    bottom_up: Vec<usize>,
    closing_cycles: Vec<usize>,
}

impl Layout {
    fn add(&mut self, part: Part, width: f64) -> Anchor {
        let (above, below) = Default::default();
        self.nodes.push(Node { part, layer: 0, width, height: 0.0, x: 0.0, y: 0.0, above, below });
        Anchor { node: self.nodes.len() - 1, offset: 0.0, port: None }
    }

    fn join(&mut self, upper: Anchor, lower: Anchor, mark: Mark) {
        self.links.push(Link { upper, lower, mark });
    }

    /// The ports of one side are spread about its middle, in the order of their numbers.
    fn anchor(&self, end: End, sides: &Sides) -> Anchor {
        let (agent, port) = match end {
            End::Free(node) => return Anchor { node, offset: 0.0, port: None },
            End::Port { agent, port } => (agent, port),
        };
        let node = sides.free.len() + agent;
        let sides = &sides.ports[agent];
        let alike = |among: &[Side]| among.iter().filter(|&&side| side == sides[port]).count() as f64;
        let spacing = (self.nodes[node].width / alike(sides)).clamp(PORT_SPACING, 2.0 * PORT_SPACING);
        Anchor {
            node,
            offset: (alike(&sides[..port]) - (alike(sides) - 1.0) / 2.0) * spacing,
            port: Some(port),
        }
    }

    /// Tells each node its links, from left to right.
    pub(super) fn index_links(&mut self) {
        for node in &mut self.nodes {
            node.above.clear();
            node.below.clear();
        }
        for (index, link) in self.links.iter().enumerate() {
            self.nodes[link.upper.node].below.push(index);
            self.nodes[link.lower.node].above.push(index);
        }
        for node in &mut self.nodes {
            node.above.sort_by_key(|&link| self.links[link].lower.port);
            node.below.sort_by_key(|&link| self.links[link].upper.port);
        }
    }

    fn search(&self) -> Search {
        let mut search = Search::default();
        let mut seen = vec![false; self.nodes.len()];
        let mut on_path = seen.clone();
        for root in 0..self.nodes.len() {
            let mut path = Vec::from_iter((!seen[root]).then(|| (root, self.nodes[root].below.iter())));
            while let Some(&mut (node, ref mut links)) = path.last_mut() {
                (seen[node], on_path[node]) = (true, true);
                let Some(&link) = links.next() else {
                    on_path[node] = false;
                    search.bottom_up.push(node);
                    path.pop();
                    continue;
                };
                let next = self.links[link].lower.node;
                if on_path[next] {
                    search.closing_cycles.push(link);
                } else if !seen[next] {
                    path.push((next, self.nodes[next].below.iter()));
                }
            }
        }
        search
    }

    /// Replaces a link that closes a cycle with a wire that turns up, climbs, and turns down again.
    fn lead_back_up(&mut self, link: usize) {
        let Link { lower, mark, .. } = self.links[link];
        let (top, bottom) = (self.add(Part::Turn, 0.0), self.add(Part::Turn, 0.0));
        self.links[link].lower = bottom;
        self.join(top, bottom, mark);
        self.join(top, lower, mark);
    }

    /// The free ends that are `at_edge` get the top and bottom layers to themselves.
    fn assign_layers(&mut self, at_edge: impl Fn(usize) -> bool) {
        let is_edge = |node: &Node| matches!(node.part, Part::Free(index) if at_edge(index));
        let bottom_up = self.search().bottom_up;
        for &index in bottom_up.iter().rev() {
            let node = &self.nodes[index];
            let parents = node.above.iter().map(|&link| self.nodes[self.links[link].upper.node].layer + 1);
            self.nodes[index].layer =
                parents.max().unwrap_or(usize::from(matches!(node.part, Part::Agent(_))));
        }
        let depth = |node: &Node| node.layer + usize::from(matches!(node.part, Part::Agent(_)));
        let last = self.nodes.iter().map(depth).max().unwrap_or(0);
        for &index in &bottom_up {
            let node = &self.nodes[index];
            let children = node.below.iter().map(|&link| &self.nodes[self.links[link].lower.node]);
            if is_edge(node) && node.below.is_empty() {
                self.nodes[index].layer = last;
            } else if !is_edge(node) && node.below.len() > node.above.len() {
                // Sinking shortens more wires than it stretches. Free ends do not pull.
                let floor = children.clone().map(|child| child.layer - 1).min();
                if children.filter(|child| !is_edge(child)).count() > node.above.len() {
                    self.nodes[index].layer = floor.unwrap_or(node.layer);
                }
            }
        }
        self.layers = vec![Vec::new(); last + 1];
    }

    fn split_long_links(&mut self) {
        for Link { mut upper, lower, mark } in std::mem::take(&mut self.links) {
            for layer in self.nodes[upper.node].layer + 1..self.nodes[lower.node].layer {
                let passage = self.add(Part::Passage, 0.0);
                self.nodes[passage.node].layer = layer;
                self.join(upper, passage, mark);
                upper = passage;
            }
            self.join(upper, lower, mark);
        }
    }
}
