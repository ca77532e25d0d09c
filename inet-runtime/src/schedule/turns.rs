//! Whose turn it is in a fair run.
//!
//! Plain turn-taking is not enough: a part of the net that forks at every turn multiplies its tasks
//! in each round, and crowds the others out. So the tasks that a turn leaves behind split the share
//! of the task that made them. No task gets less than its share of the queue, either, or one that
//! keeps leaving endless work behind would starve itself.

use super::tasks::Task;
use crate::heap::out_of_memory;
use crate::sync::lock;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::{Arc, Mutex};

/// A family with a smaller share than one in this many is not split further, which bounds their depth.
const SMALLEST_SHARE: u64 = 1 << 20;

#[derive(Default)]
pub(super) struct Turns {
    queue: BinaryHeap<Waiting>,
    /// When the last turn was due.
    clock: u64,
    tickets: u64,
    /// The family of the task whose turn it is.
    current: Option<Arc<Family>>,
}

struct Waiting {
    due: u64,
    /// Of tasks that are due together, the first to come goes first.
    ticket: u64,
    task: Task,
    family: Arc<Family>,
}

/// Tasks and smaller families that split one share. Its reference count is their number.
struct Family {
    parent: Mutex<Option<Arc<Family>>>,
}

impl Family {
    /// A member gets one in this many turns. Takes ancestors with only one member out of the line.
    fn period(self: &Arc<Self>) -> u64 {
        let mut parent = lock(&self.parent);
        while let Some(only) = parent.take_if(|parent| Arc::strong_count(parent) == 1) {
            *parent = lock(&only.parent).take();
        }
        (Arc::strong_count(self) as u64).saturating_mul(parent.as_ref().map_or(1, Self::period))
    }
}

impl Turns {
    pub fn len(&self) -> usize {
        self.queue.len()
    }

    pub fn bytes(&self) -> usize {
        self.queue.capacity() * size_of::<Waiting>()
    }

    /// Ends the current turn, which has left these tasks. Without a turn they get a share of their own.
    pub fn end(&mut self, tasks: impl ExactSizeIterator<Item = Task>) {
        let (current, count) = (self.current.take(), tasks.len());
        let family = match current {
            Some(family) if count <= 1 || family.period() > SMALLEST_SHARE => family,
            parent => Arc::new(Family { parent: Mutex::new(parent) }),
        };
        let members = Arc::strong_count(&family) as u64;
        let period = (family.period() / members).saturating_mul(members - 1 + count as u64);
        let due = self.clock + period.min((self.len() + count) as u64);
        self.queue.try_reserve(count).unwrap_or_else(|_| out_of_memory());
        for task in tasks {
            self.tickets += 1;
            self.queue.push(Waiting { due, ticket: self.tickets, task, family: Arc::clone(&family) });
        }
    }

    /// Starts the turn of the task that is due first.
    pub fn start(&mut self) -> Option<Task> {
        self.current = None;
        let Waiting { due, task, family, .. } = self.queue.pop()?;
        (self.clock, self.current) = (due, Some(family));
        Some(task)
    }

    /// Takes up to `count` tasks from among those that are due last.
    pub fn take_latest(&mut self, count: usize) -> Vec<Task> {
        let mut all = std::mem::take(&mut self.queue).into_vec();
        let taken = all.drain(all.len().saturating_sub(count)..).map(|waiting| waiting.task).collect();
        self.queue = all.into();
        taken
    }

    /// Takes over the tasks of another worker, with their shares.
    pub fn absorb(&mut self, other: &mut Self) {
        self.queue.try_reserve(other.len()).unwrap_or_else(|_| out_of_memory());
        let shift = |waiting: Waiting| Waiting { due: waiting.due - other.clock + self.clock, ..waiting };
        self.queue.extend(other.queue.drain().map(shift));
    }
}

impl Ord for Waiting {
    /// The one that is due first is the greatest, as the heap wants.
    fn cmp(&self, other: &Self) -> Ordering {
        (other.due, other.ticket).cmp(&(self.due, self.ticket))
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Waiting {}
