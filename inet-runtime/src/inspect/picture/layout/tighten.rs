//! Lifts turns that were sunk to the bottom, as far as they go without a new crossing.

use super::{Layout, Part};

impl Layout {
    pub(super) fn lift_turns(&mut self) {
        for layer in (1..self.layers.len()).rev() {
            // Lifting an inner turn leaves it between the wires of the next, which stays below it.
            for turn in self.layers[layer].clone() {
                self.lift(turn);
            }
        }
        self.forget_unplaced_nodes();
    }

    /// Moves a turn up one layer, if its two wires pass through that layer side by side.
    fn lift(&mut self, turn: usize) {
        let (Part::Turn, &[a, b]) = (self.nodes[turn].part, &self.nodes[turn].above[..]) else { return };
        let passages = [a, b].map(|link| self.links[link].upper.node);
        let layer = self.nodes[turn].layer;
        let are_the_passages = |pair: &[usize]| {
            pair.iter().all(|node| passages.contains(node) && self.nodes[*node].part == Part::Passage)
        };
        let Some(place) = self.layers[layer - 1].windows(2).position(are_the_passages) else { return };
        self.layers[layer].retain(|&node| node != turn);
        self.layers[layer - 1].splice(place..place + 2, [turn]);
        let links = passages.map(|passage| self.nodes[passage].above[0]);
        links.iter().for_each(|&link| self.links[link].lower.node = turn);
        self.nodes[turn].above = links.into();
        self.nodes[turn].layer -= 1;
    }

    fn forget_unplaced_nodes(&mut self) {
        let mut renumbered = vec![None; self.nodes.len()];
        let mut old: Vec<_> = std::mem::take(&mut self.nodes).into_iter().map(Some).collect();
        for node in self.layers.iter_mut().flatten() {
            renumbered[*node] = Some(self.nodes.len());
            self.nodes.extend(old[*node].take());
            *node = self.nodes.len() - 1;
        }
        self.links.retain_mut(|link| {
            let ends = renumbered[link.upper.node].zip(renumbered[link.lower.node]);
            ends.map(|ends| (link.upper.node, link.lower.node) = ends).is_some()
        });
        self.index_links();
    }
}
