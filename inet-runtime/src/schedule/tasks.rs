//! The active pairs that one worker owns.

use super::turns::Turns;
use crate::heap::out_of_memory;
use crate::net::port::Port;
use std::collections::VecDeque;

/// Two untyped agents, or a closure and its input.
pub(crate) type Task = (Port, Port);

/// The most tasks in one hand-over.
const BATCH: usize = 512;

pub(crate) struct Tasks {
    /// Runs first, from the top.
    pub stack: Vec<Task>,
    /// Older tasks, the oldest in front.
    backlog: VecDeque<Task>,
    /// In a fair run, the tasks that wait for their turn.
    turns: Option<Turns>,
}

impl Tasks {
    pub fn new(fair: bool) -> Self {
        Self { stack: Vec::new(), backlog: VecDeque::new(), turns: fair.then(Turns::default) }
    }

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
        self.stack.len() + self.backlog.len() + self.turns.as_ref().map_or(0, Turns::len)
    }

    pub fn bytes(&self) -> usize {
        (self.stack.capacity() + self.backlog.capacity()) * size_of::<Task>()
            + self.turns.as_ref().map_or(0, Turns::bytes)
    }

    /// Moves the stack to the end of the backlog.
    fn shelve(&mut self) {
        self.backlog.try_reserve(self.stack.len()).unwrap_or_else(|_| out_of_memory());
        self.backlog.extend(self.stack.drain(..));
    }

    /// In a fair run, sends the tasks at hand to wait for their turn.
    pub fn end_turn(&mut self) {
        if let Some(turns) = &mut self.turns {
            self.stack.splice(..0, self.backlog.drain(..));
            turns.end(self.stack.drain(..));
        }
    }

    /// Makes sure of a task on the stack, if there is any.
    pub fn next_from_backlog(&mut self) -> bool {
        if self.stack.is_empty() {
            self.stack.extend(self.backlog.pop_back().or_else(|| self.turns.as_mut()?.start()));
        }
        !self.stack.is_empty()
    }

    /// Takes every other one of the oldest tasks, and never the newest. That halves the work both
    /// when the tasks are alike and when each is a multiple of the next, as in a recursion.
    pub fn split(&mut self) -> Vec<Task> {
        let half = self.len() / 2;
        if let Some(turns) = self.turns.as_mut().filter(|turns| turns.len() > 0) {
            return turns.take_latest(half.min(BATCH));
        }
        self.shelve();
        let oldest: Vec<_> =
            self.backlog.drain(..self.backlog.len().saturating_sub(1).min(2 * BATCH)).collect();
        oldest.iter().skip(1).step_by(2).rev().for_each(|task| self.backlog.push_front(*task));
        oldest.into_iter().step_by(2).collect()
    }

    /// Takes over the tasks of a worker that has gone off duty.
    pub fn absorb(&mut self, other: &mut Self) {
        self.end_turn();
        other.end_turn();
        if let (Some(ours), Some(theirs)) = (&mut self.turns, &mut other.turns) {
            ours.absorb(theirs);
        }
        self.stack.extend(other.take_at_hand());
    }

    /// Takes the tasks that do not wait for a turn.
    pub fn take_at_hand(&mut self) -> impl Iterator<Item = Task> {
        self.backlog.drain(..).chain(self.stack.drain(..))
    }
}
