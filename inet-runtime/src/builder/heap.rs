//! Following a plan on the runtime's heap.

use super::outputs::{Frame, Reader};
use super::plan::{Plan, Put, Site};
use super::recipe::{Attributes, Recipe, Shape, System, Use};
use crate::convert::heap::{HeapStore, Items};
use crate::convert::watch::Watch;
use crate::job::start::Start;
use crate::net::port::Port;
use crate::schedule::Worker;
use std::marker::PhantomData;
use std::mem;

/// The start of a built net's job.
pub(super) struct Built<S, T> {
    plan: Plan,
    frame: Frame,
    reader: Reader<T>,
    system: PhantomData<fn() -> S>,
}

impl<S, T> Built<S, T> {
    pub fn new(plan: Plan, frame: Frame, reader: Reader<T>) -> Self {
        Self { plan, frame, reader, system: PhantomData }
    }
}

// SAFETY: the brand kept the plan and the frame to one net of `S`, and the reader is the frame's own.
unsafe impl<S: System, T: 'static> Start<T> for Built<S, T> {
    fn system(&self) -> &'static crate::net::system::System {
        S::system()
    }

    fn build(&mut self, worker: &mut Worker) -> Port {
        build(mem::take(&mut self.plan), &mem::take(&mut self.frame), worker)
    }

    unsafe fn read(&mut self, worker: &mut Worker, root: Port) -> Result<T, Option<Port>> {
        // SAFETY: the root is the frame.
        let mut store = unsafe { HeapStore::new(worker) };
        (self.reader.from_heap)(root, &mut store).map_err(|_| store.blocked)
    }

    unsafe fn watch(&self, root: Port) -> Watch {
        // SAFETY: the root is the frame.
        unsafe { (self.reader.watch)(S::system(), root) }
    }

    fn items(&self) -> Option<Items<T>> {
        (self.reader.items)()
    }

    #[cfg(feature = "inspect")]
    fn inspect(self: Box<Self>) -> Result<crate::inspect::Loaded<T>, crate::Error> {
        let (program, markers) = S::reference();
        crate::inspect::Loaded::of_plan(program, &markers, self.plan, self.frame, self.reader.from_graph)
    }
}

fn build(plan: Plan, frame: &Frame, worker: &mut Worker) -> Port {
    match plan.follow(frame.outputs().map(|(end, _)| end), &mut Heap(worker), Port::EMPTY) {
        Ok(ends) if !worker.run.has_failed() => {
            // An agent is made after its inputs, so in this order few have to wait.
            worker.tasks.stack.reverse();
            // SAFETY: the frame makes lists and tuples as their markers do.
            return frame.make(&ends, &mut unsafe { HeapStore::new(worker) });
        }
        Ok(_) => {}
        Err(error) => worker.stop(error),
    }
    worker.wire()
}

/// Only a plan for the worker's system is followed here. It uses each port once and as the type that it
/// has, which is the port contract.
struct Heap<'a>(&'a mut Worker);

impl Site for Heap<'_> {
    type Port = Port;

    fn agent(&mut self, recipe: &Recipe, ports: &mut [Port], attributes: &mut Attributes) {
        let tag = match recipe.shape {
            Shape::Cell(tag) => tag,
            // SAFETY: the port contract, for the ports of this recipe.
            Shape::Call(call) => return unsafe { call(self.0, ports, attributes) },
        };
        let fields = &recipe.uses[1..];
        let agent = if fields.is_empty() { Port::bare(tag) } else { self.0.agent(tag, fields.len()) };
        for (index, usage) in fields.iter().enumerate() {
            // SAFETY: the agent was just made with these fields.
            unsafe {
                match usage {
                    Use::Attribute(put) => put(self.0, agent.field(index), attributes),
                    _ => agent.field(index).set(ports[1 + index]),
                }
            }
        }
        match recipe.uses[0] {
            Use::Given => self.link(agent, ports[0]),
            _ => ports[0] = agent,
        }
    }

    fn put(&mut self, data: Box<dyn Put>) -> Port {
        // SAFETY: the store goes to the data's marker.
        data.on_heap(&mut unsafe { HeapStore::new(self.0) })
    }

    fn wire(&mut self) -> Port {
        self.0.wire()
    }

    fn link(&mut self, from: Port, to: Port) {
        // The source is left in the sink's wire, so that a deadlock can be traced back to its producer.
        // SAFETY: the port contract.
        unsafe { self.0.link(to, from) }
    }
}
