//! `#[shared]` data: copying a finished value by counting its users.
//!
//! The first `Dup` of a finished value *freezes* it: it moves under an owner cell `[users, root,
//! layout]`, and is never written again. Each user has a handle `[owner, agent, layout]` on some
//! agent inside it. A rule that meets a handle *thaws* that one agent into a copy of its own, whose
//! fields are handles again. The last user frees the value.

use super::port::{Hole, Port, tag};
use crate::schedule::Worker;
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering, fence};

/// The fields of each constructor of a type that may be frozen.
pub struct Layout(pub &'static [&'static [Part]]);

pub enum Part {
    Port(&'static Layout),
    Attribute { copy: unsafe fn(&mut Worker, Hole, Hole), erase: unsafe fn(&mut Worker, Hole) },
}

impl Part {
    pub const fn attribute<T: Clone + Send + Sync + 'static>() -> Self {
        Self::Attribute {
            // SAFETY: the first field holds a `T`, which other threads only read, and the second is alive.
            copy: |worker, from, to| unsafe { worker.put(to, from.borrow::<T>().clone()) },
            // SAFETY: the field holds a `T`.
            erase: |worker, field| drop(unsafe { worker.take::<T>(field) }),
        }
    }
}

impl Layout {
    fn parts(&self, agent: Port) -> &'static [Part] {
        self.0[usize::from(agent.tag() - tag::FIRST)]
    }
}

/// An owner or a handle. The first field is the owner's count, or the handle's owner.
struct Triple;

impl Triple {
    const FIELDS: usize = 3;

    unsafe fn make(worker: &mut Worker, first: Port, agent: Port, layout: &'static Layout) -> Port {
        let cell = worker.agent(tag::SHARED, Self::FIELDS);
        // SAFETY: the cell has three fields.
        unsafe {
            cell.field(0).set(first);
            cell.field(1).set(agent);
            cell.field(2).0.cast::<*const Layout>().write(ptr::from_ref(layout));
        }
        cell
    }

    unsafe fn contents(cell: Port) -> (Port, &'static Layout) {
        // SAFETY: `make` wrote these, and nothing changes them.
        unsafe { (cell.field(1).get(), &*cell.field(2).0.cast::<*const Layout>().read()) }
    }

    unsafe fn users<'a>(owner: Port) -> &'a AtomicUsize {
        // SAFETY: the caller is one of the users, so the owner is alive.
        unsafe { AtomicUsize::from_ptr(owner.field(0).0.cast()) }
    }
}

impl Worker {
    /// Both outputs of a `Dup`, if the agent is a handle or can be frozen. Else it is left as it was.
    ///
    /// # Safety
    /// The port contract, for an agent of this layout.
    pub unsafe fn share(&mut self, agent: Port, layout: &'static Layout) -> Option<[Port; 2]> {
        // SAFETY: the caller's contract.
        unsafe {
            if agent.tag() == tag::SHARED {
                return Some([agent, self.handle_on(agent, Port::EMPTY, layout)]);
            }
            if layout.parts(agent).is_empty() || !self.is_finished(agent, layout) {
                return None;
            }
            let owner = Triple::make(self, Port::EMPTY, agent, layout);
            Some([(); 2].map(|()| self.handle_on(agent, owner, layout)))
        }
    }

    /// A new user of `agent`, which is a handle or lies under `owner`.
    unsafe fn handle_on(&mut self, mut agent: Port, mut owner: Port, layout: &'static Layout) -> Port {
        // SAFETY: the caller is a user of the owner, and so of any handle under it.
        unsafe {
            if agent.tag() == tag::SHARED {
                (owner, agent) = (agent.field(0).get(), Triple::contents(agent).0);
            } else if layout.parts(agent).is_empty() {
                return agent;
            }
            Triple::users(owner).fetch_add(1, Ordering::Relaxed);
            Triple::make(self, owner, agent, layout)
        }
    }

    /// Whether no empty wire is under `root`. Removes the filled ones on its way.
    unsafe fn is_finished(&mut self, root: Port, layout: &'static Layout) -> bool {
        // After a search in vain, as many agents are copied without one, or a long list would cost its square.
        if let Some(debt) = self.search_debt.checked_sub(1) {
            self.search_debt = debt;
            return false;
        }
        let (mut pending, mut seen) = (vec![(root, layout)], 0);
        while let Some((agent, layout)) = pending.pop() {
            seen += 1;
            for (index, part) in layout.parts(agent).iter().enumerate() {
                let Part::Port(below) = part else { continue };
                // SAFETY: the caller owns the agent and its fields.
                let port = unsafe {
                    agent.field(index).set(self.follow(agent.field(index).get()));
                    agent.field(index).get()
                };
                match port.tag() {
                    tag::WIRE => {
                        self.search_debt = seen - 1;
                        return false;
                    }
                    tag::SHARED => {}
                    _ => pending.push((port, below)),
                }
            }
        }
        true
    }

    /// The agent itself, or a copy of the one that it is a handle on.
    ///
    /// # Safety
    /// The port contract, for a typed agent.
    #[inline(always)]
    pub unsafe fn thaw(&mut self, agent: Port) -> Port {
        // SAFETY: the caller's contract.
        if agent.tag() == tag::SHARED { unsafe { self.copy_out(agent) } } else { agent }
    }

    #[inline(never)]
    unsafe fn copy_out(&mut self, handle: Port) -> Port {
        // SAFETY: the handle keeps the frozen agent alive, and its layout describes it.
        unsafe {
            let (owner, (agent, layout)) = (handle.field(0).get(), Triple::contents(handle));
            let parts = layout.parts(agent);
            let copy = self.agent(agent.tag(), parts.len());
            // The handle itself serves the last field that needs one, so a walk down a list counts nothing.
            let mut heir = None;
            for (index, part) in parts.iter().enumerate().rev() {
                let (from, to) = (agent.field(index), copy.field(index));
                match part {
                    Part::Attribute { copy, .. } => copy(self, from, to),
                    Part::Port(below)
                        if heir.is_none()
                            && from.get().tag() != tag::SHARED
                            && !below.parts(from.get()).is_empty() =>
                    {
                        heir = Some((to, from.get(), *below));
                    }
                    Part::Port(below) => to.set(self.handle_on(from.get(), owner, below)),
                }
            }
            match heir {
                Some((field, agent, layout)) => {
                    self.free(handle, Triple::FIELDS);
                    field.set(Triple::make(self, owner, agent, layout));
                }
                None => _ = self.unshare(handle),
            }
            copy
        }
    }

    /// Erases the agent if it is a handle, and says whether it was.
    ///
    /// # Safety
    /// The port contract, for a typed agent.
    pub unsafe fn unshare(&mut self, handle: Port) -> bool {
        if handle.tag() != tag::SHARED {
            return false;
        }
        // SAFETY: only the last user of an owner goes below it, after all the others' reads.
        unsafe {
            let (mut next, mut pending) = (Some((handle, Triple::contents(handle).1)), Vec::new());
            while let Some((agent, layout)) = next.take().or_else(|| pending.pop()) {
                if agent.tag() == tag::SHARED {
                    let owner = agent.field(0).get();
                    self.free(agent, Triple::FIELDS);
                    if Triple::users(owner).fetch_sub(1, Ordering::Release) == 1 {
                        fence(Ordering::Acquire);
                        next = Some(Triple::contents(owner));
                        self.free(owner, Triple::FIELDS);
                    }
                    continue;
                }
                for (index, part) in layout.parts(agent).iter().enumerate() {
                    match part {
                        Part::Attribute { erase, .. } => erase(self, agent.field(index)),
                        Part::Port(below) => pending.push((agent.field(index).get(), *below)),
                    }
                }
                self.release(agent, layout.parts(agent).len());
            }
        }
        true
    }
}
