//! Reading a list while the net makes it.

use super::execution::Execution;
use crate::Error;
use crate::convert::watch::Watch;
use crate::net::port::Port;
use crate::schedule::Halt;
use std::fmt;
use std::iter::FusedIterator;
use std::time::Duration;

/// The net works ahead of its reader for a share of the time so far, and at most this long.
const READ_AHEAD: Duration = Duration::from_millis(4);

/// The items of a job's list, from [`Job::stream`](crate::Job::stream).
///
/// The net runs only inside [`next`](Iterator::next), and only a little further than the reader
/// has got. After an error the stream ends. Dropping it frees the net.
#[must_use = "a stream does nothing until it is read"]
pub struct Stream<T> {
    /// `None` once the run is over.
    execution: Option<Box<Execution<Vec<T>>>>,
    ready: std::vec::IntoIter<T>,
    error: Option<Error>,
    worked: Duration,
}

impl<T> Stream<T> {
    pub(super) fn new(execution: Execution<Vec<T>>) -> Self {
        Self {
            execution: Some(Box::new(execution)),
            ready: Vec::new().into_iter(),
            error: None,
            worked: Duration::ZERO,
        }
    }

    /// Runs the net until it has an item or is over. If it panics, the stream has ended.
    fn advance(&mut self, mut execution: Box<Execution<Vec<T>>>) -> Result<(), Error> {
        let Some(items) = execution.start.items() else {
            // The output is a `Vec` as a value, which comes all at once.
            execution.run_to_end()?;
            self.ready = execution.read()?.into_iter();
            return Ok(());
        };
        let started = std::time::Instant::now();
        let outcome = if execution.root == Port::EMPTY {
            execution.begin()
        } else {
            // SAFETY: the root is the rest of the list, and is left alone while the net runs.
            let watch = unsafe { Watch::partly(execution.worker.system, execution.root, items.first) };
            execution.run_until(watch, (self.worked / 8).min(READ_AHEAD))
        };
        self.worked += started.elapsed();
        if matches!(outcome, Err(Halt::Torn)) || execution.root == Port::EMPTY {
            return Ok(outcome?);
        }

        // SAFETY: the root is the rest of the list, and the net is whole.
        let (ready, has_ended) =
            execution.worker.read(|worker| unsafe { (items.take)(worker, &mut execution.root) })?;
        execution.worker.report();
        self.ready = ready.into_iter();
        outcome?;
        if !has_ended && execution.worker.is_done() {
            // Terms whose wires lead from item to item are never whole by themselves.
            let rest = execution.read()?;
            self.ready = Vec::from_iter(self.ready.by_ref().chain(rest)).into_iter();
            return Ok(());
        }
        self.execution = (!has_ended).then_some(execution);
        Ok(())
    }
}

impl<T> Iterator for Stream<T> {
    type Item = Result<T, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(item) = self.ready.next() {
                return Some(Ok(item));
            }
            let Some(execution) = self.execution.take() else { return self.error.take().map(Err) };
            self.error = self.advance(execution).err();
        }
    }
}

impl<T> FusedIterator for Stream<T> {}

impl<T> fmt::Debug for Stream<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Stream").field("ready", &self.ready.len()).finish_non_exhaustive()
    }
}
