//! The rules that every untyped system has, for the pairs that generated code leaves to them.

use super::port::{Port, tag};
use super::system::Field;
use crate::schedule::Worker;

impl Worker {
    /// Fires a pair that no generated rule names. False, with the pair untouched, if it has no
    /// built-in rule either.
    ///
    /// # Safety
    /// The port contract, for a pair taken from the worker's tasks.
    pub unsafe fn fire_built_in(&mut self, one: Port, other: Port) -> bool {
        // SAFETY: a pair without a closure is of two untyped agents, which their tags describe.
        unsafe {
            match (one.tag(), other.tag()) {
                (tag::CLOSURE, tag::CLOSURE) => return false,
                (tag::CLOSURE, _) => self.run_closure(one, other),
                (_, tag::CLOSURE) => self.run_closure(other, one),
                _ => {
                    let fired = if one.tag() <= other.tag() {
                        self.rewrite(one, other)
                    } else {
                        self.rewrite(other, one)
                    };
                    self.spend(fired.into());
                    return fired;
                }
            }
        }
        true
    }

    unsafe fn rewrite(&mut self, lower: Port, higher: Port) -> bool {
        let fields = self.system.symbol(higher.tag()).fields;

        // SAFETY: the caller's contract.
        unsafe {
            match (lower.tag(), higher.tag()) {
                (tag::INT, _) => return false,
                (one, other) if one == other && one < tag::DECLARED => {
                    self.annihilate(lower, higher, fields.len())
                }
                (tag::DUP, _) => return self.commute(lower, higher, fields),
                (tag::ERASE, _) => self.erase(higher, fields),
                _ => return false,
            }
        }
        true
    }

    unsafe fn annihilate(&mut self, one: Port, other: Port, ports: usize) {
        // SAFETY: both agents have this many ports.
        unsafe {
            for index in 0..ports {
                self.link(one.field(index).get(), other.field(index).get());
            }
            self.release(one, ports);
            self.release(other, ports);
        }
    }

    unsafe fn erase(&mut self, agent: Port, fields: &[Field]) {
        // SAFETY: `fields` describes the agent.
        unsafe {
            if agent.tag() == tag::INT {
                self.take_int(agent);
            }
            for (index, field) in fields.iter().enumerate() {
                match field {
                    Field::Attribute(attribute) => (attribute.erase)(self, agent.field(index)),
                    Field::Term => self.attach(Port::bare(tag::ERASE), agent.field(index).get()),
                }
            }
            self.release(agent, fields.len());
        }
    }

    unsafe fn commute(&mut self, dup: Port, mut agent: Port, fields: &[Field]) -> bool {
        // SAFETY: `fields` describes the agent and its copy, and a `Dup` has two ports.
        unsafe {
            let mut copy = if fields.is_empty() { agent } else { self.agent(agent.tag(), fields.len()) };
            if agent.tag() == tag::INT {
                let value = self.take_int(agent);
                (agent, copy) = (self.int(value), self.int(value));
            }
            for (index, field) in fields.iter().enumerate() {
                if let Field::Attribute(attribute) = field
                    && !(attribute.copy)(self, agent.field(index), copy.field(index))
                {
                    return false;
                }
            }
            for index in (0..fields.len()).filter(|index| matches!(fields[*index], Field::Term)) {
                let (inner, port) = (self.agent(tag::DUP, 2), agent.field(index).get());
                for (side, owner) in [agent, copy].into_iter().enumerate() {
                    let wire = self.wire();
                    inner.field(side).set(wire);
                    owner.field(index).set(wire);
                }
                self.attach(inner, port);
            }
            self.attach(agent, dup.field(0).get());
            self.attach(copy, dup.field(1).get());
            self.free(dup, 2);
        }
        true
    }

    /// Frees an agent that may have no cell.
    pub(crate) unsafe fn release(&mut self, agent: Port, fields: usize) {
        if fields > 0 {
            // SAFETY: the caller's contract.
            unsafe { self.free(agent, fields) };
        }
    }
}

/// The `reduce` of a system without untyped rules.
///
/// # Safety
/// The worker's tasks are of such a system.
pub unsafe fn reduce(worker: &mut Worker) {
    while let Some((one, other)) = worker.next_pair() {
        // SAFETY: the pair is from the worker's tasks, and untouched if it did not fire.
        unsafe {
            if !worker.fire_built_in(one, other) {
                worker.no_rule_for_pair(one, other);
            }
        }
    }
}
