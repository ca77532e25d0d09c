//! The wires and the exchange under loom, which tries every order that the memory model allows.
//!
//! `RUSTFLAGS="--cfg loom" cargo test -p inet-runtime --features checked --lib model`

mod exchange;
mod wires;

use crate::net::port::Port;
use loom::sync::atomic::{AtomicU64, Ordering};
use loom::sync::{Arc, Condvar, Mutex};
use std::collections::VecDeque;
use std::time::Duration;

pub(crate) use loom::sync::atomic::{AtomicIsize, AtomicUsize};

/// Fits a wire's cell and needs no drop, so the real heap can hold it.
pub(crate) struct AtomicPort(AtomicU64);
const _: () = assert!(size_of::<AtomicPort>() == 8 && !std::mem::needs_drop::<AtomicPort>());

impl AtomicPort {
    pub fn new(port: Port) -> Self {
        Self(AtomicU64::new(bytemuck::cast(port)))
    }

    pub fn load(&self, order: Ordering) -> Port {
        to_port(self.0.load(order))
    }

    pub fn store(&self, port: Port, order: Ordering) {
        self.0.store(bytemuck::cast(port), order);
    }

    pub fn swap(&self, port: Port, order: Ordering) -> Port {
        to_port(self.0.swap(bytemuck::cast(port), order))
    }
}

fn to_port(bits: u64) -> Port {
    Port::with_payload(bits as u16, (bits >> 16) as i64)
}

/// Either end of a channel with several receivers, which loom's own has not.
pub(crate) struct Channel<T>(Arc<(Mutex<VecDeque<T>>, Condvar)>);
pub(crate) type Sender<T> = Channel<T>;
pub(crate) type Receiver<T> = Channel<T>;

pub(crate) fn unbounded<T>() -> (Sender<T>, Receiver<T>) {
    let shared = Arc::default();
    (Channel(Arc::clone(&shared)), Channel(shared))
}

impl<T> Channel<T> {
    pub fn send(&self, message: T) -> Result<(), ()> {
        let (queue, arrival) = &*self.0;
        queue.lock().map_err(drop)?.push_back(message);
        arrival.notify_one();
        Ok(())
    }

    pub fn recv(&self) -> Result<T, ()> {
        let (queue, arrival) = &*self.0;
        let mut queue = queue.lock().map_err(drop)?;
        loop {
            match queue.pop_front() {
                Some(message) => return Ok(message),
                None => queue = arrival.wait(queue).map_err(drop)?,
            }
        }
    }

    /// Loom has no clock. It puts this call at every point where the wait could have ended.
    pub fn recv_timeout(&self, _: Duration) -> Result<T, ()> {
        self.try_recv()
    }

    pub fn try_recv(&self) -> Result<T, ()> {
        self.0.0.lock().map_err(drop)?.pop_front().ok_or(())
    }
}
