//! Where the agents and wires of a picture go.
//!
//! This is a layered layout in which ports keep their order, which general graph layouts do not
//! promise. `sides` turns each port up or down, `layers` stacks the agents so that wires run
//! downwards, `order` untangles each layer, and `place` gives the coordinates.

mod layers;
mod order;
mod place;
mod sides;
mod tighten;

pub use sides::{Side, Sides};

use crate::inspect::diagram::{Diagram, Mark};
use layers::Turns;

pub const AGENT_HEIGHT: f64 = 30.0;
pub const LABEL_HEIGHT: f64 = 18.0;
/// Up to this many agents, a second layout is worth trying.
const SMALL_NET: usize = 40;

#[derive(Default)]
pub struct Layout {
    pub nodes: Vec<Node>,
    /// Each joins a node to one in the next layer.
    pub links: Vec<Link>,
    /// From the top, with the nodes of each from the left.
    pub layers: Vec<Vec<usize>>,
    pub width: f64,
    pub height: f64,
}

pub struct Node {
    pub part: Part,
    pub layer: usize,
    pub width: f64,
    /// The height of its layer.
    pub height: f64,
    /// Its centre.
    pub x: f64,
    pub y: f64,
    /// The links to the layer above.
    pub above: Vec<usize>,
    /// The links to the layer below.
    pub below: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Agent(usize),
    Free(usize),
    /// A wire on its way through a layer.
    Passage,
    /// The place where a wire turns back. Both its links are on one side.
    Turn,
}

#[derive(Clone, Copy)]
pub struct Link {
    pub upper: Anchor,
    pub lower: Anchor,
    pub mark: Mark,
}

/// Where a link meets a node.
#[derive(Clone, Copy)]
pub struct Anchor {
    pub node: usize,
    /// To the right of the node's centre.
    pub offset: f64,
    /// The port's number, if the node is an agent.
    pub port: Option<usize>,
}

/// What may happen to the order of the free ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ends {
    /// They change places if that saves a crossing.
    Movable,
    Fixed,
}

impl Layout {
    pub fn of(diagram: &Diagram, sides: &Sides, ends: Ends) -> Layout {
        let untangled = |turns| {
            let mut layout = layers::stack(diagram, sides, turns);
            order::untangle(&mut layout, ends);
            layout
        };
        let mut layout = untangled(Turns::Early);
        let can_sink = layout.nodes.iter().any(|node| node.part == Part::Turn && node.below.is_empty());
        if can_sink && diagram.agents.len() <= SMALL_NET && layout.crossings() > 0 {
            let mut other = untangled(Turns::AtBottom);
            if other.crossings() < layout.crossings() {
                other.lift_turns();
                layout = other;
            }
        }
        place::assign_coordinates(&mut layout);
        layout
    }

    /// Moves the rows of free ends outwards, until the picture has this height.
    pub fn stretch(&mut self, height: f64) {
        let is_free = |node: &usize| matches!(self.nodes[*node].part, Part::Free(_));
        let is_row_of_ends = |layer: &Vec<usize>| !layer.is_empty() && layer.iter().all(is_free);
        let [top, .., bottom] = &self.layers[..] else { return };
        let (top, bottom, last) = (is_row_of_ends(top), is_row_of_ends(bottom), self.layers.len() - 1);
        let half = (height - self.height) / 2.0;
        for node in &mut self.nodes {
            let is_at_top = top && node.layer == 0;
            let is_at_bottom = bottom && node.layer == last;
            node.y += half * (1.0 - f64::from(is_at_top) + f64::from(is_at_bottom));
        }
        self.height = height;
    }

    pub fn x_of(&self, anchor: Anchor) -> f64 {
        self.nodes[anchor.node].x + anchor.offset
    }

    /// The diagram's free ends, from left to right.
    pub fn free_ends(&self) -> impl Iterator<Item = usize> {
        self.layers.iter().flatten().filter_map(|&node| match self.nodes[node].part {
            Part::Free(index) => Some(index),
            _ => None,
        })
    }

    /// For each node, its place in its layer.
    fn positions(&self) -> Vec<usize> {
        let mut positions = vec![0; self.nodes.len()];
        for (position, &node) in self.layers.iter().flat_map(|layer| layer.iter().enumerate()) {
            positions[node] = position;
        }
        positions
    }
}
