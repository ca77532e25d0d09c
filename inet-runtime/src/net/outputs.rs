//! What an agent's function returns: its outputs of value type, as a list `(Value<A>, (Value<B>, Done))`.

use super::port::Port;
use super::value::Value;
use crate::schedule::Worker;

/// Proof that a function has filled its holes. The user's Rust cannot make one, so cannot leave early.
pub struct Done(());

impl Done {
    /// # Safety
    /// Every hole of the calling function has been filled.
    #[inline(always)]
    pub unsafe fn new() -> Self {
        Self(())
    }
}

pub trait Outputs: Sized {
    const COUNT: usize;

    /// Outputs that are still to come, on the next of `wires` each.
    ///
    /// # Safety
    /// As for [`Done::new`].
    unsafe fn later(wires: impl FnMut() -> Port) -> Self;

    /// Gives each output, as a port, to `send`.
    fn send(self, worker: &mut Worker, send: impl FnMut(&mut Worker, Port));
}

impl Outputs for Done {
    const COUNT: usize = 0;

    #[inline]
    unsafe fn later(_: impl FnMut() -> Port) -> Self {
        Self(())
    }

    #[inline]
    fn send(self, _: &mut Worker, _: impl FnMut(&mut Worker, Port)) {}
}

impl<T: Send + 'static, Rest: Outputs> Outputs for (Value<T>, Rest) {
    const COUNT: usize = 1 + Rest::COUNT;

    #[inline]
    unsafe fn later(mut wires: impl FnMut() -> Port) -> Self {
        // SAFETY: the caller's contract.
        (Value::Later(wires()), unsafe { Rest::later(wires) })
    }

    #[inline]
    fn send(self, worker: &mut Worker, mut send: impl FnMut(&mut Worker, Port)) {
        let port = worker.port_of(self.0);
        send(worker, port);
        self.1.send(worker, send);
    }
}
