//! Handing work over, and knowing exactly when there is none left.
//!
//! `busy` counts the workers that have work and the batches on their way. A batch is counted before
//! it is sent, and its count passes to the worker that takes it. So the count is zero only when no
//! work exists anywhere, and then nothing can raise it.

use crate::sync::{AtomicIsize, AtomicUsize, Ordering, Receiver, Sender, unbounded};
use std::time::Duration;

enum Message<Work> {
    Batch(Work),
    Closed,
}

pub(crate) enum Offer<Work> {
    Batch(Work),
    Closed,
    /// The time ran out.
    Nothing,
}

pub(crate) struct Exchange<Work> {
    sender: Sender<Message<Work>>,
    receiver: Receiver<Message<Work>>,
    busy: AtomicUsize,
    /// Workers that want a batch, less the batches on their way. Only a hint.
    wanted: AtomicIsize,
}

impl<Work> Exchange<Work> {
    /// With one busy worker: the caller.
    pub fn new() -> Self {
        let (sender, receiver) = unbounded();
        Self { sender, receiver, busy: AtomicUsize::new(1), wanted: AtomicIsize::new(0) }
    }

    pub fn wanted(&self) -> isize {
        self.wanted.load(Ordering::Relaxed)
    }

    pub fn busy(&self) -> usize {
        self.busy.load(Ordering::Relaxed)
    }

    pub fn want(&self, change: isize) {
        self.wanted.fetch_add(change, Ordering::Relaxed);
    }

    /// The caller is busy.
    pub fn give(&self, batch: Work) {
        self.want(-1);
        self.busy.fetch_add(1, Ordering::Relaxed);
        self.send(Message::Batch(batch));
    }

    /// The caller has run out of work, or was busy already when it took a batch.
    /// Closes the exchange if that was the last work of all, and says so.
    pub fn finish(&self) -> bool {
        let was_last = self.busy.fetch_sub(1, Ordering::AcqRel) == 1;
        if was_last {
            self.close();
        }
        was_last
    }

    /// Wakes every worker that waits, now or later.
    pub fn close(&self) {
        self.send(Message::Closed);
    }

    /// Whoever gets a batch is busy. A worker that had not said it wanted one must say so then.
    pub fn take(&self, patience: Option<Duration>) -> Offer<Work> {
        let message = match patience {
            Some(patience) => self.receiver.recv_timeout(patience).ok(),
            None => self.receiver.recv().ok(),
        };
        match message {
            Some(Message::Batch(batch)) => Offer::Batch(batch),
            Some(Message::Closed) => {
                self.close();
                Offer::Closed
            }
            None => Offer::Nothing,
        }
    }

    /// The batches that nobody took before the exchange was closed.
    pub fn unclaimed(&self) -> impl Iterator<Item = Work> {
        std::iter::from_fn(|| self.receiver.try_recv().ok()).filter_map(|message| match message {
            Message::Batch(batch) => Some(batch),
            Message::Closed => None,
        })
    }

    fn send(&self, message: Message<Work>) {
        // This fails only without a receiver, and the exchange owns one.
        let _ = self.sender.send(message);
    }
}
