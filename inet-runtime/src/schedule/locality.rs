//! When cells move, so that a list lies in the order in which it is walked.
//!
//! Reuse leaves each cell where it was, so once a list has been rearranged every step along it misses
//! the cache. A long loop that splits or merges lists therefore moves its cells as it goes. One that
//! only passes a list on must not pay for that in each turn, so it tidies the list at a rare heartbeat.

use super::Worker;
use crate::net::port::{Hole, Port};
use std::sync::atomic::Ordering::Relaxed;

/// A smaller net fits in the cache, wherever its cells lie.
const SMALL_NET_BYTES: usize = 1 << 20;
/// So does a list of this many cells.
const SHORT_LIST: usize = 1024;
/// The spare cells of a class take this part of the net's size. With fewer, a page has few vacancies.
const SPARE_SHARE: usize = 6;
const MIN_SPARE_BYTES: usize = 128 << 10;
/// How many heartbeats pass between tidyings, and the most cells that one moves.
const TIDYING: (usize, usize) = (64, 8192);
/// A step along a list is a jump if it goes this far.
const NEAR_BYTES: usize = 256;

/// The constructor of which a list is made: its tag, its size, and the field that holds the rest.
#[derive(Clone, Copy)]
pub struct Spine {
    pub tag: u16,
    pub fields: u32,
    pub rest: u32,
}

pub(super) struct Locality {
    /// How many cells a loop that splits or merges may reuse where they lie.
    turns_in_place: usize,
    beats_untidied: usize,
}

impl Locality {
    pub fn new() -> Self {
        Self { turns_in_place: usize::MAX, beats_untidied: 0 }
    }
}

impl Worker {
    /// An agent that a loop has reused for `hole`, in its cell or in a better one. `turns` counts them.
    ///
    /// # Safety
    /// The port contract. The agent has this many `fields`, and no hole points to any.
    #[inline(always)]
    pub unsafe fn in_order(&mut self, turns: &mut usize, agent: Port, fields: usize, hole: Hole) -> Port {
        *turns += 1;
        if *turns <= self.locality.turns_in_place {
            return agent;
        }
        // SAFETY: the caller's contract.
        unsafe { self.moved(agent, fields, hole) }
    }

    #[inline(always)]
    unsafe fn moved(&mut self, agent: Port, fields: usize, holder: Hole) -> Port {
        // SAFETY: the caller's port was the only way to the cell.
        Port::new(agent.tag(), unsafe { self.heap.relocate(agent.cell(), fields, holder.0.addr()) })
    }

    /// The same list, now and then with its first cells moved into order.
    ///
    /// # Safety
    /// The port contract. `spine` is of the list's type, and every hole under `list` has been filled.
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn tidied(&mut self, mut list: Port, spine: Spine) -> Port {
        self.locality.beats_untidied += 1;
        if self.run.limits.chaos.is_none() {
            if self.locality.beats_untidied < TIDYING.0 {
                return list;
            }
            self.locality.beats_untidied = 0;
            // SAFETY: the caller's contract.
            if !unsafe { is_long_and_scattered(list, spine) } {
                return list;
            }
        }
        let mut holder = Hole::of(&mut list);
        for _ in 0..if self.has_room_to_spare() { TIDYING.1 } else { 0 } {
            // SAFETY: whoever owns an agent owns those in its fields, and `holder` is the only way to this one.
            unsafe {
                if holder.get().tag() != spine.tag {
                    break;
                }
                holder.set(self.moved(holder.get(), spine.fields as usize, holder));
                holder = holder.get().field(spine.rest as usize);
            }
        }
        list
    }

    pub(super) fn plan_relocation(&mut self) {
        let live_bytes = self.run.live_bytes().max(0) as usize;
        let share = live_bytes / SPARE_SHARE / self.run.threads_used.load(Relaxed);
        let is_chaotic = self.run.limits.chaos.is_some();
        self.heap.spare_bytes = if is_chaotic { share } else { share.max(MIN_SPARE_BYTES) };
        let moves = (is_chaotic || live_bytes > SMALL_NET_BYTES) && self.has_room_to_spare();
        self.locality.turns_in_place = match (moves, is_chaotic) {
            (false, _) => usize::MAX,
            (true, false) => SHORT_LIST,
            (true, true) => 0,
        };
    }

    /// Spare cells must not be what takes a run over its limit.
    fn has_room_to_spare(&self) -> bool {
        self.run.totals.0.footprint.load(Relaxed) + self.heap.spare_bytes < self.run.max_memory() / 2
    }
}

/// # Safety
/// As for [`Worker::tidied`].
unsafe fn is_long_and_scattered(mut list: Port, spine: Spine) -> bool {
    let mut jumps = 0;
    for _ in 0..SHORT_LIST {
        if list.tag() != spine.tag {
            return false;
        }
        // SAFETY: the tag says that the cell has this field.
        let rest = unsafe { list.field(spine.rest as usize).get() };
        jumps += usize::from(rest.cell().addr().abs_diff(list.cell().addr()) >= NEAR_BYTES);
        list = rest;
    }
    jumps > SHORT_LIST / 16
}
