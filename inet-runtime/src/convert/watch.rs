//! Finding out whether an output is whole, while the net runs and without changing it.

use super::Net;
use crate::net::port::{Port, tag};
use crate::net::system::{Field, System};
use crate::net::wire::look_through;
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
enum Expected {
    Typed(fn(usize, &mut Parts)),
    Term,
}

impl Expected {
    fn of<N: Net>() -> Self {
        if N::IS_TERM { Self::Term } else { Self::Typed(N::parts) }
    }
}

/// Collects the fields of one agent that are still to be looked at.
pub struct Parts<'a> {
    agent: Port,
    pending: &'a mut Vec<(Port, Expected)>,
}

impl Parts<'_> {
    pub fn field<N: Net>(&mut self, index: usize) {
        if !N::IS_VALUE {
            // SAFETY: only the agent's own marker is given its `Parts`.
            let port = unsafe { self.agent.field(index).get() };
            self.pending.push((port, Expected::of::<N>()));
        }
    }
}

/// Remembers how far it has got, so that all the looks together cost one walk.
pub(crate) struct Watch {
    system: &'static System,
    pending: Vec<(Port, Expected)>,
    /// The wires of terms of which only one end has been seen.
    open: BTreeSet<Port>,
}

impl Watch {
    /// # Safety
    /// The caller owns `root`, an `N`, and leaves it alone for as long as it asks the watch.
    pub unsafe fn new<N: Net>(system: &'static System, root: Port) -> Self {
        Self { system, pending: vec![(root, Expected::of::<N>())], open: BTreeSet::new() }
    }

    /// Watches only the fields that `parts` names.
    ///
    /// # Safety
    /// As for [`new`](Self::new), with a root that `parts` describes.
    pub unsafe fn partly(system: &'static System, root: Port, parts: fn(usize, &mut Parts)) -> Self {
        Self { system, pending: vec![(root, Expected::Typed(parts))], open: BTreeSet::new() }
    }

    pub fn is_whole(&mut self) -> bool {
        // SAFETY: the caller of `new` owns all that the root leads to, and what a wire there brings.
        unsafe {
            self.open.retain(|wire| {
                let port = look_through(*wire);
                self.pending.extend((port != *wire).then_some((port, Expected::Term)));
                port == *wire
            });
            while let Some((port, expected)) = self.pending.pop() {
                let agent = look_through(port);
                match (agent.tag(), expected) {
                    (tag::WIRE, Expected::Term) => {
                        if !self.open.remove(&agent) {
                            self.open.insert(agent);
                        }
                    }
                    (tag::WIRE | tag::CLOSURE, _) => {
                        self.pending.push((agent, expected));
                        return false;
                    }
                    (tag::SHARED, _) => {}
                    (tag, Expected::Typed(parts)) => {
                        parts(
                            usize::from(tag - tag::FIRST),
                            &mut Parts { agent, pending: &mut self.pending },
                        );
                    }
                    (tag, Expected::Term) => {
                        let fields = self.system.symbol(tag).fields.iter().enumerate();
                        let ports = fields.filter(|(_, field)| matches!(field, Field::Term));
                        self.pending
                            .extend(ports.map(|(index, _)| (agent.field(index).get(), Expected::Term)));
                    }
                }
            }
        }
        self.open.is_empty()
    }
}
