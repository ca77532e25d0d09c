//! A job on the reference machine.

use super::machine::{Loaded, Machine, NodeId, Read, Readiness};
use super::{ActivePair, Diagram, RuleDiagram, Step};
use crate::heap::allowance;
use crate::schedule::Limits;
use crate::{Cancel, Error, Stats};
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

/// A net that is reduced one interaction at a time, made by [`Job::inspect`](crate::Job::inspect).
///
/// It prints as equations in the language's notation, one a line. It ends with the outputs and the
/// interaction count that [`run`](crate::Job::run) gives, whatever the order of its steps.
///
/// A pair without a rule, or whose rule fails, stays in the net, and the other pairs can still fire.
/// The job's limits and cancellation hold for every step, and its clock starts when the inspector is
/// made. Its `threads` and `on_progress` have no effect.
pub struct Inspector<T> {
    /// Tells its pairs from those of other inspectors.
    id: u64,
    name: &'static str,
    machine: Machine,
    read: Read<T>,
    limits: Limits,
    started: Instant,
}

impl<T> Inspector<T> {
    pub(crate) fn new(Loaded { name, machine, read }: Loaded<T>, mut limits: Limits) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        limits.memory.get_or_insert_with(allowance::default_limit);
        Self {
            id: MADE.fetch_add(1, Ordering::Relaxed),
            name,
            machine,
            read,
            limits,
            started: Instant::now(),
        }
    }

    /// The name of the `net` or `fn` that made the job.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// How many interactions have happened.
    pub fn interactions(&self) -> u64 {
        self.machine.interactions
    }

    /// How many agents the net has. A value on a wire counts as one.
    pub fn agent_count(&self) -> usize {
        self.machine.graph.agent_count()
    }

    /// A picture of the net as it is now.
    pub fn diagram(&self) -> Diagram {
        self.machine.diagram()
    }

    /// A picture of each of the system's rules, in the order written.
    pub fn rules(&self) -> Vec<RuleDiagram> {
        self.machine.graph.program.rule_diagrams()
    }

    /// The pairs that can fire, oldest first.
    pub fn active_pairs(&self) -> Vec<ActivePair> {
        self.machine
            .active
            .iter()
            .map(|pair| self.describe(Some(pair.serial), pair.left, pair.right))
            .collect()
    }

    /// The pairs that have turned out to have no rule, oldest first.
    pub fn stuck_pairs(&self) -> Vec<ActivePair> {
        self.machine.stuck.iter().map(|&(left, right)| self.describe(None, left, right)).collect()
    }

    /// Fires the oldest active pair. `None` if nothing can fire.
    ///
    /// # Errors
    /// If the rule fails, or a limit is reached.
    pub fn step(&mut self) -> Result<Option<Step>, Error> {
        while !self.machine.active.is_empty() {
            if let Some(step) = self.fire_at(0)? {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// Fires this pair. `None` if it is no longer active, or if no rule covers its values.
    ///
    /// # Errors
    /// As for [`step`](Self::step).
    pub fn fire(&mut self, pair: &ActivePair) -> Result<Option<Step>, Error> {
        let serial = pair.serial.filter(|_| pair.inspector == self.id);
        let find = |serial| self.machine.active.binary_search_by_key(&serial, |pair| pair.serial).ok();
        serial.and_then(find).map_or(Ok(None), |position| self.fire_at(position))
    }

    /// Fires every pair that is active now, as a machine with enough processors would at once. Empty if
    /// nothing can fire.
    ///
    /// # Errors
    /// As for [`step`](Self::step). The pairs before the one that failed have fired.
    pub fn round(&mut self) -> Result<Vec<Step>, Error> {
        (0..self.machine.active.len()).filter_map(|_| self.fire_at(0).transpose()).collect()
    }

    /// Steps until `stop` accepts a step, and gives that one. `None` if the net comes to rest first.
    ///
    /// # Errors
    /// As for [`step`](Self::step).
    pub fn run_until(&mut self, mut stop: impl FnMut(&Step) -> bool) -> Result<Option<Step>, Error> {
        std::iter::from_fn(|| self.step().transpose())
            .find(|step| step.as_ref().map_or(true, &mut stop))
            .transpose()
    }

    /// Whether the run has gone wrong so far.
    ///
    /// # Errors
    /// If a rule has failed, a pair has no rule, or nothing can fire and an output is unfinished. The
    /// step that failed gave the rule's own error; here only its message is left.
    pub fn outcome(&self) -> Result<(), Error> {
        let machine = &self.machine;
        if let Some(failed) = machine.failed.first() {
            let source = failed.message.as_deref().unwrap_or("it panicked").into();
            return Err(Error::Rule { agent: machine.graph.symbol(failed.pair.0).owner.into(), source });
        }
        if let Some(&(left, right)) = machine.stuck.first() {
            let [left, right] = machine.pair_text(left, right);
            return Err(Error::NoRule { left, right });
        }
        match machine.active.is_empty().then(|| machine.readiness()) {
            Some(Readiness::Blocked(node)) => Err(machine.deadlock(node)),
            _ => Ok(()),
        }
    }

    /// Fires the rest of the run, and gives its outputs.
    ///
    /// # Errors
    /// As for [`Job::run`](crate::Job::run).
    pub fn finish(self) -> Result<T, Error> {
        self.finish_with_stats().map(|(output, _)| output)
    }

    /// Like [`finish`](Self::finish), and also says what the whole run cost on this machine.
    ///
    /// # Errors
    /// As for [`Job::run`](crate::Job::run).
    pub fn finish_with_stats(mut self) -> Result<(T, Stats), Error> {
        while !self.is_over()? {
            // Looking at the outputs may take as long as a step for each agent.
            let steps = if self.limits.fair { self.agent_count() } else { 1 };
            (0..steps).try_for_each(|_| self.step().map(drop))?;
        }
        let output = (self.read)(&mut self.machine).expect("no output is blocked");
        let stats = Stats {
            interactions: self.machine.interactions,
            peak_bytes: self.machine.graph.peak_bytes(),
            threads_used: 1,
            leftover: self.machine.leftover(),
            elapsed: self.started.elapsed(),
            ..Stats::default()
        };
        Ok((output, stats))
    }

    /// Whether `run` would end here.
    pub(super) fn is_over(&self) -> Result<bool, Error> {
        self.outcome()?;
        let is_ready = self.limits.fair && matches!(self.machine.readiness(), Readiness::Whole);
        Ok(is_ready || self.machine.active.is_empty())
    }

    fn fire_at(&mut self, position: usize) -> Result<Option<Step>, Error> {
        self.check_limits()?;
        let pair = self.machine.active[position];
        let agents = self.owners(pair.left, pair.right);
        let fired = self.machine.fire(position)?;
        Ok(Step::new(self.machine.graph.program, agents, &fired))
    }

    fn check_limits(&self) -> Result<(), Error> {
        let Limits { interactions, memory, timeout, ref cancels, .. } = self.limits;
        if cancels.iter().any(Cancel::is_cancelled) {
            Err(Error::Cancelled {})
        } else if let Some(limit) = interactions.filter(|limit| self.interactions() >= *limit) {
            Err(Error::InteractionLimit { limit })
        } else if memory.is_some_and(|limit| self.machine.graph.peak_bytes() > limit) {
            Err(Error::MemoryLimit { limit: memory })
        } else if let Some(limit) = timeout.filter(|limit| self.started.elapsed() >= *limit) {
            Err(Error::TimedOut { limit })
        } else {
            Ok(())
        }
    }

    fn owners(&self, left: NodeId, right: NodeId) -> (&'static str, &'static str) {
        [left, right].map(|agent| self.machine.graph.symbol(agent).owner).into()
    }

    fn describe(&self, serial: Option<u64>, left: NodeId, right: NodeId) -> ActivePair {
        let text = self.machine.pair_text(left, right).join(" ~ ");
        ActivePair { inspector: self.id, serial, agents: self.owners(left, right), text }
    }
}

impl<T> fmt::Display for Inspector<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.machine.equations().join(",\n"))
    }
}

impl<T> fmt::Debug for Inspector<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = f.debug_struct("Inspector");
        fields.field("name", &self.name).field("interactions", &self.interactions()).finish_non_exhaustive()
    }
}
