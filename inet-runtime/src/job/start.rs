//! What a job knows of its net: how to build it, and how to read its outputs.

use crate::convert::heap::{HeapStore, Items};
use crate::convert::watch::Watch;
use crate::convert::{Inputs, Net};
#[cfg(feature = "inspect")]
use crate::inspect::{Loaded, program};
use crate::net::port::{Port, tag};
use crate::net::system::System;
use crate::schedule::Worker;
use std::marker::PhantomData;

/// # Safety
/// `build` makes a net of `system`, and the other functions read its root as the type that it has.
pub(crate) unsafe trait Start<T>: Send {
    fn system(&self) -> &'static System;

    /// Gives the root: the one output, or a tuple of them all. Called once.
    fn build(&mut self, worker: &mut Worker) -> Port;

    /// On failure, gives the wire or closure where the output ends.
    ///
    /// # Safety
    /// The port contract, for the root.
    unsafe fn read(&mut self, worker: &mut Worker, root: Port) -> Result<T, Option<Port>>;

    /// # Safety
    /// As for [`Watch::new`].
    unsafe fn watch(&self, root: Port) -> Watch;

    fn items(&self) -> Option<Items<T>>;

    /// Builds the net on the reference machine instead.
    #[cfg(feature = "inspect")]
    fn inspect(self: Box<Self>) -> Result<Loaded<T>, crate::Error>;
}

/// The generated code of a `net`: from its value parameters and input ports to its root.
pub type Body<Values> = fn(&mut Worker, Values, &[Port]) -> Port;

impl Worker {
    /// The root of a net with these outputs.
    pub fn root(&mut self, outputs: &[Port]) -> Port {
        match outputs {
            [] => Port::bare(tag::FIRST),
            [only] => *only,
            _ => {
                let tuple = self.agent(tag::FIRST, outputs.len());
                // SAFETY: the tuple has a field for each.
                outputs.iter().enumerate().for_each(|(index, port)| unsafe { tuple.field(index).set(*port) });
                tuple
            }
        }
    }
}

/// A call of a `net` or `pub fn`.
pub struct Entry<In: Inputs, Values, Out> {
    system: &'static System,
    arguments: Option<(In::Rust, Values)>,
    body: Body<Values>,
    #[cfg(feature = "inspect")]
    reference: Option<program::Entry<Values>>,
    output: PhantomData<fn() -> Out>,
}

impl<In: Inputs + 'static, Values: Send + 'static, Out: Net> Entry<In, Values, Out> {
    /// # Safety
    /// `body` is code of `system` that consumes ports of the types `In`, and gives one of type `Out`.
    pub unsafe fn new(system: &'static System, inputs: In::Rust, values: Values, body: Body<Values>) -> Self {
        Self {
            system,
            arguments: Some((inputs, values)),
            body,
            #[cfg(feature = "inspect")]
            reference: None,
            output: PhantomData,
        }
    }

    /// Adds the same net in the reference machine's form.
    #[cfg(feature = "inspect")]
    #[must_use]
    pub fn with_reference(self, reference: program::Entry<Values>) -> Self {
        Self { reference: Some(reference), ..self }
    }

    /// The job, with no setting made.
    pub fn into_job(self) -> super::Job<Out::Rust> {
        super::Job::new(Box::new(self))
    }
}

// SAFETY: the contract of `Entry::new`.
unsafe impl<In: Inputs, Values: Send, Out: Net> Start<Out::Rust> for Entry<In, Values, Out> {
    fn system(&self) -> &'static System {
        self.system
    }

    fn build(&mut self, worker: &mut Worker) -> Port {
        let (inputs, values) = self.arguments.take().expect("a job is built once");
        let mut ports = Vec::new();
        // SAFETY: the store goes to the inputs' markers.
        In::put(inputs, &mut unsafe { HeapStore::new(worker) }, &mut ports);
        if worker.run.has_failed() { worker.wire() } else { (self.body)(worker, values, &ports) }
    }

    unsafe fn read(&mut self, worker: &mut Worker, root: Port) -> Result<Out::Rust, Option<Port>> {
        // SAFETY: the root is an `Out`.
        let mut store = unsafe { HeapStore::new(worker) };
        Out::take(root, &mut store).map_err(|_| store.blocked)
    }

    unsafe fn watch(&self, root: Port) -> Watch {
        // SAFETY: the root is an `Out`.
        unsafe { Watch::new::<Out>(self.system, root) }
    }

    fn items(&self) -> Option<Items<Out::Rust>> {
        Out::ITEMS
    }

    #[cfg(feature = "inspect")]
    fn inspect(self: Box<Self>) -> Result<Loaded<Out::Rust>, crate::Error> {
        let (inputs, values) = self.arguments.expect("a job is built once");
        let reference = self.reference.expect("the feature `inspect` is turned on through `inet-rs`");
        reference.load::<In, Out>(inputs, values)
    }
}
