//! Making cells and wires, and connecting ports.

use super::port::{Port, tag};
use super::wire::Wire;
use crate::heap::Class;
use crate::schedule::Worker;

impl Worker {
    /// An agent whose `fields`, at least one, are still to be written.
    #[inline(always)]
    pub fn agent(&mut self, tag: u16, fields: usize) -> Port {
        Port::new(tag, self.heap.alloc(Class::agent(fields)))
    }

    /// # Safety
    /// The port contract. The agent was made with this many `fields`, and they have been taken.
    #[inline(always)]
    pub unsafe fn free(&mut self, agent: Port, fields: usize) {
        // SAFETY: the cell is of this class, and its only owner gives it up.
        unsafe { self.heap.free(agent.cell(), Class::agent(fields)) }
    }

    /// A new wire. The port stands for both ends, so it is used twice.
    #[inline(always)]
    pub fn wire(&mut self) -> Port {
        let cell = self.heap.alloc(Class::WIRE);
        // SAFETY: the cell is new, and a wire is one word.
        unsafe { cell.cast::<Wire>().write(Wire::new()) };
        Port::new(tag::WIRE, cell)
    }

    /// # Safety
    /// Both ends have arrived.
    #[inline(always)]
    pub(crate) unsafe fn free_wire(&mut self, wire: Port) {
        // SAFETY: no end is left to look at the cell.
        unsafe { self.heap.free(wire.cell(), Class::WIRE) }
    }

    /// Goes through the wires that have been filled, to an agent or an empty wire.
    ///
    /// # Safety
    /// The port contract.
    #[inline(always)]
    pub(crate) unsafe fn follow(&mut self, mut port: Port) -> Port {
        // SAFETY: a filled wire has one end left, and the caller owns it.
        unsafe {
            while port.is_wire()
                && let Some(next) = Wire::at(port).peek()
            {
                self.free_wire(port);
                port = next;
            }
        }
        port
    }

    /// The agent on `port`, or else the wire to wait on.
    ///
    /// # Safety
    /// The port contract.
    #[inline(always)]
    pub unsafe fn arrived(&mut self, mut port: Port) -> Result<Port, Port> {
        if port.is_wire() {
            // SAFETY: the caller's contract.
            port = unsafe { self.follow_rarely(port) };
            if port.is_wire() {
                return Err(port);
            }
        }
        Ok(port)
    }

    #[cold]
    #[inline(never)]
    unsafe fn follow_rarely(&mut self, port: Port) -> Port {
        // SAFETY: the caller's contract.
        unsafe { self.follow(port) }
    }

    /// Connects an agent's principal port to `port`. If they form an active pair, it is queued.
    ///
    /// # Safety
    /// The port contract. `agent` is no wire, and every hole under either port has been filled.
    #[inline(always)]
    pub unsafe fn attach(&mut self, agent: Port, port: Port) {
        // SAFETY: the caller's contract.
        unsafe {
            let port = self.follow(port);
            if !port.is_wire() {
                self.tasks.push(agent, port);
            } else if let Some(other) = self.leave(port, agent) {
                self.link_rarely(agent, other);
            }
        }
    }

    /// Connects any two ports.
    ///
    /// # Safety
    /// The port contract. Every hole under either port has been filled.
    #[inline]
    pub unsafe fn link(&mut self, mut one: Port, mut other: Port) {
        // SAFETY: the caller's contract; a port taken from a wire is ours in its place.
        unsafe {
            loop {
                (one, other) = (self.follow(one), self.follow(other));
                if !one.is_wire() {
                    if !other.is_wire() {
                        return self.tasks.push(one, other);
                    }
                    (one, other) = (other, one);
                } else if one == other {
                    return self.free_wire(one);
                }
                let Some(left) = self.leave(one, other) else { return };
                one = left;
            }
        }
    }

    #[cold]
    #[inline(never)]
    unsafe fn link_rarely(&mut self, one: Port, other: Port) {
        // SAFETY: the caller's contract.
        unsafe { self.link(one, other) }
    }

    /// Leaves `port` in a `wire` that was just seen empty. If another thread has filled it since,
    /// frees it and gives what it held.
    #[inline(always)]
    pub(super) unsafe fn leave(&mut self, wire: Port, port: Port) -> Option<Port> {
        // SAFETY: the caller owns an end, which is the last one if the wire was filled.
        unsafe {
            if self.alone {
                Wire::at(wire).fill(port);
                return None;
            }
            Wire::at(wire).offer(port).inspect(|_| self.free_wire(wire))
        }
    }
}
