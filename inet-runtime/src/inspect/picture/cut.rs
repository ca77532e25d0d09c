//! Choosing the part of a large net that is worth drawing.

use super::wiring::{End, Wiring};
use crate::inspect::diagram::{Diagram, FreeEnd, Mark};
use std::collections::VecDeque;

/// The label of a wire that leads to agents that are not shown.
pub const OMITTED: &str = "…";

impl Diagram {
    /// Keeps the `limit` agents nearest to a fault, the interface or an active pair.
    pub(super) fn cut_to(&self, limit: usize) -> Diagram {
        if self.agents.len() <= limit {
            return self.clone();
        }
        let wiring = Wiring::of(self);
        let kept = self.nearest(limit, &wiring);
        let is_shown = |end| match end {
            End::Port { agent, .. } => kept[agent],
            End::Free(_) => true,
        };
        let mut interface = self.interface.clone();
        for (shown, hidden) in wiring.wires.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
            if let End::Port { agent, port } = hidden
                && is_shown(shown)
                && !is_shown(hidden)
            {
                let wire = self.agents[agent].wires().nth(port);
                interface.extend(wire.map(|wire| FreeEnd { label: OMITTED.into(), wire, output: false }));
            }
        }
        let agents = self.agents.iter().zip(&kept).filter(|(_, kept)| **kept).map(|(agent, _)| agent.clone());
        Diagram { agents: agents.collect(), interface }
    }

    fn nearest(&self, limit: usize, wiring: &Wiring) -> Vec<bool> {
        let agent_across = |end| match wiring.across(end) {
            Some(End::Port { agent, .. }) => Some(agent),
            _ => None,
        };
        let marked = |mark| (0..self.agents.len()).filter(move |&agent| self.agents[agent].mark == mark);
        let mut queue: VecDeque<usize> = (marked(Mark::Stuck).chain(marked(Mark::Cycle)))
            .chain((0..self.interface.len()).filter_map(|index| agent_across(End::Free(index))))
            .chain(marked(Mark::Active).take(limit / 4))
            .collect();
        let mut unreached = 0..self.agents.len();
        let mut kept = vec![false; self.agents.len()];
        let mut count = 0;
        while count < limit
            && let Some(agent) = queue.pop_front().or_else(|| unreached.next())
        {
            if !std::mem::replace(&mut kept[agent], true) {
                count += 1;
                let ports = 0..=self.agents[agent].ports.len();
                queue.extend(ports.filter_map(|port| agent_across(End::Port { agent, port })));
            }
        }
        kept
    }
}
