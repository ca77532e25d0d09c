//! The meeting place of a wire's two ends: the only memory of a net that two threads share.
//!
//! The first end to arrive leaves a port there and never looks again. The second takes that port,
//! with all that it leads to, and frees the wire.

use super::port::Port;
use crate::sync::{AtomicPort, Ordering};

#[repr(transparent)]
pub(crate) struct Wire(AtomicPort);

impl Wire {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self(AtomicPort::new(Port::EMPTY))
    }

    /// # Safety
    /// `end` is a wire's end that the caller owns for all of `'a`.
    #[inline(always)]
    pub(crate) unsafe fn at<'a>(end: Port) -> &'a Self {
        // SAFETY: a wire is freed by the last of its ends, so it outlives this one.
        unsafe { &*end.field(0).0.cast() }
    }

    /// What the other end left, if it has arrived.
    #[inline(always)]
    pub(crate) fn peek(&self) -> Option<Port> {
        filled(self.0.load(Ordering::Acquire))
    }

    /// Leaves `port` for the other end. If that came first after all, gives what it left instead.
    #[inline(always)]
    pub(crate) fn offer(&self, port: Port) -> Option<Port> {
        filled(self.0.swap(port, Ordering::AcqRel))
    }

    /// [`offer`](Self::offer) to an empty wire while no other thread runs.
    #[inline(always)]
    pub(crate) fn fill(&self, port: Port) {
        self.0.store(port, Ordering::Relaxed);
    }
}

#[inline(always)]
fn filled(port: Port) -> Option<Port> {
    (port != Port::EMPTY).then_some(port)
}

/// Looks through the wires that have been filled, and leaves them as they are.
///
/// # Safety
/// The caller owns `port`.
#[inline]
pub(crate) unsafe fn look_through(mut port: Port) -> Port {
    while port.is_wire()
        // SAFETY: what a wire holds belongs to the owner of its remaining end.
        && let Some(next) = unsafe { Wire::at(port) }.peek()
    {
        port = next;
    }
    port
}
