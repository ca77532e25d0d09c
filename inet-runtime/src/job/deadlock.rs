//! Explaining a deadlock: who waits for whom.

use super::execution::Execution;
use crate::Error;
use crate::net::closure::Closure;
use crate::net::port::{Port, tag};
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
                    senders
                        .extend((*Closure(waiter).outputs()).iter().map(|wire| (*wire, (waiter, awaited))));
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
