//! Nets whose shape is decided at run time.

#[allow(missing_docs, reason = "public only to generated code")]
pub(crate) mod built_in;
pub(crate) mod ends;
mod heap;
pub(crate) mod outputs;
pub(crate) mod plan;
#[allow(missing_docs, reason = "public only to generated code")]
pub(crate) mod recipe;
#[allow(missing_docs, reason = "public only to generated code")]
pub(crate) mod recorder;

pub use ends::{List, Sink, Source, Value};
pub use outputs::{Outputs, Sources};

use crate::Term;
use crate::convert::Net;
use ends::Opposite;
use plan::Step;
use recipe::System;
use recorder::Recorder;
use std::fmt;
use std::ops::Deref;

/// A net of the system `S`, while `S::build` builds it.
///
/// Beside the methods below it has one for each agent of the block: the module `inet::builder` describes them.
pub struct Builder<'n, S: System> {
    recorder: Recorder<'n, S>,
    agents: S::Agents<'n>,
}

impl<'n, S: System> Builder<'n, S> {
    /// Puts a Rust value on a wire. An attribute needs no wire, and is passed as it is.
    #[track_caller]
    pub fn value<T: Send + 'static>(&self, value: T) -> Source<'n, Value<T>> {
        self.put(value)
    }

    /// Puts in a whole `T` from its Rust form: an enum for a `data`, a `Vec` for a list, a tuple or a
    /// [`Term`].
    #[track_caller]
    pub fn put<T: Net>(&self, data: T::Rust) -> Source<'n, T> {
        Source::new(self.recorder.record(Step::Put(Box::new(plan::Data::<T>(data))), 1))
    }

    /// A wire, for what is used before it is made. What goes into the sink comes out of the source.
    #[track_caller]
    pub fn wire<T>(&self) -> (Sink<'n, T>, Source<'n, T>) {
        let first = self.recorder.record(Step::Wire { is_directed: true }, 2);
        (Sink::new(first), Source::new(first + 1))
    }

    /// A wire between untyped agents. It has no direction, so its ends are alike.
    #[track_caller]
    pub fn term_wire(&self) -> (Source<'n, Term>, Source<'n, Term>) {
        let first = self.recorder.record(Step::Wire { is_directed: false }, 2);
        (Source::new(first), Source::new(first + 1))
    }

    /// Connects a source to a sink of its type, or two ends of type [`Term`].
    pub fn link<T>(&self, from: Source<'n, T>, to: impl Opposite<'n, T>) {
        self.recorder.link(from.into_end(), to.into_end());
    }

    /// Names what the job gives: a source, or any nesting of tuples, arrays and `Vec`s of them.
    pub fn output<O: Sources<'n>>(&self, sources: O) -> Outputs<'n, O::Rust> {
        Outputs::new(sources)
    }
}

impl<'n, S: System> Deref for Builder<'n, S> {
    type Target = S::Agents<'n>;

    fn deref(&self) -> &Self::Target {
        &self.agents
    }
}

impl<S: System> fmt::Debug for Builder<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Builder").finish_non_exhaustive()
    }
}
