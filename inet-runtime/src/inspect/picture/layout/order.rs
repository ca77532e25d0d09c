//! Orders each layer so that few wires cross.
//!
//! A depth-first order is already perfect for a tree. Other nets get sweeps that sort each layer by
//! where its wires lead, from several starting orders. Nothing depends on chance or on the clock.

use super::{Anchor, Ends, Layout, Part, Side};
use std::cmp::Ordering;

/// Roughly how many links all sweeps together may visit.
const EFFORT: usize = 12_000;
const MAX_STARTS: usize = 40;
const SWEEPS: usize = 6;

pub fn untangle(layout: &mut Layout, ends: Ends) {
    let starts = (EFFORT / (SWEEPS * layout.links.len() + 1)).clamp(2, MAX_STARTS);
    let mut best = (usize::MAX, Vec::new());
    let passes: &[bool] = if ends == Ends::Movable { &[false, true] } else { &[false] };
    'search: for &ends_move in passes {
        for start in 0..starts / 2 {
            layout.order_depth_first(start);
            // The search sets out from the left, but a wire may have to pass on that side.
            if start % 4 >= 2 {
                layout.layers.iter_mut().for_each(|layer| layer.reverse());
            }
            for sweep in 0..=SWEEPS {
                if !ends_move {
                    layout.restore_free_ends();
                }
                let crossings = layout.crossings();
                if crossings < best.0 {
                    best = (crossings, layout.layers.clone());
                }
                if crossings == 0 {
                    break 'search;
                }
                layout.sweep(if (start + sweep) % 2 == 0 { Side::Up } else { Side::Down }, ends_move);
            }
        }
    }
    layout.layers = best.1;
}

/// Where an anchor is along its layer: the node's position, and a fraction for the port.
fn along(anchor: Anchor, positions: &[usize]) -> f64 {
    positions[anchor.node] as f64 + anchor.offset / (2.0 * anchor.offset.abs() + 64.0)
}

/// Scatters numbers, as Fibonacci hashing does.
fn scatter(start: usize, index: usize) -> u64 {
    let mix = |n: u64| (n ^ (n >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mix(mix(mix(start as u64) ^ index as u64))
}

impl Layout {
    pub fn crossings(&self) -> usize {
        let positions = self.positions();
        let mut crossings = 0;
        for layer in &self.layers {
            // Where the links so far arrive, sorted. They all start to the left of the next node's.
            let mut arrivals: Vec<f64> = Vec::new();
            for node in layer.iter().map(|&node| &self.nodes[node]) {
                let mut ends: Vec<f64> =
                    node.below.iter().map(|&link| along(self.links[link].lower, &positions)).collect();
                if node.part == Part::Turn {
                    ends.sort_by(f64::total_cmp);
                }
                for end in ends {
                    let place = arrivals.partition_point(|&earlier| earlier <= end);
                    crossings += arrivals.len() - place;
                    arrivals.insert(place, end);
                }
            }
        }
        crossings
    }

    /// Start 0 follows the ports from the left. Each other start shuffles them in its own way.
    fn order_depth_first(&mut self, start: usize) {
        self.layers.iter_mut().for_each(Vec::clear);
        let mut seen = vec![false; self.nodes.len()];
        let mut roots: Vec<usize> = (0..self.nodes.len()).rev().collect();
        let mut pending = Vec::new();
        // Going up waits until everything below is placed.
        let mut upwards = Vec::new();
        while let Some(index) = pending.pop().or_else(|| upwards.pop()).or_else(|| roots.pop()) {
            if std::mem::replace(&mut seen[index], true) {
                continue;
            }
            let node = &self.nodes[index];
            self.layers[node.layer].push(index);
            let first = pending.len();
            pending.extend(node.below.iter().rev().map(|&link| self.links[link].lower.node));
            let parents = node.above.iter().rev().map(|&link| self.links[link].upper.node);
            if start == 0 {
                upwards.extend(parents);
            } else {
                pending.extend(parents);
                pending[first..].sort_by_key(|&next| scatter(start, next));
            }
        }
    }

    fn is_free(&self, node: usize) -> bool {
        matches!(self.nodes[node].part, Part::Free(_))
    }

    fn restore_free_ends(&mut self) {
        for layer in [0, self.layers.len() - 1] {
            let nodes = &self.layers[layer];
            let places: Vec<usize> = (0..nodes.len()).filter(|&place| self.is_free(nodes[place])).collect();
            let mut ends: Vec<usize> = places.iter().map(|&place| nodes[place]).collect();
            ends.sort_unstable();
            for (place, end) in places.into_iter().zip(ends) {
                self.layers[layer][place] = end;
            }
        }
    }

    /// Where the links on one side of `node` lead.
    fn neighbours(&self, node: usize, side: Side, positions: &[usize]) -> impl Iterator<Item = f64> {
        let links = if side == Side::Up { &self.nodes[node].above } else { &self.nodes[node].below };
        links.iter().map(move |&link| {
            along(if side == Side::Up { self.links[link].upper } else { self.links[link].lower }, positions)
        })
    }

    /// Sorts each layer by its neighbours on `side`, then swaps nodes where that helps.
    fn sweep(&mut self, side: Side, ends_move: bool) {
        let mut positions = self.positions();
        let mut layers: Vec<usize> = (0..self.layers.len()).collect();
        if side == Side::Down {
            layers.reverse();
        }
        for &layer in &layers {
            // A node with no such neighbour stays where it is.
            let mut movers = Vec::new();
            for &node in &self.layers[layer] {
                let (sum, count) = self
                    .neighbours(node, side, &positions)
                    .fold((0.0, 0.0), |(sum, n), at| (sum + at, n + 1.0));
                if count > 0.0 && (ends_move || !self.is_free(node)) {
                    movers.push((sum / count, node));
                }
            }
            let places: Vec<usize> = movers.iter().map(|&(_, node)| positions[node]).collect();
            movers.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (place, (_, node)) in places.into_iter().zip(movers) {
                self.layers[layer][place] = node;
                positions[node] = place;
            }
        }
        for &layer in layers.iter().rev().chain(&layers) {
            for place in 1..self.layers[layer].len() {
                let (left, right) = (self.layers[layer][place - 1], self.layers[layer][place]);
                let fixed = !ends_move && self.is_free(left) && self.is_free(right);
                if !fixed && self.gain_from_swapping(left, right, &positions) > 0 {
                    self.layers[layer].swap(place - 1, place);
                    positions.swap(left, right);
                }
            }
        }
    }

    fn gain_from_swapping(&self, left: usize, right: usize, positions: &[usize]) -> isize {
        let mut gain = 0;
        for side in [Side::Up, Side::Down] {
            for a in self.neighbours(left, side, positions) {
                for b in self.neighbours(right, side, positions) {
                    gain += match a.total_cmp(&b) {
                        Ordering::Greater => 1,
                        Ordering::Equal => 0,
                        Ordering::Less => -1,
                    };
                }
            }
        }
        gain
    }
}
