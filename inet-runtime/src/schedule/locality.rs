//! When a loop should move the cells that it reuses.
//!
//! A loop that splits or merges lists in place leaves each cell where it was, so after a few of them
//! every step along a list misses the cache. A long one therefore moves its cells as it goes.

use super::Worker;
use crate::net::port::{Hole, Port};
use std::sync::atomic::Ordering::Relaxed;

/// A smaller net fits in the cache, wherever its cells lie.
const SMALL_NET_BYTES: usize = 1 << 20;
/// So does a list of this many cells.
const SHORT_LOOP: usize = 1024;
/// The spare cells of a class take this part of the net's size. With fewer, a page has few vacancies.
const SPARE_SHARE: usize = 6;

impl Worker {
    /// An agent that a loop has reused for `hole`, in its cell or in a better one. `turns` counts them.
    ///
    /// # Safety
    /// The port contract. The agent has this many `fields`, and no hole points to any.
    #[inline(always)]
    pub unsafe fn in_order(&mut self, turns: &mut usize, agent: Port, fields: usize, hole: Hole) -> Port {
        *turns += 1;
        if *turns <= self.turns_in_place {
            return agent;
        }
        // SAFETY: the port was the only way to the cell.
        Port::new(agent.tag(), unsafe { self.heap.relocate(agent.cell(), fields, hole.0.addr()) })
    }

    pub(super) fn plan_relocation(&mut self) {
        let live_bytes = self.run.live_bytes().max(0) as usize;
        self.heap.spare_bytes = live_bytes / SPARE_SHARE / self.run.threads_used.load(Relaxed);
        // Spare cells are a luxury, so a run that nears its limit gets no more.
        let has_room = || self.run.totals.0.footprint.load(Relaxed) < self.run.max_memory() / 2;
        self.turns_in_place = match self.run.limits.chaos {
            Some(_) if has_room() => 0,
            None if live_bytes > SMALL_NET_BYTES && has_room() => SHORT_LOOP,
            _ => usize::MAX,
        };
    }
}
