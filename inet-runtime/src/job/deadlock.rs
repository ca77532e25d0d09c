//! Explaining a deadlock: who waits for whom.

use super::execution::Execution;
use crate::Error;
use crate::net::closure::Closure;
use crate::net::port::{Port, tag};
use crate::net::wire::Wire;
use std::collections::HashMap;

impl<T> Execution<T> {
    /// `blocked` is the wire or closure at which an output ends. Nothing is left to fire.
    pub(super) fn deadlock(&self, blocked: Option<Port>) -> Error {
        // For each wire that a closure will send down: that closure, and the wire on which it waits.
        let mut senders = HashMap::new();
        for cell in self.heaps().flat_map(|heap| heap.wires()) {
            // SAFETY: no other thread is running, and a wire with a closure in it owns that.
            unsafe {
                let waiter = cell.cast::<Port>().read();
                if waiter.tag() == tag::CLOSURE {
                    let awaited = Some(Port::new(tag::WIRE, cell));
                    let outputs = (*Closure(waiter).outputs()).iter();
                    senders.extend(outputs.map(|wire| (far_end(*wire), (waiter, awaited))));
                }
            }
        }
        senders.extend(
            blocked.filter(|port| port.tag() == tag::CLOSURE).map(|closure| (closure, (closure, None))),
        );

        let (mut waiting, mut positions, mut next) = (Vec::new(), HashMap::new(), blocked);
        while let Some(&(closure, awaited)) = next.and_then(|wire| senders.get(&wire)) {
            if let Some(position) = positions.insert(closure, waiting.len()) {
                return Error::Deadlock { waiting, back_to: Some(position) };
            }
            // SAFETY: the closure waits, so it is alive.
            let site = unsafe { Closure(closure).header() }.site();
            waiting.push(self.worker.system.sites[usize::from(site)].to_owned());
            next = awaited;
        }
        Error::Deadlock { waiting, back_to: None }
    }
}

/// The last of the wires that `wire` has been joined to, which is where its reader waits.
///
/// # Safety
/// `wire` is a live end, and no other thread is running.
unsafe fn far_end(mut wire: Port) -> Port {
    // SAFETY: a wire that is left in a live one is alive too.
    while let Some(next) = unsafe { Wire::at(wire) }.peek().filter(|next| next.is_wire()) {
        wire = next;
    }
    wire
}
