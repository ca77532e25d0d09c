//! The active pairs that one worker owns.

use crate::heap::out_of_memory;
use crate::net::port::Port;
use std::collections::VecDeque;

/// Two untyped agents, or a closure and its input.
pub(crate) type Task = (Port, Port);

/// The most tasks in one hand-over.
const BATCH: usize = 512;

#[derive(Default)]
pub(crate) struct Tasks {
    /// Runs first, from the top.
    pub stack: Vec<Task>,
    /// Older tasks, the oldest in front.
    backlog: VecDeque<Task>,
}

impl Tasks {
    #[inline(always)]
    pub fn push(&mut self, one: Port, other: Port) {
        if self.stack.len() == self.stack.capacity() {
            self.grow();
        }
        // SAFETY: `grow` has made room, or has not returned.
        unsafe { std::hint::assert_unchecked(self.stack.len() != self.stack.capacity()) };
        self.stack.push((one, other));
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        self.stack.try_reserve(16).unwrap_or_else(|_| out_of_memory());
    }

    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    pub fn newest(&self, count: usize) -> &[Task] {
        &self.stack[self.stack.len().saturating_sub(count)..]
    }

    pub fn len(&self) -> usize {
        self.stack.len() + self.backlog.len()
    }

    pub fn bytes(&self) -> usize {
        (self.stack.capacity() + self.backlog.capacity()) * size_of::<Task>()
    }

    /// Moves the stack to the end of the backlog.
    pub fn shelve(&mut self) {
        self.backlog.try_reserve(self.stack.len()).unwrap_or_else(|_| out_of_memory());
        self.backlog.extend(self.stack.drain(..));
    }

    /// Makes sure of a task on the stack, if there is any. A fair run takes the oldest.
    pub fn next_from_backlog(&mut self, fair: bool) -> bool {
        if self.stack.is_empty() {
            let next = if fair { self.backlog.pop_front() } else { self.backlog.pop_back() };
            self.stack.extend(next);
        }
        !self.stack.is_empty()
    }

    /// Takes every other one of the oldest tasks, and never the newest. That halves the work both
    /// when the tasks are alike and when each is a multiple of the next, as in a recursion.
    pub fn split(&mut self) -> Vec<Task> {
        self.shelve();
        let oldest: Vec<_> =
            self.backlog.drain(..self.backlog.len().saturating_sub(1).min(2 * BATCH)).collect();
        oldest.iter().skip(1).step_by(2).rev().for_each(|task| self.backlog.push_front(*task));
        oldest.into_iter().step_by(2).collect()
    }

    pub fn take_all(&mut self) -> impl Iterator<Item = Task> {
        self.backlog.drain(..).chain(self.stack.drain(..))
    }
}
