//! What generated code tells the builder about a block and its agents.

use super::recorder::Recorder;
use crate::net::port::{Hole, Port};
use crate::schedule::Worker;
use std::any::Any;

/// The type that `system Name;` defines.
///
/// # Safety
/// `system` and `reference` describe the block whose recipes are given to this type's recorders.
#[doc(hidden)]
pub unsafe trait System: Sized + 'static {
    /// Has a method for each agent.
    type Agents<'n>;

    fn agents(recorder: Recorder<'_, Self>) -> Self::Agents<'_>;

    fn system() -> &'static crate::net::system::System;

    /// The reference machine's tables, and the marker of each type in them.
    #[cfg(feature = "inspect")]
    fn reference() -> (&'static crate::inspect::program::Program, Vec<std::any::TypeId>) {
        panic!("the feature `inspect` is turned on through `inet-rs`")
    }
}

/// One instance of a generic `Agent`, which is given a tuple `In` and gives `Out`.
///
/// `Which` keeps the impls apart if two spellings of a value type turn out to be the same type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `{Agent}` for these types",
    label = "it is given `{In}`",
    note = "a generic agent exists for the types at which a rule or `net` of the block uses it"
)]
#[doc(hidden)]
pub trait Instance<'n, Agent, In, Out, Which>: Sized {
    #[track_caller]
    fn add(recorder: Recorder<'n, Self>, arguments: In) -> Out;
}

pub struct Nth<const N: usize>;

/// How to make one agent.
pub struct Recipe {
    pub name: &'static str,
    /// Its number on the reference machine.
    pub symbol: usize,
    /// For the principal port, and then for each field.
    pub uses: &'static [Use],
    pub shape: Shape,
}

/// What the agent's method does with one port or attribute.
pub enum Use {
    /// Takes a value, which this function stores in a field.
    Attribute(unsafe fn(&mut Worker, Hole, &mut Attributes)),
    /// Takes a source.
    Given,
    /// Returns a source, on which the agent itself puts a port. The text names it.
    Made(&'static str),
    /// Returns one end of a new wire, and gives the agent the other.
    Wired(&'static str),
}

pub enum Shape {
    /// A constructor or an untyped agent, with this tag.
    Cell(u16),
    /// A consumer. This leaves its call for later, given a port for each of `uses`, and fills those `Made`.
    Call(unsafe fn(&mut Worker, &mut [Port], &mut Attributes)),
}

pub type Attribute = Box<dyn Any + Send>;

/// The attributes of the agents that are still to be made.
pub struct Attributes(pub(super) std::vec::IntoIter<Attribute>);

impl Attributes {
    pub(crate) fn next_boxed(&mut self) -> Attribute {
        self.0.next().expect("an agent is recorded with its attributes")
    }

    pub fn take<T: 'static>(&mut self) -> T {
        *self.next_boxed().downcast().expect("an attribute has its declared type")
    }
}

/// # Safety
/// `field` is alive.
pub unsafe fn put_attribute<T: Send + 'static>(worker: &mut Worker, field: Hole, from: &mut Attributes) {
    // SAFETY: the caller's contract.
    unsafe { worker.put(field, from.take::<T>()) }
}

impl Use {
    /// The name of the source that is returned here.
    pub(crate) fn returned(&self) -> Option<&'static str> {
        match self {
            Self::Made(name) | Self::Wired(name) => Some(name),
            Self::Attribute(_) | Self::Given => None,
        }
    }
}
