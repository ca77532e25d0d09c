//! A worker's heap as a [`Store`].

use super::markers::{CONS, NIL};
use super::watch::{Parts, Watch};
use super::{Net, Store, Unfinished, take_field};
use crate::Term;
use crate::net::port::{Port, tag};
use crate::schedule::Worker;

/// Its methods are safe only for a [`Net`] that is given a port of its own type.
pub(crate) struct HeapStore<'a> {
    pub(super) worker: &'a mut Worker,
    /// The wire on which reading stopped.
    pub blocked: Option<Port>,
}

impl<'a> HeapStore<'a> {
    /// # Safety
    /// The store is passed only to markers, each with a port of its type that the caller owns.
    pub unsafe fn new(worker: &'a mut Worker) -> Self {
        Self { worker, blocked: None }
    }

    #[inline]
    fn arrived(&mut self, port: Port) -> Result<Port, Unfinished> {
        // SAFETY: the contract of `new`.
        unsafe { self.worker.arrived(port) }.map_err(|wire| {
            self.blocked = Some(wire);
            Unfinished
        })
    }
}

impl Store for HeapStore<'_> {
    type Port = Port;

    #[inline]
    fn make(&mut self, constructor: usize, fields: usize) -> Port {
        let tag = tag::FIRST + constructor as u16;
        if fields == 0 { Port::bare(tag) } else { self.worker.agent(tag, fields) }
    }

    #[inline]
    fn set_port(&mut self, agent: Port, field: usize, port: Port) {
        // SAFETY: the contract of `new`.
        unsafe { agent.field(field).set(port) }
    }

    #[inline]
    fn set_attribute<T: Send + 'static>(&mut self, agent: Port, field: usize, value: T) {
        // SAFETY: the contract of `new`.
        unsafe { self.worker.put(agent.field(field), value) }
    }

    fn put_value<T: Send + 'static>(&mut self, value: T) -> Port {
        self.worker.boxed(value)
    }

    fn put_term(&mut self, term: Term) -> Port {
        self.build_term(&term).unwrap_or_else(|error| {
            self.worker.stop(error);
            Port::bare(tag::ERASE)
        })
    }

    #[inline]
    fn open(&mut self, port: Port) -> Result<(Port, usize), Unfinished> {
        let agent = self.arrived(port)?;
        if agent.tag() == tag::SHARED && !self.worker.may_thaw() {
            return Err(Unfinished);
        }
        // SAFETY: the contract of `new`.
        let agent = unsafe { self.worker.thaw(agent) };
        Ok((agent, usize::from(agent.tag() - tag::FIRST)))
    }

    #[inline]
    fn port(&mut self, agent: Port, field: usize) -> Port {
        // SAFETY: the contract of `new`.
        unsafe { agent.field(field).get() }
    }

    #[inline]
    fn take_attribute<T: Send + 'static>(&mut self, agent: Port, field: usize) -> T {
        // SAFETY: the contract of `new`.
        unsafe { self.worker.take(agent.field(field)) }
    }

    #[inline]
    fn close(&mut self, agent: Port, fields: usize) {
        // SAFETY: the contract of `new`.
        unsafe { self.worker.release(agent, fields) }
    }

    fn take_value<T: Send + 'static>(&mut self, port: Port) -> Result<T, Unfinished> {
        // SAFETY: the contract of `new`.
        self.arrived(port).map(|boxed| unsafe { self.worker.unbox(boxed) })
    }

    fn take_term(&mut self, port: Port) -> Result<Term, Unfinished> {
        self.read_term(port)
    }
}

/// Reading a list while it is being made.
pub struct Items<List> {
    /// Like [`Net::parts`], but for the first item alone.
    pub(crate) first: fn(usize, &mut Parts),
    /// Takes the items that are whole and moves the port past them. Says whether the list has ended.
    pub(crate) take: unsafe fn(&mut Worker, &mut Port) -> (List, bool),
}

impl<T: Send + 'static> Items<Vec<T>> {
    pub(super) const fn of<N: Net<Rust = T>>() -> Self {
        let first = |constructor, parts: &mut Parts| {
            if constructor == CONS {
                parts.field::<N>(0);
            }
        };
        Self { first, take: take_whole_items::<N> }
    }
}

unsafe fn take_whole_items<N: Net>(worker: &mut Worker, list: &mut Port) -> (Vec<N::Rust>, bool) {
    let mut items = Vec::new();
    // SAFETY: the caller owns `list`, a list of `N`, and an item is taken only once it is whole.
    unsafe {
        let system = worker.system;
        let mut store = HeapStore::new(worker);
        loop {
            *list = store.worker.follow(*list);
            *list = store.worker.thaw(*list);
            if list.is_wire() || list.tag() == tag::FIRST + NIL as u16 {
                return (items, !list.is_wire());
            }
            let cell = *list;
            if !N::IS_VALUE && !Watch::new::<N>(system, cell.field(0).get()).is_whole() {
                return (items, false);
            }
            // A whole item fails only if a limit has ended the run.
            let Ok(item) = take_field::<N, _>(&mut store, cell, 0) else { return (items, false) };
            items.push(item);
            *list = store.port(cell, 1);
            store.close(cell, 2);
        }
    }
}
