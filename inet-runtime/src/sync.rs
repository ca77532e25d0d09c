//! What threads share, in a form that loom can replace.

pub(crate) use std::sync::atomic::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};

#[cfg(all(test, loom))]
pub(crate) use crate::model::{AtomicIsize, AtomicPort, AtomicUsize, Receiver, Sender, unbounded};
#[cfg(not(all(test, loom)))]
pub(crate) use {
    crossbeam_channel::{Receiver, Sender, unbounded},
    std::sync::atomic::{AtomicIsize, AtomicUsize},
};

#[cfg(not(all(test, loom)))]
pub(crate) type AtomicPort = atomic::Atomic<crate::net::port::Port>;
#[cfg(not(all(test, loom)))]
const _: () = assert!(AtomicPort::is_lock_free() && size_of::<AtomicPort>() == 8);

/// No user code runs under the runtime's locks, so poison means nothing.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a value that is often written off the cache lines of its neighbours.
#[derive(Default)]
#[repr(align(128))]
pub(crate) struct Apart<T>(pub T);
